"""Has the library draw a packing that is held as plain values."""

import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, cast

from ._input import Row
from ._library import ffi, lib, text
from ._model import Model
from ._packings import Packing, made
from ._problem import Job, Rect, Settings
from ._values import c_text

SHOWN = ("resources", "minimize", "select", "machines", "pools", "budgets", "now")
# These show only in a plan to cut.
FOR_CUTTING = ("guillotine", "stages", "patterns", "trim")
KERFS = ("gap", "gap_x", "gap_y")


@dataclass(frozen=True, slots=True)
class Scene:
    """A problem with more to show than its placements: loads, blocks, late or unplaced jobs."""

    rows: list[Row]
    settings: Settings

    @classmethod
    def of(cls, rows: list[Row], settings: Settings) -> Self | None:
        """A copy that can be pickled, or `None` where the placements say it all."""
        names = SHOWN if settings.keys().isdisjoint(FOR_CUTTING) else SHOWN + FOR_CUTTING + KERFS
        shown = {name: value for name, value in settings.items() if name in names}
        is_plain = all(
            rect.blocked is rect.mode is rect.machine is rect.gaps is rect.share_with is None
            for rect, _ in rows
        )
        if is_plain and not shown and not _are_buffers(rows):
            return None
        return cls([(_frozen(rect), count) for rect, count in rows], cast(Settings, shown))

    def has_fill(self) -> bool:
        """Whether the placements lie apart in one box, so that their areas are a share of it."""
        may_overlap = any(it.gaps is not None or it.share_with is not None for it, _ in self.rows)
        return not may_overlap and "pools" not in self.settings


def _are_buffers(rows: list[Row]) -> bool:
    """Whether only offsets are left to choose. Time and bytes have no common scale."""
    return all(isinstance(it, Job) and it.x is not None and it.machine is None for it, _ in rows)


def _frozen(rect: Rect) -> Rect:
    """A copy that shares nothing that the caller could change."""
    names = ("demands", "amounts", "machine", "pool", "gaps", "share_with")
    given = {name: getattr(rect, name) for name in names}
    copies = {
        name: dict(value) if hasattr(value, "keys") else list(value)
        for name, value in given.items()
        if isinstance(value, Iterable) and not isinstance(value, str)
    }
    return replace(rect, after=(), successors=(), **cast(dict[str, Any], copies))


def draw(packing: Any, scene: Scene | None, status: str = "", curve: Sequence[Any] = ()) -> str:
    """`packing` is a `Solution`. If a `curve` is to be plotted, it is the least of those."""
    plan = Packing.of(packing)
    placements = plan.placements
    is_cumulative = any(at.y is None for at in placements)
    model = (
        None if scene is None else Model(scene.rows, scene.settings | {"cumulative": is_cumulative})
    )
    chosen = None
    if model is not None and (plan.repeats or packing.left_out):
        chosen = (_kinds if plan.repeats else _chosen)(model, placements)
    # A caller may have changed the placements, so that they are no longer those of the scene.
    if model is not None and chosen is None and model.ids != [at.id for at in placements]:
        model = None
    choices = []
    if model is not None and all(hasattr(at, "mode") for at in placements):
        indices = range(len(placements)) if chosen is None else chosen
        choices = [model.choice(*pair) for pair in zip(indices, placements, strict=True)]
    if model is None or any(None in choice for choice in choices):
        chosen, choices = None, []
        rows: list[Row] = [(Job(at.width, at.height, id=at.id), 1) for at in placements]
        model = Model(rows, {"cumulative": is_cumulative})
    notes = [status] if status else []
    if (scene is None or scene.has_fill()) and (fill := plan.fill()) is not None:
        notes.insert(0, f"{fill:.1%} full")
    picture = ffi.new("const char **")
    solution, subtitle = plan.in_library(chosen), c_text(", ".join(notes))
    if choices:
        modes, machines, pools = zip(*choices, strict=True)
        modes = tuple(max(mode or 0, 0) for mode in modes)
        solution = made(lib.snugpack_solution_new_with_choices, solution, modes, machines, pools)
    if curve:
        others = (Packing.of(other).in_library(None) for other in curve if other is not packing)
        boxes = [solution, *others]
        model.call(lib.snugpack_draw_curve_svg, boxes, len(boxes), ffi.NULL, subtitle, picture)
    else:
        is_memory = scene and not scene.settings and not is_cumulative and _are_buffers(scene.rows)
        view = lib.SNUGPACK_VIEW_ALLOCATION if is_memory else lib.SNUGPACK_VIEW_AUTO
        model.call(lib.snugpack_draw_svg, solution, view, ffi.NULL, subtitle, picture)
    return text(picture[0])


def _chosen(model: Model, placements: Any) -> list[int] | None:
    """The rectangle of each placement of a subset: the next copy of its row, if there is one."""
    indices = [-1]
    first_rows = {row: first for first, rows in model.mode_rows.items() for row in rows}
    for own in (getattr(at, "row", -1) for at in placements):
        row = first_rows.get(own, own)
        indices.append(bisect.bisect_left(model.row_numbers, row, lo=indices[-1] + 1))
        if model.row_numbers[indices[-1] : indices[-1] + 1] != [row]:
            return None
    return indices[1:]


def _kinds(model: Model, placements: Any) -> list[int] | None:
    """The rectangle of each placement in patterns: the one of its row, if there is one."""
    indices = {row: index for index, row in enumerate(model.row_numbers)}
    found = [indices[at.row] for at in placements if at.row in indices]
    return found if len(found) == len(placements) else None
