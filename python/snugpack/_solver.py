"""Translates between Python values and one C solver."""

import itertools
import threading
from dataclasses import replace
from fractions import Fraction
from typing import Any, cast

from ._input import Row
from ._library import callback, ffi, lib, members, text
from ._problem import InputError, Rect, Settings
from ._result import Exact, Placement, Progress, Result, Solution, Stats, Status, Stop
from ._values import flag, fraction, references

LENGTHS = ("width", "height", "max_width", "max_height", "max_aspect", "gap")
ERRORS: dict[int, type[Exception]] = {
    lib.SNUGPACK_ERROR_INTERNAL: RuntimeError,
    lib.SNUGPACK_ERROR_OUT_OF_MEMORY: MemoryError,
}
CONSTRAINTS = ("x", "y", "release", "deadline", "align")


def _name(enum: str, value: int) -> str:
    return next(name for name, member in members(enum).items() if member == value)


def _exact(numerator: int, denominator: int) -> Exact:
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole


def _number(getter: Any, source: Any) -> Exact | None:
    out = ffi.new("snugpack_number *")
    if getter(source, out):
        return None
    numerator = out.numerator_high << 64 | out.numerator_low
    return _exact(numerator, out.denominator_high << 64 | out.denominator_low)


def _stats(kind: str, source: Any) -> Stats:
    names = ("seconds", "nodes", "boxes_tested", "answers")
    return Stats(*(getattr(lib, f"snugpack_{kind}_{name}")(source) for name in names))


class Solver:
    """A C solver that holds the problem. The settings are those that `read_settings` gave."""

    def __init__(self, rows: list[Row], settings: Settings) -> None:
        self.handle = ffi.gc(lib.snugpack_solver_new(), lib.snugpack_solver_free)
        self._ids: list[str | None] = []
        self._best: Solution | None = None
        self._saving = threading.Lock()
        self._configure(settings)
        copies = []
        for number, (rect, count) in enumerate(rows):
            first = len(self._ids)
            for _ in range(count):
                self._add(rect, _label(number, rect), settings.get("rotate") is True)
            copies.append(range(first, first + count))
        self._order([rect for rect, _ in rows], copies)
        if (checkpoint := settings.get("checkpoint")) is not None:
            self.restore(checkpoint)
            # The checkpoint may have replaced the box. If the caller's differs, the solve says so.
            self._configure(settings)

    def call(self, function: Any, *arguments: object) -> None:
        if code := function(self.handle, *arguments):
            kind = ERRORS.get(code, InputError)
            raise kind(text(lib.snugpack_solver_detail(self.handle)))

    def restore(self, checkpoint: bytes) -> None:
        """Makes the next solve go on from a checkpoint. With no rectangles, takes its problem."""
        self.call(lib.snugpack_restore_checkpoint, checkpoint, len(checkpoint))
        self._ids = self._ids or [None] * lib.snugpack_solver_rect_count(self.handle)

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
        pairs = zip(solution.placements, self._ids, strict=True)
        return replace(solution, placements=tuple(replace(at, id=name) for at, name in pairs))

    def _configure(self, settings: Settings) -> None:
        for name, value in settings.items():
            if name in LENGTHS:
                setting = members("setting")[name]
                self.call(lib.snugpack_set_setting_fraction, setting, fraction(value, name))
            elif name in ("enumerate", "strategy"):
                self.call(getattr(lib, f"snugpack_set_{name}"), members(name)[str(value)])
            elif name in ("cumulative", "threads", "time_limit", "node_limit", "memory_limit"):
                self.call(getattr(lib, f"snugpack_set_{name}"), value)

    def _add(self, rect: Rect, label: str, rotate: bool) -> None:
        def length(name: str) -> tuple[int, int]:
            return fraction(getattr(rect, name), f"the {name} of {label}")

        if rect.rotate is not None:
            rotate = flag(rect.rotate, f"`rotate` of {label}")
        index = len(self._ids)
        # The name comes first, so that a refusal of the size can use it.
        self.call(lib.snugpack_add_rect, 1, 1, lib.SNUGPACK_ROTATABLE if rotate else 0, ffi.NULL)
        if rect.id is not None:
            name = str(rect.id).replace("\0", "?").encode(errors="replace")
            self.call(lib.snugpack_set_rect_name, index, name)
        self.call(lib.snugpack_set_rect_size_fraction, index, length("width"), length("height"))
        for constraint in CONSTRAINTS:
            if getattr(rect, constraint) is not None:
                which = getattr(lib, f"SNUGPACK_CONSTRAINT_{constraint.upper()}")
                self.call(lib.snugpack_set_constraint_fraction, index, which, length(constraint))
        self._ids.append(rect.id)

    def _order(self, rects: list[Rect], copies: list[range]) -> None:
        """Adds the precedences. A row stands for all its copies, and an id for all its rows."""
        waiting = [
            (row, key)
            for row, rect in enumerate(rects)
            for key in references(rect.after, f"`after` of {_label(row, rect)}")
        ]
        if not waiting:
            return
        indices: dict[str | int, list[int]] = {row: list(own) for row, own in enumerate(copies)}
        for rect, own in zip(rects, copies, strict=True):
            if rect.id is not None:
                if not isinstance(rect.id, str):
                    raise TypeError(
                        f"the id {rect.id!r} must be a str: an int in `after` is an index"
                    )
                indices.setdefault(rect.id, []).extend(own)
        for row, key in waiting:
            if key not in indices:
                raise InputError(f"{_label(row, rects[row])} comes after {key!r}, which is unknown")
            for later, earlier in itertools.product(copies[row], indices[key]):
                self.call(lib.snugpack_add_after, later, earlier)

    def read_solution(self, lent: Any) -> Solution:
        unit = lib.snugpack_solution_denominator(lent)
        at = ffi.new("snugpack_placement *")
        placements = []
        for index, name in enumerate(self._ids):
            lib.snugpack_solution_placement(lent, index, at)
            y = None if at.y == lib.SNUGPACK_NO_Y else _exact(at.y, unit)
            size = _exact(at.width, unit), _exact(at.height, unit)
            placements.append(Placement(name, _exact(at.x, unit), y, *size, bool(at.rotated)))
        width, height = lib.snugpack_solution_width(lent), lib.snugpack_solution_height(lent)
        return Solution(_exact(width, unit), _exact(height, unit), tuple(placements))

    def read_progress(self, lent: Any) -> Progress:
        best, improved = lib.snugpack_progress_best(lent), lib.snugpack_progress_improved(lent)
        if best and (improved or self._best is None):
            self._best = self.read_solution(best)
        return Progress(
            best=self._best,
            improved=bool(improved),
            objective=_number(lib.snugpack_progress_objective, lent),
            lower_bound=_number(lib.snugpack_progress_lower_bound, lent),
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
            solutions=tuple(solutions),
            detail=text(lib.snugpack_solver_detail(self.handle)),
            stats=_stats("solver", self.handle),
            checkpoint=cast(bytes, self.save),
        )


def _label(index: int, rect: Rect) -> str:
    return f"rectangle {index}" if rect.id is None else f'rectangle "{rect.id}"'
