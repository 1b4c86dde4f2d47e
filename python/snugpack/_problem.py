"""What a caller states."""

import threading
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from ._pickles import fills_new_fields

Length: TypeAlias = int | Decimal | Fraction | float | str
"""An exact size. A float counts as the decimal that it prints as. Text is "12.5" or "107/60"."""


class InputError(ValueError):
    """The problem or a setting was refused. The message names the rectangle and the value."""


@fills_new_fields
@dataclass(frozen=True, slots=True)
class Rect:
    """A rectangle to place. For a scheduler the width is a duration and the height a demand."""

    width: Length
    height: Length
    _: KW_ONLY
    id: str | None = None
    """Names the rectangle in messages, in placements and in another's `after`."""
    rotate: bool | None = None
    """Whether a quarter turn is allowed. `None` follows the `rotate` setting."""
    x: Length | None = None
    """Fixes the left edge."""
    y: Length | None = None
    """Fixes the bottom edge."""
    release: Length | None = None
    """The least position of the left edge."""
    deadline: Length | None = None
    """The greatest position of the right edge."""
    after: Iterable[str | int] | str | int | None = ()
    """The ids or indices of rectangles whose right edge this one starts at or past."""
    align: Length | None = None
    """The position of the bottom edge is a multiple of this."""
    demands: Mapping[str, Length] | None = None
    """How much it takes of each of the `resources`, by name."""
    weight: Length | None = None
    """What each unit of its waiting or tardiness costs. The default is 1."""
    due: Length | None = None
    """The time after which its right edge is tardy."""
    blocked: bool | Literal["drain"] | None = None
    """It is capacity that is not there. It needs an `x`, and gets no placement.

    A drain yields to the jobs that have an `x`.
    """
    value: Length | None = None
    """What it is worth under `select`. The default is its area."""
    successors: Iterable[str | int] | str | int | None = ()
    """As `after`, the other way round."""
    min_y: Length | None = None
    """The least position of the bottom edge."""
    max_y: Length | None = None
    """The greatest position of the top edge."""
    mode: str | None = None
    """Rectangles that share an `id` and differ in this are alternatives. Exactly one is used."""
    machine: Collection[str] | str | None = None
    """It holds any one of these machines. Text may list several, with spaces between them."""
    pool: Collection[str] | str | None = None
    """Likewise, it lies in any one of these `pools`. By default all will do."""
    amounts: Mapping[str, Length] | None = None
    """How much it uses up of each of the `budgets`, by name."""
    mode_cost: Length | None = None
    """What a sum objective gains if this mode is used."""
    skip_cost: Length | None = None
    """It may be left out, with all that come after it, and a sum objective then gains this."""
    move_cost: Length | None = None
    """What a sum objective gains if it does not keep its hint. The default is the setting."""
    late_weight: Length | None = None
    """When waiting is minimised, what each unit of time past `due` adds."""
    sheet: int | None = None
    """For a block: the index among `sheets` of the one that has this flaw. By default all have."""
    align_x: Length | None = None
    """The position of the left edge is a multiple of this."""
    gaps: Sequence[Sequence[Length]] | str | None = None
    """For a buffer, which has an `x`: the times at which it takes less than its height.

    Each is `(start, end)`, or `(start, end, low, high)` if its bytes from `low` up to `high` stay
    live. Text may list them, as in "7-8 9-10@1:17".
    """
    share_with: Collection[str | int] | str | int | None = None
    """The id or index of a buffer whose offset this one must have. The two may overlap."""


@fills_new_fields
@dataclass(frozen=True, slots=True)
class Job(Rect):
    """A `Rect` whose duration (`width`) or demand (`height`) may be 0."""

    height: Length = 0


@dataclass(frozen=True, slots=True)
class Sheet:
    """A size of sheet that is in stock. A sheet is never turned."""

    width: Length
    height: Length
    count: int | None = None
    """How many may be used. The default is any number."""
    cost: Length | None = None
    """What each costs. The default is 1 if all sheets have one size, and otherwise its area."""


@dataclass(frozen=True, slots=True)
class Link:
    """The time of `to` less that of `from_` lies between `min` and `max`. Each is as in `after`."""

    from_: str | int
    to: str | int
    kind: Literal["FS", "SS", "FF", "SF"] = "FS"
    """F is the finish and S the start: first of `from_`, and then of `to`."""
    min: Length = 0
    max: Length | None = None


def label(index: int, rect: Rect) -> str:
    """How a message refers to the rectangle in this row."""
    return f"rectangle {index}" if rect.id is None else f'rectangle "{rect.id}"'


class Frame(Protocol):
    """A data frame, such as that of pandas."""

    @property
    def columns(self) -> Any: ...


