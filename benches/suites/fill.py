"""How well floorplans and random sets are filled in 10 s, beside rectangle-packer."""

import importlib.util
import json
import random
import sys
from collections.abc import Iterator, Sequence

from ..harness import Run, Skipped, data, header, row, sizes_in, snugpack, timed

SECONDS = 10

# The best published fills in percent, with rotation, from long heuristic runs.
PUBLISHED = {
    "apte": None,
    "xerox": None,
    "hp": None,
    "n10": 98.05,
    "n30": 98.34,
    "ami33": 99.33,
    "ami49": 99.07,
    "n50": 99.1,
    "n100": 99.28,
    "n200": 99.6,
    "n300": 99.71,
}

PEER = """
import json, sys, rpack
sizes = [tuple(size) for size in json.load(sys.stdin)]
width, height = rpack.bbox_size(sizes, rpack.pack(sizes))
print(width * height)
"""

Sizes = Sequence[tuple[int, int]]


def random_sizes(count: int) -> Sizes:
    """Seeded rectangles with sides from 1 to 1,000."""
    rng = random.Random(count)
    return [(rng.randint(1, 1000), rng.randint(1, 1000)) for _ in range(count)]


def as_csv(sizes: Sizes) -> str:
    """The input for `pack`."""
    return "width,height\n" + "".join(f"{width},{height}\n" for width, height in sizes)


def area(sizes: Sizes) -> int:
    """The rectangles' total area."""
    return sum(width * height for width, height in sizes)


def fill(sizes: Sizes, result: Run) -> float:
    """The share of the least box found that the rectangles cover, in percent."""
    return float(100 * area(sizes) / result.json["objective"])


def peer_cells(sizes: Sizes) -> tuple[str | None, float | None]:
    """rectangle-packer's fill and seconds. It does not rotate, and it has no time limit."""
    if importlib.util.find_spec("rpack") is None:
        return None, None
    result = timed([sys.executable, "-c", PEER], json.dumps(sizes), timeout=SECONDS)
    if result.code != 0:
        return "timed out" if result.seconds >= SECONDS else "failed", result.seconds
    return f"{100 * area(sizes) / int(result.output):.2f}%", result.seconds


def instances() -> Iterator[tuple[str, Sizes]]:
    """The random sets, and then the floorplans, which need the published data."""
    for count in (200, 10_000):
        yield f"random {count:,}", random_sizes(count)
    for name in PUBLISHED:
        yield name, sizes_in(data("floorplans") / f"{name}.csv")


def run() -> None:
    """Packs each instance on two threads: the floorplans with rotation, the others without."""
    titles = ("box", "fill", "status", "s", "published", "difference")
    header("instance", *titles, "rectangle-packer", "its s")
    try:
        for name, sizes in instances():
            options = ["--rotate"] if name in PUBLISHED else []
            limits = ("--threads", 2, "--time-limit", SECONDS)
            result = snugpack("pack", "-", *options, *limits, stdin=as_csv(sizes))
            best, ours = result.json["solutions"][0], fill(sizes, result)
            published = PUBLISHED.get(name)
            row(
                name,
                f"{best['width']}×{best['height']}",
                f"{ours:.2f}%",
                result.json["status"],
                result.seconds,
                published and f"{published:.2f}%",
                published and f"{round(ours, 2) - published:+.2f}",
                *peer_cells(sizes),
            )
    except Skipped as reason:
        print(f"\nThe floorplans were skipped: {reason}")
    if importlib.util.find_spec("rpack") is None:
        print("\nrectangle-packer was skipped: this Python does not have it")
