"""Time and memory on large instances: rectangles, jobs, parts on sheets and buffers."""

import itertools
import math
import multiprocessing
import random

from ..harness import Run, header, row, snugpack
from .fill import area, as_csv, fill, random_sizes

CAPACITY = 20


def solve(seconds: float, text: str, command: str, *options: object) -> Run:
    """Runs a command on two threads under a time limit."""
    return snugpack(command, "-", *options, "--threads", 2, "--time-limit", seconds, stdin=text)


def rectangles(count: int, seconds: float) -> list[object]:
    """One row. In a roomy box the first packing ends the run, which gives its time."""
    sizes = random_sizes(count)
    text, side = as_csv(sizes), math.isqrt(2 * area(sizes))
    least = solve(seconds, text, "pack")
    first = solve(60, text, "pack", "--width", side, "--height", side)
    first_seconds = first.seconds if first.code == 0 else None
    reached = f"{fill(sizes, least):.2f}%" if least.code == 0 else None
    return [f"{count:,}", first_seconds, seconds, least.seconds, reached, least.peak_mb]


def jobs(count: int, leeway: int) -> str:
    """Jobs around a dense schedule, with windows up to `leeway` wider at each end."""
    rng = random.Random(leeway)
    free_from = [0] * CAPACITY
    ends: list[int] = []
    lines = []
    for job in range(count):
        duration, demand = rng.randint(1, 20), rng.randint(1, 10)
        start, y = min((max(free_from[y : y + demand]), y) for y in range(CAPACITY - demand + 1))
        free_from[y : y + demand] = [start + duration] * demand
        recent = [f"j{other}" for other, end in enumerate(ends) if start - 40 <= end <= start]
        after = " ".join(rng.sample(recent, min(len(recent), rng.randint(0, 2))))
        ends.append(start + duration)
        release, deadline = start - rng.randint(0, leeway), ends[-1] + rng.randint(0, leeway)
        lines.append(f"j{job},{duration},{demand},{max(release, 0)},{deadline},{after}\n")
    rng.shuffle(lines)
    return "id,duration,demand,release,deadline,after\n" + "".join(lines)


def buffers(count: int, longest_life: int) -> str:
    """Buffers with random lifetimes, and sizes from 16 bytes to 64 KiB."""
    rng = random.Random(longest_life)
    lines = ["id,lower,upper,size\n"]
    for buffer in range(count):
        lower, life = rng.randrange(count), rng.randint(1, longest_life)
        lines.append(f"b{buffer},{lower},{lower + life},{int(2 ** rng.uniform(4, 16))}\n")
    return "".join(lines)


def queue(count: int, minimize: str, mode: str) -> list[object]:
    """One row: jobs that arrive about as fast as four resources can serve them."""
    rng = random.Random(count)
    lines = ["id,release,duration,demand,a,b,c" + ",due" * (minimize == "tardiness")]
    for job in range(count):
        release = rng.randrange(20 * count)
        cells = [release, rng.randint(1, 100), rng.randint(1, 40), *rng.choices(range(31), k=3)]
        cells += [release + rng.randint(50, 300)] * (minimize == "tardiness")
        lines.append(f"j{job}," + ",".join(map(str, cells)))
    options = ["--capacity=64", *(f"--resource={name}=64" for name in "abc")]
    options += [f"--minimize={minimize}", *["--contiguous"] * (mode == "contiguous")]
    result = solve(0.9 * count / 10_000, "\n".join(lines), "schedule", *options)
    found = (result.json["objective"], result.json["lower_bound"])
    return [f"{count:,}", mode, minimize, *found, result.seconds, result.peak_mb]


def sheets(count: int, seconds: float) -> list[object]:
    """One row: random parts, most of them unlike, that may rotate."""
    rng = random.Random(count)
    sizes = [(rng.randint(50, 1200), rng.randint(50, 800)) for _ in range(count)]
    result = solve(seconds, as_csv(sizes), "pack", "--sheet=2800x2070", "--gap=3", "--rotate")
    found = (f"{result.json[key]:,}" for key in ("objective", "lower_bound"))
    return [f"{count:,}", *found, result.seconds, result.peak_mb]


def report(name: str, result: Run) -> None:
    """One row for a schedule or an allocation."""
    answer = result.json
    row(name, answer["status"], answer["objective"], answer["lower_bound"], result.seconds)


def run() -> None:
    """Prints the tables. Every time includes reading the input and writing the packing."""
    header("rectangles", "first packing, s", "time limit, s", "s", "fill", "peak MB")
    # A child's peak memory is never reported below its parent's, so each row gets a new parent.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for case in ((10_000, 0.8), (100_000, 3), (1_000_000, 15)):
            row(*pool.apply(rectangles, case))

        print()
        header(
            "jobs on four resources", "mode", "objective", "found", "lower bound", "s", "peak MB"
        )
        modes, objectives = ("cumulative", "contiguous"), ("makespan", "wait", "tardiness")
        for mode, minimize in itertools.product(modes, objectives):
            row(*pool.apply(queue, (10_000, minimize, mode)))
        for count in (30_000, 90_000):
            row(*pool.apply(queue, (count, "wait", "cumulative")))

        print()
        header("parts", "sheets", "lower bound", "s", "peak MB")
        for case in ((10_000, 0.9), (100_000, 9)):
            row(*pool.apply(sheets, case))

    print()
    header("instance", "status", "found", "lower bound", "s")
    for mode, leeway in itertools.product(("cumulative", "contiguous"), (200, 40, 10)):
        options = ["--contiguous"] if mode == "contiguous" else []
        result = solve(0.9, jobs(1000, leeway), "schedule", "--capacity", CAPACITY, *options)
        report(f"1,000 jobs, {mode}, leeway {leeway}", result)
    for life in (50, 500, 5000):
        report(
            f"10,000 buffers, lives up to {life:,}", solve(0.9, buffers(10_000, life), "allocate")
        )