Item: TypeAlias = Rect | Sequence[Length] | Mapping[str, Any]
Rects: TypeAlias = Iterable[Item] | Mapping[str, Any] | Frame
"""Items, an array with a row for each, a dict of items by id, a dict of columns, or a frame."""


class Plan(Protocol):
    """A `Result` or a `Solution`."""

    def to_columns(self) -> dict[str, list[Any]]: ...


Hint: TypeAlias = Plan | Iterable[Any] | Mapping[Any, Any] | Frame
"""An earlier result in any of its forms, some placements, or positions by id or in order."""


class Settings(TypedDict, total=False):
    """The keyword arguments of `pack` and `solutions`. `None` is the same as leaving one out."""

    width: Length | None
    """Gives the box's width, which is then no longer minimised."""
    height: Length | None
    """Gives the box's height, which is then no longer minimised."""
    max_width: Length | None
    max_height: Length | None
    max_aspect: Length | None
    """Limits the longer side over the shorter. Both sides must be free."""
    gap: Length | None
    """The least distance between rectangles. None is needed at the walls."""
    gap_x: Length | None
    """Stands in for `gap` along x, as for a changeover."""
    gap_y: Length | None
    """Stands in for `gap` along y, as for a guard band."""
    align: Length | None
    """The left and the bottom edge of every rectangle are multiples of this."""
    now: Length | None
    """No job starts before this unless it has an `x`. Waiting still counts from `release`."""
    move_cost: Length | None
    """What a sum objective gains for each job that does not keep its `hint`."""
    cutoff: Length | None
    """Only an answer whose objective is this or better counts. With none, it is infeasible."""
    rotate: bool | None
    """Allows a quarter turn to each rectangle that does not say otherwise."""
    cumulative: bool | None
    """The resource need not be contiguous, so there is no y."""
    resources: Mapping[str, Length] | None
    """The capacity of each further resource, by name. These are always shared."""
    machines: Collection[str] | None
    """The names of the machines. By default they are those that the rectangles name."""
    pools: Mapping[str, Length] | None
    """Several of the first resource, in place of `height`: the capacity of each, by name.

    For buffers one may be "any", and its peak is then minimised.
    """
    spill: bool | None
    """Leaves out the buffers of least total `skip_cost`, which is by default the height."""
    budgets: Mapping[str, Length] | None
    """The total of each resource that is used up, by name."""
    links: Iterable[Link | Sequence[Any] | Mapping[str, Any]] | Mapping[str, Any] | Frame | None
    """Least and greatest times between jobs."""
    minimize: (
        Literal["box", "makespan", "wait", "tardiness", "max_wait", "max_tardiness", "cost"] | None
    )
    """The first two both mean the free sides of the box."""
    sheets: Iterable[Sheet | Sequence[Any] | Mapping[str, Any]] | None
    """Puts the rectangles on the cheapest of these, in place of one box."""
    trim: Length | None
    """A margin at each edge of the box, or of every sheet."""
    guillotine: bool | None
    """Each cut must run right across its piece, as on a panel saw. `gap` is the kerf."""
    stages: int | None
    """Guillotine cuts in at most so many stages. One more cut may then part an item from waste."""
    exact: bool | None
    """Forbids that further cut."""
    first_cut: Literal["horizontal", "vertical"] | None
    """The direction of the first stage. A horizontal cut has constant y."""
    min_offcut: Sequence[Length] | None
    """The width and the height from which a leftover of a sheet is listed in `offcuts`."""
    patterns: bool | None
    """Answers `sheets` in patterns with repeats, so that the counts may sum to 10**12."""
    select: bool | None
    """Places only the subset of the greatest total value. Both sides must be given."""
    power_of_two: bool | None
    """Makes each free side of the box a power of two."""
    hint: Hint | None
    """Where the rectangles should lie if they can."""
    explain: bool | None
    """Gives an infeasible result a `conflict`."""
    certificate: bool | None
    """Gives a settled result a `certificate`. The rectangles must have no constraints."""
    enumerate: Literal["boxes", "first", "packings", "curve"] | None
    strategy: Literal["auto", "paper"] | None
    threads: int | None
    """1 by default, and 0 for every core."""
    time_limit: float | None
    """In seconds."""
    node_limit: int | None
    memory_limit: int | None
    """In bytes."""
    checkpoint: bytes | None
    """The `checkpoint` of an earlier result, to go on from."""
    cancel: threading.Event | None
    """Setting it, from any thread, stops the search."""


def _names(owner: type, kind: object) -> tuple[str, ...]:
    return tuple(name for name, given in owner.__annotations__.items() if given == kind)


# The library takes these by name, so a new one needs only its field above.
LENGTHS = _names(Settings, Length | None)
SWITCHES = _names(Settings, bool | None)
ATTRIBUTES = _names(Rect, Length | None)
