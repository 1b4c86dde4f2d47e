"""Real texture atlases in a few milliseconds, beside three heuristic packers.

A peer's binary reads a width or 0, then 1 if it may rotate, and then each width and height. It
prints the sides of its box and its own seconds, or fails if it cannot take the case.
"""

from fractions import Fraction

from ..harness import data, header, peer, row, rows, sizes_in, snugpack, timed
from .fill import area

PEERS = {
    "rectpack2D": "SNUGPACK_RECTPACK2D",
    "stb_rect_pack": "SNUGPACK_STB_RECT_PACK",
    "MaxRects": "SNUGPACK_MAXRECTS",
}
LEAST_MS = 10
LONG_MS = 2000

# A fill as a percentage with two decimals, and milliseconds.
Result = tuple[float, float]


def percent(case: dict[str, str], width: Fraction, height: Fraction) -> float:
    return round(float(100 * area(sizes_in(data("atlases") / file(case))) / (width * height)), 2)


def file(case: dict[str, str]) -> str:
    return f"{case['instance']}.csv"


def ours(case: dict[str, str], limit_ms: float) -> Result:
    """On one thread. The time is that of the solve alone, as it is for the peers."""
    options = ["--width", case["width"]] if case["width"] else ["--max-aspect", "2"]
    options += ["--rotate"] * (case["rotate"] == "yes")
    limits = ("--threads", 1, "--time-limit", limit_ms / 1000)
    result = snugpack("pack", data("atlases") / file(case), *options, *limits).json
    box = (Fraction(result["solutions"][0][side]) for side in ("width", "height"))
    return percent(case, *box), 1000 * float(result["stats"]["seconds"])


def theirs(case: dict[str, str], variable: str) -> Result | None:
    """The quickest of three runs. A free box is stretched to an aspect of at most 2, as ours is."""
    if not (program := peer(variable)):
        return None
    lines = [
        (case["width"] or 0, int(case["rotate"] == "yes")),
        *sizes_in(data("atlases") / file(case)),
    ]
    runs = [timed([program], "".join(f"{a} {b}\n" for a, b in lines)) for _ in range(3)]
    if runs[0].code != 0:
        return None
    width, height, seconds = min(tuple(map(Fraction, run.output.split())) for run in runs)
    if not case["width"]:
        width, height = max(width, height / 2), max(height, width / 2)
    return percent(case, width, height), 1000 * float(seconds)


def cell(result: Result | None) -> str | None:
    return f"{result[0]:.2f} ({result[1]:.1f})" if result else None


def run() -> None:
    """Each cell is a fill in percent, and in brackets the milliseconds."""
    header("atlas", "width", "rotate", *PEERS, "best listed", "snugpack", "in 2 s")
    matched = []
    for case in rows(data("atlases") / "index.csv"):
        others = [theirs(case, variable) for variable in PEERS.values()]
        others.append((float(case["its_fill"]), float(case["its_ms"])))
        fill, ms = max(filter(None, others), key=lambda result: (result[0], -result[1]))
        quick, long = ours(case, max(2 * ms, LEAST_MS)), ours(case, LONG_MS)
        matched.append((quick[0] >= fill, long[0] >= fill))
        names = (case["instance"], case["width"] or None, case["rotate"])
        row(*names, *map(cell, [*others, quick]), f"{long[0]:.2f}")
    in_time, at_last = map(sum, zip(*matched, strict=True))
    print(f"\nOf {len(matched)}, it matches the best peer on {in_time} in twice that peer's time,")
    print(f"or {LEAST_MS} ms if that is more, and on {at_last} in 2 s.")
