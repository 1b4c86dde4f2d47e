"""Many jobs with three modes each, on 100 machines or in 8 pools."""

import random

from ..harness import header, row, snugpack

POOLS = [f"--pool=p{index}={64 + 16 * index}" for index in range(8)]
PLACES = {
    "100 machines": ("machine", []),
    "8 pools": ("demand", POOLS),
    "8 pools, contiguous": ("demand", [*POOLS, "--contiguous"]),
}


def table(count: int, column: str) -> str:
    """Each mode has a machine of its own, or takes twice the demand of the last for less time."""
    rng, lines = random.Random(count), [f"id,mode,duration,{column}\n"]
    for job in range(count):
        duration, demand = rng.randrange(10, 200), rng.randrange(1, 16)
        for mode in range(3):
            cells = f"{int(duration / 1.7**mode) + 1},{demand << mode}"
            if column == "machine":
                cells = f"{duration + rng.randrange(60)},m{rng.randrange(100)}"
            lines.append(f"j{job},{mode},{cells}\n")
    return "".join(lines)


def run() -> None:
    """The least makespan on one thread, with a second for each 10,000 jobs."""
    header("jobs", "on", "makespan", "bound", "s", "whole command, s", "peak MB")
    for count in (10_000, 100_000):
        for name, (column, options) in PLACES.items():
            limits = ("--threads", 1, "--time-limit", count / 10_000)
            done = snugpack("schedule", "-", *options, *limits, stdin=table(count, column))
            found = [done.json[key] for key in ("objective", "lower_bound")]
            seconds = float(done.json["stats"]["seconds"])
            row(f"{count:,}", name, *found, seconds, done.seconds, done.peak_mb)
