"""What a search gives back: plain, immutable values on the scale of the input."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from ._svg import draw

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
class Solution:
    """A box, and one placement for each rectangle in the order of input."""

    width: Exact
    height: Exact
    placements: tuple[Placement, ...] = field(repr=False)

    @property
    def area(self) -> Exact:
        return self.width * self.height

    def to_svg(self) -> str:
        """A picture of the packing."""
        return draw(self)

    def _repr_svg_(self) -> str:
        return self.to_svg()


@dataclass(frozen=True, slots=True)
class Stats:
    """How much work was done. `answers` counts the proved answers that were reported."""

    seconds: float
    nodes: int
    boxes_tested: int
    answers: int


@dataclass(frozen=True, slots=True)
class Progress:
    """The state of a running search."""

    best: Solution | None
    improved: bool
    """Whether `best` is new since the last report."""
    objective: Exact | None
    lower_bound: Exact | None
    gap: float
    """`(objective - lower_bound) / objective`, for display. It is 1 while either is `None`."""
    stats: Stats


@dataclass(frozen=True, slots=True)
class Result:
    """The end of a search. An infeasible problem and an early stop are results, not errors."""

    status: Status
    stop: Stop
    """Only "complete" promises that the enumeration is whole."""
    objective: Exact | None
    """The area or the free side. `None` without a packing, and when both sides are given."""
    lower_bound: Exact | None
    """A proved bound: no packing has a smaller objective."""
    solutions: tuple[Solution, ...]
    """One packing for each optimal box, by rising width. After an early stop, the best so far."""
    detail: str
    """Why the problem is infeasible, where a few rectangles show it."""
    stats: Stats = field(repr=False)
    checkpoint: bytes = field(default=b"", repr=False, compare=False)
    """Give it to `pack` as `checkpoint`, with the same problem, to go on from here."""

    @property
    def best(self) -> Solution | None:
        """The first of `solutions`, if there is one."""
        return self.solutions[0] if self.solutions else None

    def _repr_svg_(self) -> str | None:
        return draw(self.solutions[0], self.status) if self.solutions else None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `pack`. `result` has the best packing so far, and its proved bound."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result
