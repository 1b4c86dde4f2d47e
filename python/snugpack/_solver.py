"""One C solver: where its search starts from, and what it found."""

import threading
import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, cast

from ._drawing import Scene
from ._hints import match_hint
from ._input import Row
from ._library import callback, ffi, lib, members, text
from ._model import NO_Y, Model, read_y
from ._plans import exact, read_cuts, read_offcuts, read_patterns, read_sheets, read_stock
from ._problem import Settings
from ._result import (
    ChosenPlacement,
    Exact,
    JobPlacement,
    Placement,
    Progress,
    Result,
    SheetPlacement,
    Solution,
    Stats,
    Status,
    Stop,
)
from ._values import flag, fraction, is_missing


def _name(enum: str, value: int) -> str:
    return next(name for name, member in members(enum).items() if member == value)


def _number(getter: Any, source: Any) -> Exact | None:
    out = ffi.new("snugpack_number *")
    if getter(source, out):
        return None
    numerator = out.numerator_high << 64 | out.numerator_low
    return exact(numerator, out.denominator_high << 64 | out.denominator_low)


def _stats(kind: str, source: Any) -> Stats:
    names = ("seconds", "nodes", "boxes_tested", "answers")
    return Stats(*(getattr(lib, f"snugpack_{kind}_{name}")(source) for name in names))


def _array(kind: str, getter: Any, solution: Any) -> Any:
    """What `getter` has for each placement, or `None` if it has nothing."""
    out = ffi.new(f"{kind}[]", lib.snugpack_solution_rect_count(solution))
    return None if getter(solution, len(out), out) else out


