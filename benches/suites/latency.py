"""How long after its time limit a solve returns. A cancel is seen at the same points."""

import random
from collections.abc import Iterator

from .. import families
from ..harness import header, row, snugpack
from .fill import as_csv, random_sizes
from .scale import CAPACITY, buffers, jobs

Case = tuple[str, str, list[object], float, int]


def cases() -> Iterator[Case]:
    """A name, the input, the command, the longest limit, and the number of runs."""
    paper = ["pack", "--strategy", "paper"]
    yield "squares 32", families.instance("squares", 32), ["pack"], 0.5, 20
    yield "squares 32, paper", families.instance("squares", 32), paper, 0.3, 10
    yield "high-precision 20", families.instance("high-precision", 20), ["pack"], 0.3, 10
    yield "high-precision 20, paper", families.instance("high-precision", 20), paper, 0.3, 10
    for count, longest, runs in (
        (200, 0.3, 10),
        (10_000, 0.5, 10),
        (100_000, 1, 10),
        (10**6, 4, 8),
    ):
        yield f"{count:,} rectangles", as_csv(random_sizes(count)), ["pack"], longest, runs
    schedule = ["schedule", "--capacity", CAPACITY - 1, "--contiguous"]
    yield "10,000 jobs", jobs(10_000, 2000), schedule, 0.5, 10
    yield "100,000 buffers", buffers(100_000, 5000), ["allocate"], 1, 10


def run() -> None:
    """Limits are drawn at random, with more of them early, where the phases are short."""
    rng = random.Random(0)
    header("instance", "stops", "median ms", "worst ms")
    for name, table, (command, *options), longest, runs in cases():
        delays = []
        for limit in (longest * rng.random() ** 2 for _ in range(runs)):
            limits = ("--threads", 2, "--time-limit", limit)
            result = snugpack(command, "-", *options, *limits, stdin=table).json
            if result["stop"] == "time_limit":
                delays.append(1000 * (float(result["stats"]["seconds"]) - limit))
        delays.sort()
        row(name, len(delays), *(delays[i] if delays else None for i in (len(delays) // 2, -1)))
