"""Translates between Python values and one C solver."""

import numbers
import operator
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, cast

from ._library import ffi, lib, text
from ._problem import InputError, Length, Rect, Rects, Settings
from ._result import Exact, Placement, Progress, Result, Solution, Stats, Status, Stop

LENGTHS = ("width", "height", "max_width", "max_height", "max_aspect", "gap")
ERRORS: dict[int, type[Exception]] = {
    lib.SNUGPACK_ERROR_INTERNAL: RuntimeError,
    lib.SNUGPACK_ERROR_OUT_OF_MEMORY: MemoryError,
}
CONSTRAINTS = ("x", "y", "release", "deadline", "align")


def _members(enum: str) -> dict[str, int]:
    """The values of a C enum, by their last words in lower case."""
    relements = ffi.typeof(f"snugpack_{enum}").relements
    return {name.lower().removeprefix(f"snugpack_{enum}_"): n for name, n in relements.items()}


def _name(enum: str, value: int) -> str:
    return next(name for name, member in _members(enum).items() if member == value)


def _fraction(value: Length, what: str) -> Any:
    if type(value) is int and abs(value) < 2**63:
        return value, 1
    if isinstance(value, bool) or not isinstance(value, numbers.Number | str):
        raise TypeError(f"{what} is {value!r}, which is not a number")
    # Every kind of number prints exactly, and the library refuses 1e999999999 at once.
    out = ffi.new("snugpack_fraction *")
    code = lib.snugpack_fraction_parse(str(value).replace("\0", "?").encode(), out)
    if code == lib.SNUGPACK_ERROR_TOO_LARGE:
        raise InputError(f"{what} is {value}, which has too many digits to hold exactly; round it")
    if code:
        raise InputError(f"{what} is {value!r}, which is not a finite number")
    return out.numerator, out.denominator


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


def _as_rect(item: Any, index: int) -> Rect:
    if isinstance(item, Rect):
        return item
    try:
        width, height = [] if isinstance(item, str | bytes | Mapping | set) else item
    except (TypeError, ValueError):
        raise TypeError(f"rectangle {index} is {item!r}, not a Rect or (width, height)") from None
    return Rect(width, height)


class Solver:
    """A C solver that holds the problem."""

    def __init__(self, rects: Rects, settings: Settings) -> None:
        if unknown := sorted(settings.keys() - Settings.__annotations__):
            raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
        self.handle = ffi.gc(lib.snugpack_solver_new(), lib.snugpack_solver_free)
        self._ids: list[str | None] = []
        self._best: Solution | None = None
        self._configure({name: value for name, value in settings.items() if value is not None})
        waiting = []
        for index, item in enumerate(rects):
            rect = _as_rect(item, index)
            self._add(index, rect, settings.get("rotate") if rect.rotate is None else rect.rotate)
            if rect.after:
                waiting.append((index, rect))
        self._order(waiting)
        if (checkpoint := settings.get("checkpoint")) is not None:
            self.restore(checkpoint)

    def call(self, function: Any, *arguments: object) -> None:
        if code := function(self.handle, *arguments):
            kind = ERRORS.get(code, InputError)
            raise kind(text(lib.snugpack_solver_detail(self.handle)))

    def restore(self, checkpoint: bytes) -> None:
        """Makes the next solve go on from a checkpoint. With no rectangles, takes its problem."""
        if not isinstance(checkpoint, bytes | bytearray | memoryview):
            raise TypeError(f"a checkpoint is bytes, not {type(checkpoint).__name__}")
        self.call(lib.snugpack_restore_checkpoint, bytes(checkpoint), len(checkpoint))
        self._ids = self._ids or [None] * lib.snugpack_solver_rect_count(self.handle)

    def save(self) -> bytes:
        start, size = ffi.new("const uint8_t **"), ffi.new("size_t *")
        self.call(lib.snugpack_save_checkpoint, start, size)
        return bytes(ffi.buffer(start[0], size[0]))

    def split(self, count: int, unit_seconds: float) -> list[bytes]:
        """At most `count` new work units."""
        units: list[bytes] = []

        def keep(start: Any, size: int, _user_data: Any) -> int:
            units.append(bytes(ffi.buffer(start, size)))
            return 0

        on_unit = ffi.callback("snugpack_checkpoint_fn", keep, error=1)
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

    def _configure(self, settings: dict[str, Any]) -> None:
        for name, value in settings.items():
            if name in LENGTHS:
                setting = _members("setting")[name]
                self.call(lib.snugpack_set_setting_fraction, setting, _fraction(value, name))
            elif name in ("enumerate", "strategy"):
                if value not in (choices := _members(name)):
                    raise InputError(f"{name} is {value!r}, not one of {sorted(choices)}")
                self.call(getattr(lib, f"snugpack_set_{name}"), choices[value])
            elif name in ("threads", "node_limit", "memory_limit"):
                try:
                    self.call(getattr(lib, f"snugpack_set_{name}"), operator.index(value))
                except OverflowError:
                    raise InputError(f"{name} is {value}, which is out of range") from None
            elif name == "time_limit":
                self.call(lib.snugpack_set_time_limit, float(value))
            elif name == "cumulative":
                self.call(lib.snugpack_set_cumulative, bool(value))

    def _add(self, index: int, rect: Rect, rotate: bool | None) -> None:
        def length(name: str) -> Any:
            return _fraction(getattr(rect, name), f"the {name} of {_label(index, rect)}")

        # The name comes first, so that a refusal of the size can use it.
        flags = lib.SNUGPACK_ROTATABLE if rotate else 0
        self.call(lib.snugpack_add_rect, 1, 1, flags, ffi.NULL)
        if rect.id is not None:
            name = str(rect.id).replace("\0", "?").encode(errors="replace")
            self.call(lib.snugpack_set_rect_name, index, name)
        self.call(lib.snugpack_set_rect_size_fraction, index, length("width"), length("height"))
        for constraint in CONSTRAINTS:
            if getattr(rect, constraint) is not None:
                which = getattr(lib, f"SNUGPACK_CONSTRAINT_{constraint.upper()}")
                self.call(lib.snugpack_set_constraint_fraction, index, which, length(constraint))
        self._ids.append(rect.id)

    def _order(self, waiting: list[tuple[int, Rect]]) -> None:
        """Adds the precedences. An id that several rectangles share stands for them all."""
        if not waiting:
            return
        indices: dict[str | int, list[int]] = {i: [i] for i in range(len(self._ids))}
        for index, name in enumerate(self._ids):
            if name is not None:
                if not isinstance(name, str):
                    raise TypeError(f"the id {name!r} must be a str: an int in `after` is an index")
                indices.setdefault(name, []).append(index)
        for later, rect in waiting:
            for key in [rect.after] if isinstance(rect.after, str) else rect.after:
                if key not in indices:
                    raise InputError(f"{_label(later, rect)} comes after {key!r}, which is unknown")
                for earlier in indices[key]:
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
            checkpoint=self.save(),
        )


def _label(index: int, rect: Rect) -> str:
    return f"rectangle {index}" if rect.id is None else f'rectangle "{rect.id}"'
