"""Has the library draw a packing that is held as plain values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self, cast

from ._input import Row
from ._library import ffi, lib, text
from ._model import Model
from ._problem import InputError, Job, Settings
from ._values import c_text, fraction


@dataclass(frozen=True, slots=True)
class Scene:
    """A problem that has more to show than its placements: loads, blocks or late jobs."""

    rows: list[Row]
    settings: Settings

    @classmethod
    def of(cls, rows: list[Row], settings: Settings) -> Self | None:
        """A copy that can be pickled, or `None` where the placements say it all."""
        shown = {
            name: value for name, value in settings.items() if name in ("resources", "minimize")
        }
        if not shown and all(rect.blocked is None for rect, _ in rows):
            return None
        copies = [
            (
                replace(
                    rect, after=(), demands=None if rect.demands is None else dict(rect.demands)
                ),
                count,
            )
            for rect, count in rows
        ]
        return cls(copies, cast(Settings, shown))


def draw(
    box: Sequence[Any], placements: Sequence[Any], scene: Scene | None, status: str = ""
) -> str:
    """`box` is a width and a height, and each of `placements` a `Placement`."""
    is_cumulative = any(at.y is None for at in placements)
    model = (
        None if scene is None else Model(scene.rows, scene.settings | {"cumulative": is_cumulative})
    )
    # A caller may have changed the placements, so that they are no longer those of the scene.
    if model is None or model.ids != [at.id for at in placements]:
        rows: list[Row] = [(Job(at.width, at.height, id=at.id), 1) for at in placements]
        model = Model(rows, {"cumulative": is_cumulative})
    area, notes = box[0] * box[1], [status] if status else []
    if area:
        notes.insert(0, f"{float(sum(at.width * at.height for at in placements) / area):.1%} full")
    picture = ffi.new("const char **")
    solution, subtitle = _solution(box, placements), c_text(", ".join(notes))
    model.call(lib.snugpack_draw_svg, solution, lib.SNUGPACK_VIEW_AUTO, ffi.NULL, subtitle, picture)
    return text(picture[0])


def _solution(box: Sequence[Any], placements: Sequence[Any]) -> Any:
    """The packing as C holds it, in the largest unit that makes each length whole."""
    lengths = [box] + [(at.x, at.y or 0, at.width, at.height) for at in placements]
    exact = [[Fraction(*fraction(length, "a length")) for length in own] for own in lengths]
    unit = math.lcm(*(length.denominator for own in exact for length in own))
    sides, *spans = ([int(length * unit) for length in own] for own in exact)
    placed = [
        (x, lib.SNUGPACK_NO_Y if at.y is None else y, width, height, bool(at.rotated))
        for at, (x, y, width, height) in zip(placements, spans, strict=True)
    ]
    out = ffi.new("snugpack_solution **")
    if code := lib.snugpack_solution_new(unit, *sides, len(placed), placed, out):
        raise InputError(f"the packing cannot be drawn: {text(lib.snugpack_error_message(code))}")
    return ffi.gc(out[0], lib.snugpack_solution_free)
