"""Whether a length that the free question reaches is also found when it is given, on one thread."""

import random
import statistics
from concurrent.futures import ThreadPoolExecutor

from ..harness import header, row, snugpack
from .queues import queue

SECONDS = 0.3
FACTOR = 3

# The free question, its input, and the option that gives its free side.
Case = tuple[list[object], str, str]


def cut_list(rng: random.Random) -> Case:
    """Some kinds of part with copies, on a roll along either axis."""
    parts = [
        (rng.randint(50, 600), rng.randint(50, 900), rng.randint(1, 15))
        for _ in range(rng.randint(6, 30))
    ]
    text = "width,height,count\n" + "".join(",".join(map(str, part)) + "\n" for part in parts)
    given, free = rng.sample(["--width", "--height"], 2)
    return (
        ["pack", "-", given, rng.randint(1000, 2800), *["--rotate"] * rng.randint(0, 1)],
        text,
        free,
    )


def schedule(rng: random.Random) -> Case:
    options = ["--capacity", rng.randint(48, 128), *["--contiguous"] * rng.randint(0, 1)]
    return (
        ["schedule", "-", *options],
        queue(rng.randint(50, 500), rng.getrandbits(32)),
        "--horizon",
    )


def allocation(rng: random.Random) -> Case:
    count, lines = rng.randint(200, 3000), ["id,lower,upper,size\n"]
    for buffer in range(count):
        lower, life = rng.randrange(count), rng.randint(1, count // 8)
        lines.append(f"b{buffer},{lower},{lower + life},{int(2 ** rng.uniform(6, 16))}\n")
    return ["allocate", "-"], "".join(lines), "--capacity"


def solve(case: Case) -> float | None:
    """The seconds until the given length is met, unless the time runs out."""
    command, text, option = case
    free = snugpack(*command, "--threads", 1, "--time-limit", SECONDS, stdin=text).json
    limits = ("--threads", 1, "--time-limit", FACTOR * SECONDS)
    given = snugpack(*command, option, free["objective"], *limits, stdin=text).json
    if given["status"] == "infeasible":
        raise RuntimeError(f"{command} has a packing of {free['objective']}")
    return float(given["stats"]["seconds"]) if given["solutions"] else None


def run() -> None:
    """A schedule goes on to improve within its horizon, so its time says little."""
    header("input", "instances", f"found within {FACTOR} × {SECONDS} s", "median s")
    for name, make, count in (
        ("cut lists", cut_list, 40),
        ("schedules", schedule, 30),
        ("allocations", allocation, 30),
    ):
        with ThreadPoolExecutor(2) as pool:
            times = pool.map(solve, (make(random.Random(seed)) for seed in range(count)))
            found = [seconds for seconds in times if seconds is not None]
        row(name, count, len(found), statistics.median(found) if make is not schedule else None)
