"""Has the library draw a packing that is held as plain values."""

import bisect
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self, cast

from ._input import Row
from ._library import ffi, lib, text
from ._model import Model
from ._problem import InputError, Job, Rect, Settings
from ._values import c_text, fraction

SHOWN = ("resources", "minimize", "select", "machines", "pools", "budgets", "now")


@dataclass(frozen=True, slots=True)
class Scene:
    """A problem with more to show than its placements: loads, blocks, late or unplaced jobs."""

    rows: list[Row]
    settings: Settings

    @classmethod
    def of(cls, rows: list[Row], settings: Settings) -> Self | None:
        """A copy that can be pickled, or `None` where the placements say it all."""
        shown = {name: value for name, value in settings.items() if name in SHOWN}
        if not shown and all(rect.blocked is rect.mode is rect.machine is None for rect, _ in rows):
            return None
        return cls([(_frozen(rect), count) for rect, count in rows], cast(Settings, shown))


def _frozen(rect: Rect) -> Rect:
    """A copy that shares nothing that the caller could change."""
    given = {name: getattr(rect, name) for name in ("demands", "amounts", "machine", "pool")}
    copies = {
        name: dict(value) if hasattr(value, "keys") else list(value)
        for name, value in given.items()
        if isinstance(value, Iterable) and not isinstance(value, str)
    }
    return replace(rect, after=(), successors=(), **cast(dict[str, Any], copies))


def draw(packing: Any, scene: Scene | None, status: str = "", curve: Sequence[Any] = ()) -> str:
    """`packing` is a `Solution`. If a `curve` is to be plotted, it is the least of those."""
    placements = packing.placements
    is_cumulative = any(at.y is None for at in placements)
    model = (
        None if scene is None else Model(scene.rows, scene.settings | {"cumulative": is_cumulative})
    )
    chosen = _chosen(model, placements) if model is not None and packing.left_out else None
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
    area = sum(w * h for w, h in packing.sheets or [(packing.width, packing.height)])
    notes = [status] if status else []
    if area:
        notes.insert(0, f"{float(sum(at.width * at.height for at in placements) / area):.1%} full")
    picture = ffi.new("const char **")
    solution, subtitle = _solution(packing, chosen), c_text(", ".join(notes))
    if choices:
        modes, machines, pools = zip(*choices, strict=True)
        modes = tuple(max(mode or 0, 0) for mode in modes)
        solution = _made(lib.snugpack_solution_new_with_choices, solution, modes, machines, pools)
    if curve:
        boxes = [solution, *(_solution(other, None) for other in curve if other is not packing)]
        model.call(lib.snugpack_draw_curve_svg, boxes, len(boxes), ffi.NULL, subtitle, picture)
    else:
        view = lib.SNUGPACK_VIEW_AUTO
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


def _made(make: Any, *arguments: object) -> Any:
    out = ffi.new("snugpack_solution **")
    if code := make(*arguments, out):
        raise InputError(f"the packing cannot be drawn: {text(lib.snugpack_error_message(code))}")
    return ffi.gc(out[0], lib.snugpack_solution_free)


def _solution(packing: Any, chosen: list[int] | None) -> Any:
    """The packing as C holds it, in the largest unit that makes each length whole."""
    placements, count = packing.placements, len(packing.sheets)
    lengths = [(packing.width, packing.height), *packing.sheets]
    lengths += [(at.x, at.y or 0, at.width, at.height) for at in placements]
    exact = [[Fraction(*fraction(length, "a length")) for length in own] for own in lengths]
    unit = math.lcm(*(length.denominator for own in exact for length in own))
    sides, *rest = ([int(length * unit) for length in own] for own in exact)
    placed = [
        (x, lib.SNUGPACK_NO_Y if at.y is None else y, width, height, bool(at.rotated))
        for at, (x, y, width, height) in zip(placements, rest[count:], strict=True)
    ]
    plain = _made(lib.snugpack_solution_new, unit, *sides, len(placed), placed)
    if count:
        widths, heights = zip(*rest[:count], strict=True)
        sheet_of = [at.sheet for at in placements]
        return _made(lib.snugpack_solution_new_on_sheets, plain, count, widths, heights, sheet_of)
    return plain if chosen is None else _made(lib.snugpack_solution_new_subset, plain, chosen)