class Solver(Model):
    """A problem with its checkpoint and hint. `stacklevel` counts from the caller, for warnings."""

    def __init__(self, rows: list[Row], settings: Settings, stacklevel: int = 2) -> None:
        super().__init__(rows, settings)
        self._scene = Scene.of(self.rows, settings)
        self._may_skip = any(rect.skip_cost is not None for rect, _ in rows)
        self._note_names(any(rect.mode is not None for rect, _ in rows))
        self._best: Solution | None = None
        self._saving = threading.Lock()
        checkpoint = settings.get("checkpoint")
        if checkpoint is not None and not self.ids:
            self.restore(checkpoint)
            checkpoint = None
        if (hint := settings.get("hint")) is not None:
            self._set_hints(hint, stacklevel + 2)
        # With a move cost the hints are a part of the problem, which the checkpoint must match.
        if checkpoint is not None:
            self.restore(checkpoint)

    def _note_names(self, has_modes: bool) -> None:
        """Reads what results need now, because the solver is busy during a callback."""
        self._mode_names = [
            [self.name_of("mode", index, mode) for mode in range(self.mode_count(index))]
            for index in range(len(self.ids) if has_modes else 0)
        ]
        self._place_names = {
            kind: {index: name for name, index in self.indices[kind].items()}
            for kind in ("machine", "pool")
        }

    def _set_hints(self, hint: Any, stacklevel: int) -> None:
        for index, at in match_hint(hint, self.ids, stacklevel):
            what = f"the hint for {self.label(index)}"
            x, y = fraction(at.x, what), NO_Y if is_missing(at.y) else read_y(at.y, what)
            rotated = not is_missing(at.rotated) and flag(at.rotated, what)
            self.call(lib.snugpack_set_rect_hint_fraction, index, x, y, rotated)
            if any(name is not None for name in (at.mode, at.machine, at.pool)):
                choice = self.choice(index, at)
                if None in choice:
                    message = "the hint names modes, machines or pools that are not in the problem"
                    warnings.warn(f"{message}, which are left out", stacklevel=stacklevel)
                known = [lib.SNUGPACK_NONE if one is None else one for one in choice]
                self.call(lib.snugpack_set_rect_hint_choice, index, *known)

    def restore(self, checkpoint: bytes) -> None:
        """Makes the next solve go on from a checkpoint. With no rectangles, takes its problem."""
        self.call(lib.snugpack_restore_checkpoint, checkpoint, len(checkpoint))
        if not self.ids:
            count = lib.snugpack_solver_rect_count(self.handle)
            self.ids, self.row_numbers, self._scene = [None] * count, list(range(count)), None
            # The checkpoint has replaced the box. If the caller's differs, the solve says so.
            self.configure()
            self._note_names(any(self.mode_count(index) > 1 for index in range(count)))

    def save(self) -> bytes:
        start, size = ffi.new("const uint8_t **"), ffi.new("size_t *")
        # Several threads may read the checkpoint of one result at once.
        with self._saving:
            self.call(lib.snugpack_save_checkpoint, start, size)
            return bytes(ffi.buffer(start[0], size[0]))

    def split(self, count: int, unit_seconds: float) -> list[bytes]:
        """At most `count` new work units."""
        units: list[bytes] = []

        def keep(start: Any, size: int, _user_data: Any) -> int:
            units.append(bytes(ffi.buffer(start, size)))
            return 0

        on_unit = callback("checkpoint", keep)
        self.call(lib.snugpack_split, count, unit_seconds, on_unit, ffi.NULL)
        return units

    def merge(self, result: bytes) -> bool:
        """Takes in the result of a unit, and returns whether it was still awaited."""
        awaited = ffi.new("int *")
        self.call(lib.snugpack_merge, result, len(result), awaited)
        return bool(awaited[0])

    def with_ids(self, solution: Solution) -> Solution:
        """A solution from a solver that had no ids, with this one's."""
        pairs = zip(solution.placements, self.ids, strict=True)
        placements = tuple(replace(at, id=name) for at, name in pairs)
        return replace(solution, placements=placements, _scene=self._scene)

    def references(self, indices: Iterable[int]) -> tuple[str | int, ...]:
        """These rectangles as `after` would name them: by id, or else by row."""
        return tuple(
            self.row_numbers[i] if (name := self.ids[i]) is None else name for i in indices
        )

    def read_solution(self, lent: Any) -> Solution:
        unit = lib.snugpack_solution_denominator(lent)
        indices = list(_array("size_t", lib.snugpack_solution_rect_indices, lent))
        placed = _array("snugpack_placement", lib.snugpack_solution_placements, lent)
        sheet_of = _array("size_t", lib.snugpack_solution_sheet_indices, lent)
        is_subset = len(indices) < len(self.ids) or self._settings.get("select") or self._may_skip
        has_choices = self._mode_names or any(self._place_names.values())
        placements: list[Placement] = []
        has_patterns, in_patterns = lib.snugpack_solution_has_patterns(lent), []
        for position, (index, at) in enumerate(zip(indices, placed, strict=True)):
            y = None if at.y == lib.SNUGPACK_NO_Y else exact(at.y, unit)
            size = exact(at.width, unit), exact(at.height, unit)
            own = self.ids[index], exact(at.x, unit), y, *size, bool(at.rotated)
            if has_patterns:
                part = ChosenPlacement(*own, self.row_numbers[index])
                in_patterns.append((sheet_of[position], part))
            elif sheet_of is not None:
                placements.append(SheetPlacement(*own, sheet_of[index]))
            elif has_choices:
                placements.append(JobPlacement(*own, *self._chosen(lent, position, index)))
            elif is_subset:
                placements.append(ChosenPlacement(*own, self.row_numbers[index]))
            else:
                placements.append(Placement(*own))
        width = exact(lib.snugpack_solution_width(lent), unit)
        height = exact(lib.snugpack_solution_height(lent), unit)
        if has_patterns:
            patterns = read_patterns(lent, in_patterns)
            return Solution(width, height, (), self._scene, patterns=patterns)
        left_out = sorted(set(range(len(self.ids))).difference(indices)) if is_subset else []
        return Solution(
            width,
            height,
            tuple(placements),
            self._scene,
            read_sheets(lent),
            self.references(left_out),
            read_stock(lent),
            read_cuts(lent),
            read_offcuts(lent),
        )

    def _chosen(
        self, lent: Any, position: int, index: int
    ) -> tuple[int, str | None, str | None, str | None]:
        """The row of the mode that a placement uses, and the names of all that was chosen."""
        out = ffi.new("int64_t[3]")
        lib.snugpack_solution_choice(lent, position, out, out + 1, out + 2)
        mode, machine, pool = out
        row = self.row_numbers[index]
        return (
            self.mode_rows[row][mode] if row in self.mode_rows else row,
            self._mode_names[index][mode] if self._mode_names else None,
            self._place_names["machine"].get(machine),
            self._place_names["pool"].get(pool),
        )

    def read_progress(self, lent: Any) -> Progress:
        best, improved = lib.snugpack_progress_best(lent), lib.snugpack_progress_improved(lent)
        if best and (improved or self._best is None):
            self._best = self.read_solution(best)
        return Progress(
            best=self._best,
            improved=bool(improved),
            objective=_number(lib.snugpack_progress_objective, lent),
            lower_bound=_number(lib.snugpack_progress_lower_bound, lent),
            upper_bound=_number(lib.snugpack_progress_upper_bound, lent),
            gap=lib.snugpack_progress_gap(lent),
            stats=_stats("progress", lent),
        )

    def read_result(self) -> Result:
        """The result saves its checkpoint when that is first read, as the solver then stands."""
        kept = ffi.new("const snugpack_solution **")
        solutions = []
        for index in range(lib.snugpack_solver_solution_count(self.handle)):
            lib.snugpack_solver_solution(self.handle, index, kept)
            solutions.append(self.read_solution(kept[0]))
        return Result(
            status=cast(Status, _name("status", lib.snugpack_solver_status(self.handle))),
            stop=cast(Stop, _name("stop", lib.snugpack_solver_stop_reason(self.handle))),
            objective=_number(lib.snugpack_solver_objective, self.handle),
            lower_bound=_number(lib.snugpack_solver_lower_bound, self.handle),
            upper_bound=_number(lib.snugpack_solver_upper_bound, self.handle),
            solutions=tuple(solutions),
            detail=text(lib.snugpack_solver_detail(self.handle)),
            stats=_stats("solver", self.handle),
            checkpoint=cast(bytes, self.save),
            conflict=self._read_conflict(),
            conflict_minimal=bool(lib.snugpack_solver_conflict_is_minimal(self.handle)),
            certificate=self._read_certificate(),
            _is_curve=self._settings.get("enumerate") == "curve",
        )

    def _read_certificate(self) -> str | None:
        out = ffi.new("const char **")
        return None if lib.snugpack_solver_certificate(self.handle, out) else text(out[0])

    def _read_conflict(self) -> tuple[str | int, ...] | None:
        start, count = ffi.new("const size_t **"), ffi.new("size_t *")
        if lib.snugpack_solver_conflict(self.handle, start, count):
            return None
        return self.references(start[0][i] for i in range(count[0]))
