"""What a search gives back: plain, immutable values on the scale of the input."""

from dataclasses import asdict, dataclass, field, fields
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from ._drawing import Scene, draw
from ._pickles import fills_new_fields
from ._values import plain

Exact: TypeAlias = int | Fraction
"""An int where the value is whole, and otherwise a Fraction."""

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]
Stop: TypeAlias = Literal[
    "complete", "cancelled", "time_limit", "node_limit", "memory_limit", "callback", "unfinished"
]


@dataclass(frozen=True, slots=True)
class Placement:
    """Where one rectangle lies, with its size as placed. `y` is `None` in cumulative mode."""

    id: str | None
    x: Exact
    y: Exact | None
    width: Exact
    height: Exact
    rotated: bool


@dataclass(frozen=True, slots=True)
class SheetPlacement(Placement):
    """A placement on one of several sheets."""

    sheet: int
    """Its index in `Solution.sheets`."""


@dataclass(frozen=True, slots=True)
class ChosenPlacement(Placement):
    """A placement in a problem that may leave rectangles out."""

    row: int
    """The index of its item in the input."""


@dataclass(frozen=True, slots=True)
class JobPlacement(ChosenPlacement):
    """A placement in a problem with modes, machines or pools. `row` is that of the mode used."""

    mode: str | None
    machine: str | None
    pool: str | None


@dataclass(frozen=True, slots=True)
class Cut:
    """One cut right across a piece. (x, y) is the lower left corner of the strip it removes."""

    sheet: int
    """The index of its sheet or pattern, and 0 in one box."""
    stage: int
    direction: Literal["horizontal", "vertical"]
    x: Exact
    y: Exact
    length: Exact


@dataclass(frozen=True, slots=True)
class Offcut:
    """A leftover of at least `min_offcut`."""

    sheet: int
    x: Exact
    y: Exact
    width: Exact
    height: Exact


@dataclass(frozen=True, slots=True)
class Pattern:
    """The layout of a sheet that is cut `repeat` times."""

    width: Exact
    height: Exact
    repeat: int
    stock: int
    """Which of the `sheets` that were given it is."""
    placements: tuple[ChosenPlacement, ...] = field(repr=False)
    cuts: tuple[Cut, ...] = field(repr=False)
    offcuts: tuple[Offcut, ...] = field(repr=False)


def _as_json(record: Any) -> dict[str, Any]:
    """The fields of a dataclass. A tuple in it holds more of those."""
    values = {member.name: getattr(record, member.name) for member in fields(record)}
    return {
        name: list(map(_as_json, value))
        if isinstance(value, tuple) and name != "id"
        else _for_json(value)
        for name, value in values.items()
    }


def _for_json(value: Any) -> Any:
    if isinstance(value, Fraction) and Fraction(repr(float(value))) == value:
        return float(value)
    value = plain(value)
    return value if value is None or isinstance(value, int | str) else str(value)


def _for_frame(value: Any) -> Any:
    return float(value) if isinstance(value, Fraction) else value


@fills_new_fields
@dataclass(frozen=True, slots=True)
class Solution:
    """A box, and one placement for each rectangle in the order of input.

    Blocks have none, nor has what is left out. On sheets, the box is one that holds each. With
    `patterns`, those have the sheets, placements, cuts and offcuts.
    """

    width: Exact
    height: Exact
    placements: tuple[Placement, ...] = field(repr=False)
    _scene: Scene | None = field(default=None, repr=False, compare=False)
    sheets: tuple[tuple[Exact, Exact], ...] = field(default=(), repr=False)
    """The width and the height of each sheet that is used. The emptiest is last."""
    left_out: tuple[str | int, ...] = field(default=(), repr=False)
    """The ids, or else the rows, of the rectangles and copies that are not placed."""
    stock: tuple[int, ...] = field(default=(), repr=False, compare=False)
    """For each of `sheets`, which of those that were given it is."""
    cuts: tuple[Cut, ...] = field(default=(), repr=False)
    """Sheet by sheet, in an order in which they can be sawn."""
    offcuts: tuple[Offcut, ...] = field(default=(), repr=False)
    patterns: tuple[Pattern, ...] = field(default=(), repr=False)

    @property
    def area(self) -> Exact:
        return self.width * self.height

    def to_svg(self) -> str:
        """A picture of the packing."""
        return draw(self, self._scene)

    def to_dict(self) -> dict[str, Any]:
        """Plain values that `json.dumps` accepts, with the numbers of `Result.to_dict`."""
        values = {"width": _for_json(self.width), "height": _for_json(self.height)}
        if self.patterns:
            return values | {"patterns": list(map(_as_json, self.patterns))}
        values["placements"] = list(map(_as_json, self.placements))
        for name, records in (("cuts", self.cuts), ("offcuts", self.offcuts)):
            if records:
                values[name] = list(map(_as_json, records))
        if self.sheets:
            values["sheets"] = [
                {"width": _for_json(width), "height": _for_json(height)}
                for width, height in self.sheets
            ]
        if self.left_out:
            values["left_out"] = list(map(_for_json, self.left_out))
        return values

    def to_columns(self) -> dict[str, list[Any]]:
        """A list for each field of its placements, for a data frame. Fractions become floats.

        With patterns, each placement comes with the index of its `pattern` and that one's `repeat`.
        """
        placements = self.placements or [at for own in self.patterns for at in own.placements]
        columns = {
            member.name: [_for_frame(getattr(at, member.name)) for at in placements]
            for member in fields(placements[0] if placements else Placement)
        }
        if self.patterns:
            owners = [i for i, own in enumerate(self.patterns) for _ in own.placements]
            columns |= {"pattern": owners, "repeat": [self.patterns[i].repeat for i in owners]}
        return columns

    def _repr_svg_(self) -> str:
        return self.to_svg()


