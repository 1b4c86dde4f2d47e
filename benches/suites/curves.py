"""Shape curves of seeded turning rectangles with sides of 10 to 99, beside two strips for each box.

`SNUGPACK_BASELINE` names another build to solve the strips, and `SNUGPACK_SEEDS` other lists.
"""

import os
import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..harness import Run, binary, header, peer, row
from .everyday import Sizes, pack, seeded

COUNTS = (8, 10, 12)


def seconds(program: Path, solves: list[Run]) -> float:
    """The CPU time of the solves, less what it takes to start a process for each."""
    start = statistics.median(pack(program, [(1, 1)]).cpu_seconds for _ in range(9))
    return sum(one.cpu_seconds - start for one in solves)


def strips(program: Path, sizes: Sizes, height: int) -> Iterator[Run]:
    """From `height` down: the least width, and then the least height at that width."""
    while (narrowest := pack(program, sizes, "--rotate", "--height", height)).json["solutions"]:
        lowest = pack(program, sizes, "--rotate", "--width", narrowest.json["objective"])
        yield from (narrowest, lowest)
        height = lowest.json["objective"] - 1


def sides(solution: Any) -> tuple[int, int]:
    return solution["width"], solution["height"]


def run() -> None:
    baseline = peer("SNUGPACK_BASELINE") or binary()
    header("rectangles", "seed", "boxes", "tests", "nodes", "s", "strips' nodes", "s", "ratio")
    for count in COUNTS:
        ratios = []
        for seed in os.environ.get("SNUGPACK_SEEDS", "11 12 13 14").split():
            sizes = seeded(count, int(seed))
            curve = pack(binary(), sizes, "--rotate", "--enumerate", "curve")
            boxes, stats = [*map(sides, curve.json["solutions"])], curve.json["stats"]
            solves = [*strips(baseline, sizes, boxes[0][1])]
            if boxes != [sides(one.json["solutions"][0]) for one in solves[1::2]]:
                raise AssertionError(f"the strips of seed {seed} give another curve")
            ours, theirs = seconds(binary(), [curve]), seconds(baseline, solves)
            nodes = sum(one.json["stats"]["nodes"] for one in solves)
            ratios.append(theirs / ours)
            own = stats["boxes_tested"], f"{stats['nodes']:,}", ours
            row(count, seed, len(boxes), *own, f"{nodes:,}", theirs, ratios[-1])
        row(count, "mean", *[None] * 6, statistics.geometric_mean(ratios))
