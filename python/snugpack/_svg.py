"""Draws a packing, for notebooks."""

from __future__ import annotations

import html
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Exact, Placement, Solution

SIZE = 560
CAPTION = 24
GOLDEN_ANGLE = 137.5


def _pieces(placements: Sequence[Placement]) -> Iterator[tuple[int, Exact, Exact, Exact]]:
    """Yields (index, x, y, width). With no y, jobs are stacked, and drop when one below ends."""
    if all(at.y is not None for at in placements):
        yield from ((i, at.x, at.y or 0, at.width) for i, at in enumerate(placements))
        return
    starts: dict[Exact, list[int]] = {at.x + at.width: [] for at in placements}
    for i, at in enumerate(placements):
        starts.setdefault(at.x, []).append(i)
    running: dict[int, tuple[Exact, Exact]] = {}  # Where each job's open piece began.
    for now in sorted(starts):
        top: Exact = 0
        for i in [*running, *starts[now]]:
            x, y = running.setdefault(i, (now, top))
            has_ended = placements[i].x + placements[i].width == now
            if has_ended or y != top:
                yield i, x, y, now - x
                running[i] = (now, top)
            if has_ended:
                del running[i]
            else:
                top += placements[i].height


def _escape(label: str) -> str:
    return html.escape("".join(c if c.isprintable() else "?" for c in label))


def _short(value: Exact) -> str:
    return str(value) if isinstance(value, int) else f"{float(value):g}"


def draw(solution: Solution, status: str = "") -> str:
    # A very long box is stretched, so that a schedule or an arena stays visible.
    longest = float(max(solution.width, solution.height)) or 1.0
    width, height = (
        max(SIZE * side / longest, SIZE / 8) for side in (solution.width, solution.height)
    )
    x_scale, y_scale = width / (solution.width or 1), height / (solution.height or 1)
    used = sum(at.width * at.height for at in solution.placements)
    caption = f"{_short(solution.width)} &#215; {_short(solution.height)}"
    caption += f", {float(used / (solution.area or 1)):.1%} full" + (status and f", {status}")
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{SIZE}" height="{height + CAPTION:.0f}" '
        'font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<rect width="{width:.2f}" height="{height:.2f}" fill="#e4e4e4"/>',
        f'<text y="{height + CAPTION - 6:.0f}">{caption}</text>',
    ]
    for i, x, y, span in _pieces(solution.placements):
        at = solution.placements[i]
        label = str(i if at.id is None else at.id)
        left, top = x * x_scale, height - (y + at.height) * y_scale
        across, down = span * x_scale, at.height * y_scale
        parts.append(
            f'<rect x="{left:.2f}" y="{top:.2f}" width="{across:.2f}" height="{down:.2f}" '
            f'fill="hsl({i * GOLDEN_ANGLE % 360:.0f},60%,75%)" stroke="#333" '
            f'stroke-width="{min(1, across / 12, down / 12):.2f}"><title>{_escape(label)}: '
            f"{_short(at.width)} &#215; {_short(at.height)}</title></rect>"
        )
        if down >= 14 and across >= 8 * len(label) + 2:
            parts.append(
                f'<text x="{left + across / 2:.2f}" y="{top + down / 2 + 4.5:.2f}" '
                f'text-anchor="middle">{_escape(label)}</text>'
            )
    return "\n".join([*parts, "</svg>"])