@dataclass(frozen=True, slots=True)
class Stats:
    """How much work was done. `answers` counts the proved answers that were reported."""

    seconds: float
    nodes: int
    boxes_tested: int
    answers: int


@fills_new_fields
@dataclass(frozen=True, slots=True)
class Progress:
    """The state of a running search."""

    best: Solution | None
    improved: bool
    """Whether `best` is new since the last report."""
    objective: Exact | None
    lower_bound: Exact | None
    gap: float
    """From the objective to its bound, over the greater. It is 1 while either is `None`."""
    stats: Stats
    upper_bound: Exact | None = None


@fills_new_fields
@dataclass(frozen=True, slots=True)
class Result:
    """The end of a search. An infeasible problem and an early stop are results, not errors."""

    status: Status
    stop: Stop
    """Only "complete" promises that the enumeration is whole."""
    objective: Exact | None
    """What was minimised, or a subset's value. `None` without a packing, and for a fit."""
    lower_bound: Exact | None
    """A proved bound: no packing has a smaller objective."""
    solutions: tuple[Solution, ...]
    """One packing for each optimal box, by rising width, or with `power_of_two` the squarest first.

    For a curve, one for each of its boxes. After an early stop, the best so far.
    """
    detail: str
    """Why the problem is infeasible, where a few rectangles show it."""
    stats: Stats = field(repr=False)
    checkpoint: bytes = field(default=b"", repr=False, compare=False)
    """Give it to `pack` as `checkpoint`, with the same problem, to go on from here."""
    conflict: tuple[str | int, ...] | None = None
    """With `explain`: the ids, or else the rows, of rectangles that cannot all be placed."""
    conflict_minimal: bool = False
    """Whether it is proved that the rest can be placed once any one of them is left out."""
    upper_bound: Exact | None = None
    """With `select`, a proved bound: no subset is worth more."""
    certificate: str | None = field(default=None, repr=False, compare=False)
    """With `certificate`: the text from which `snugpack-check` confirms a settled result."""
    _is_curve: bool = field(default=False, repr=False, compare=False)

    @property
    def best(self) -> Solution | None:
        """The first of `solutions`, or on a curve the first of least area, if there is one."""
        return min(self.solutions, key=lambda solution: solution.area, default=None)

    def to_dict(self) -> dict[str, Any]:
        """All but the checkpoint and the certificate, as plain values that `json.dumps` accepts.

        Nothing is rounded. A number is an int, a float that prints as its exact decimal, or else
        text such as "107/60". Each can be given back as a length.
        """
        values: dict[str, Any] = {
            "status": self.status,
            "stop": self.stop,
            "objective": _for_json(self.objective),
            "lower_bound": _for_json(self.lower_bound),
            "detail": self.detail,
            "solutions": [solution.to_dict() for solution in self.solutions],
            "stats": asdict(self.stats),
        }
        if self.upper_bound is not None:
            values["upper_bound"] = _for_json(self.upper_bound)
        if self.conflict is not None:
            values["conflict"] = list(map(_for_json, self.conflict))
            values["conflict_minimal"] = self.conflict_minimal
        return values

    def to_columns(self) -> dict[str, list[Any]]:
        """The columns of the best packing. They are empty if there is none."""
        return (self.best or Solution(0, 0, ())).to_columns()

    def to_svg(self) -> str | None:
        """A picture of the best packing, if there is one. A curve is plotted above it."""
        if (best := self.best) is None:
            return None
        return draw(best, best._scene, self.status, self.solutions if self._is_curve else ())

    def _repr_svg_(self) -> str | None:
        return self.to_svg()


def _compute_on_first_read(owner: type, name: str) -> None:
    """Lets a slot of a dataclass hold a function, which gives way to its value when it is read."""
    slot = getattr(owner, name)

    def read(instance: object) -> Any:
        if callable(value := slot.__get__(instance)):
            slot.__set__(instance, value := value())
        return value

    setattr(owner, name, property(read, slot.__set__))


# Most callers never want the checkpoint, and it is as large as the problem.
_compute_on_first_read(Result, "checkpoint")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `pack`. `result` has the best packing so far, and its proved bound."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result
