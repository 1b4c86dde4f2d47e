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
ALIGN = 4
ALIGNED_MS = 200
BORDERS = (4, 2)

# A fill as a percentage with two decimals, and milliseconds.
Result = tuple[float, float]


def percent(case: dict[str, str], width: Fraction, height: Fraction) -> float:
    return round(float(100 * area(sizes_in(data("atlases") / file(case))) / (width * height)), 2)


def file(case: dict[str, str]) -> str:
    return f"{case['instance']}.csv"


def question(case: dict[str, str]) -> list[str]:
    options = ["--width", case["width"]] if case["width"] else ["--max-aspect", "2"]
    return options + ["--rotate"] * (case["rotate"] == "yes")


def ours(case: dict[str, str], limit_ms: float) -> Result:
    """On one thread. The time is that of the solve alone, as it is for the peers."""
    limits = ("--threads", 1, "--time-limit", limit_ms / 1000)
    result = snugpack("pack", data("atlases") / file(case), *question(case), *limits).json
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


def aligned(case: dict[str, str], border: int) -> list[float]:
    """The fill by the rounded sizes: with the true ones aligned, and with themselves."""
    sizes = sizes_in(data("atlases") / file(case))
    rounded = [(w + -w % ALIGN, h + -h % ALIGN) for w, h in sizes]
    limits = ("--trim", border, "--threads", 1, "--time-limit", ALIGNED_MS / 1000)
    fills = []
    for own, more in ((sizes, ("--align", ALIGN)), (rounded, ())):
        table = "width,height\n" + "".join(f"{w},{h}\n" for w, h in own)
        box = snugpack("pack", "-", *question(case), *more, *limits, stdin=table).json["solutions"][
            0
        ]
        fills.append(float(100 * area(rounded) / Fraction(box["width"]) / Fraction(box["height"])))
    return fills


def run_aligned() -> None:
    print(f"\nWith `--align {ALIGN}` and a border, and beside it the same sizes rounded up:\n")
    titles = [title for border in BORDERS for title in (f"border {border}", "rounded")]
    header("atlas", "width", "rotate", *titles)
    losses, by_hand = [], []
    for case in rows(data("atlases") / "index.csv"):
        pairs = [aligned(case, border) for border in BORDERS]
        losses.append([plain - own for own, plain in pairs])
        by_hand.append(pairs[BORDERS.index(ALIGN)][1] - min(own for own, _ in pairs))
        cells = [f"{fill:.2f}" for pair in pairs for fill in pair]
        row(case["instance"], case["width"] or None, case["rotate"], *cells)
    print()
    for border, own in zip(BORDERS, zip(*losses, strict=True), strict=True):
        close = sum(loss <= 0.5 for loss in own)
        print(
            f"With a border of {border}, {close} of {len(own)} lose at most half a point,", end=" "
        )
        print(f"and the greatest loss is {max(own):.2f}.")
    print(f"Beside the rounded sizes with a border of {ALIGN}, it is {max(by_hand):.2f} for both.")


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
    run_aligned()
