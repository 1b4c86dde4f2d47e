"""The core-hours for squares 32 and 33, from samples of the trees, checked on 26 to 28.

`snugpack split` sizes up each box whose area is no more than the optimum. The sum is scaled so that
it is right for squares 25. A box that has a packing counts in full, though its search ends early.
For squares 33, which is open, the boxes are those that would beat the best known packing.
"""

import json
import math
import re
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from .. import families
from ..harness import ROOT, binary, header, row, timed


def best_known_area(n: int) -> int:
    """For an instance that is still open."""
    result = json.loads((ROOT / "records" / "open" / f"squares-{n}.json").read_text())
    return int(result["objective"])


def boxes(n: int) -> list[tuple[int, int]]:
    """For each height, the widest box that is cheap enough. It settles the narrower ones."""
    area = sum(side * side for side in range(1, n + 1))
    known = families.published("squares", n)
    most = int(math.prod(min(known))) if known else best_known_area(n) - 1
    widest = ((most // height, height) for height in range(n, math.isqrt(most) + 1))
    return [(width, height) for width, height in widest if width * height >= area]


def box_seconds(n: int, box: tuple[int, int]) -> float:
    """An easy box is decided on the spot, and counts as nothing."""
    with tempfile.TemporaryDirectory() as folder:
        shape = ("--width", box[0], "--height", box[1])
        units = ("--units", 64, "--unit-time", 10**8 if n > 28 else 100)
        command = [binary(), "split", "-", f"{folder}/search", *shape, *units]
        split = timed(command, families.instance("squares", n))
    if split.code != 0:
        raise ChildProcessError(split.notes)
    return sum(map(float, re.findall(r"roughly ([\d.]+) s", split.notes)))


def solve_seconds(n: int) -> float:
    return families.solve("squares", n).seconds


def run() -> None:
    """Two programs run at any time."""
    binary()
    with ThreadPoolExecutor(2) as pool:
        solves = {n: pool.submit(solve_seconds, n) for n in (28, 27, 26, 25)}
        guesses = {n: sum(pool.map(partial(box_seconds, n), boxes(n))) for n in (*solves, 32, 33)}
    scale = solves[25].result() / guesses[25]
    header("squares", "estimate, s", "core-hours", "measured, s", "ratio")
    for n in sorted(guesses.keys() - {25}):
        guess, real = guesses[n] * scale, solves[n].result() if n in solves else None
        row(n, guess, guess / 3600, real, real and guess / real)
    print(f"\nThe scale from squares 25 is {scale:.2f}.")
