"""The least makespan, on one thread, of jobs that arrive faster than they can be served."""

import random
import statistics

from ..harness import header, row, snugpack

# The jobs, the time limit and the number of seeds.
CASES = ((200, 0.01, 20), (10_000, 1, 4), (100_000, 1, 2))


def queue(count: int, seed: int) -> str:
    rng = random.Random(seed)
    jobs = (
        (rng.randint(1, 100), rng.randint(1, 40), rng.randint(0, 12 * count)) for _ in range(count)
    )
    return "duration,demand,release\n" + "".join(",".join(map(str, job)) + "\n" for job in jobs)


def run() -> None:
    """The gap is the distance from the makespan to its proved bound, over the makespan."""
    header("jobs", "mode", "limit, s", "seeds", "mean gap, %", "worst gap, %", "mean s")
    for count, seconds, seeds in CASES:
        for mode in ("cumulative", "contiguous"):
            options = ["--capacity", 64, *["--contiguous"] * (mode == "contiguous")]
            command = ["schedule", "-", *options, "--threads", 1, "--time-limit", seconds]
            results = [snugpack(*command, stdin=queue(count, seed)).json for seed in range(seeds)]
            gaps = [100 * (1 - it["lower_bound"] / it["objective"]) for it in results]
            taken = statistics.mean(float(it["stats"]["seconds"]) for it in results)
            row(f"{count:,}", mode, seconds, seeds, statistics.mean(gaps), max(gaps), taken)
