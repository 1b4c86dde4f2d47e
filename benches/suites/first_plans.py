"""What a schedule has at once: with many pins, and on real jobs with a second resource."""

import random
from typing import Any

from ..harness import header, row, snugpack
from ..jobs import instances

JOBS = 1_000


def solve(text: str, seconds: float, *options: str) -> Any:
    """The least total waiting, on one thread."""
    limits = ("--threads", 1, "--time-limit", seconds)
    return snugpack("schedule", "-", "--minimize=wait", *limits, *options, stdin=text).json


def pinned_queue(count: int, most_cranes: int, tallest: int) -> str:
    """Jobs with releases, a block, and a pin for every tenth job, all along the way."""
    rng = random.Random(count + tallest)
    lines = ["id,duration,demand,release,start,offset,cranes,blocked", "block,30,8,,50,0,0,yes"]
    for job in range(count):
        place = f"{rng.randint(1, tallest)},{rng.randrange(3 * count)},,"
        if job % 10 == 0:
            place = f"{rng.randint(1, 24)},,{3 * job},{rng.randint(8, 40)}"
        lines.append(f"j{job},{rng.randint(1, 20)},{place},{rng.randint(0, most_cranes)},")
    return "\n".join(lines) + "\n"


def run() -> None:
    """A table for the pins, and one for the trace."""
    header("jobs", "second resource", "tallest of 64", "status at 2 ms", "ms")
    for count, cranes, tallest in ((3_000, 0, 24), (20_000, 5, 24), (20_000, 5, 64)):
        options = ("--capacity=64", "--resource=cranes=12", "--contiguous")
        result = solve(pinned_queue(count, cranes, tallest), 0.002, *options)
        took = 1e3 * float(result["stats"]["seconds"])
        row(f"{count:,}", "yes" if cranes else "no", tallest, result["status"], took)

    print()
    header("jobs of the trace", "mode", "waiting at 10 ms", "ms", "at 1 s", "excess, %")
    trace = next(instances("job-trace")).jobs
    for first in range(0, len(trace), JOBS):
        rng, jobs = random.Random(first), enumerate(trace[first : first + JOBS])
        lines = [f"j{i},{job.duration},{job.demand},{rng.randint(1, 64)}\n" for i, job in jobs]
        text = "id,duration,demand,memory\n" + "".join(lines)
        for mode in ("cumulative", "contiguous"):
            flags = ["--capacity=128", "--resource=memory=256"]
            flags += ["--contiguous"] * (mode == "contiguous")
            soon, late = (solve(text, seconds, *flags) for seconds in (0.01, 1))
            took = 1e3 * float(soon["stats"]["seconds"])
            excess = 100 * (soon["objective"] / late["objective"] - 1)
            name = f"{first + 1:,} to {first + JOBS:,}"
            row(name, mode, soon["objective"], took, late["objective"], excess)
