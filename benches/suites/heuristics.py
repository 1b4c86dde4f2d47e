"""What each heuristic is worth, on seeded instances that none was tuned on."""

import itertools
import math
import random
import statistics
from collections.abc import Iterator
from fractions import Fraction

from ..harness import header, row, snugpack
from .scale import buffers, jobs

SECONDS = 0.3

# A command line without its file, and the input.
Solve = tuple[str, str]


def rectangles(counts: tuple[int, ...]) -> Iterator[tuple[int, str]]:
    """Sides that are even, and that span octaves. With each list goes the side of its square."""
    for count, is_mixed in itertools.product(counts, (False, True)):
        rng = random.Random(count + is_mixed)
        sides = [
            int(2 ** rng.uniform(3, 9)) if is_mixed else rng.randint(20, 300)
            for _ in range(2 * count)
        ]
        sizes = list(zip(sides[::2], sides[1::2], strict=True))
        side = max(math.isqrt(sum(w * h for w, h in sizes)), 512)
        yield side, "".join(f"{w}x{h}\n" for w, h in sizes)


def queue(count: int, seed: int, resources: int = 0) -> str:
    """Jobs with releases. With further resources they have predecessors instead."""
    rng, names = random.Random(seed), "abc"[:resources]
    lines = [",".join(["id,duration,demand,release,after", *names])]
    for job in range(count):
        after = " ".join(f"j{i}" for i in range(job) if resources and rng.random() < 2 / count)
        release = 0 if resources else rng.randrange(4 * count)
        cells = [f"j{job}", rng.randint(1, 30), rng.randint(1, 25), release, after]
        lines.append(",".join(map(str, cells + [rng.randint(0, 20) for _ in names])))
    return "\n".join(lines) + "\n"


def workloads() -> Iterator[tuple[str, str, list[Solve]]]:
    """The name of each, its heuristics, and its solves."""
    lists = list(rectangles((40, 150, 600, 5_000)))
    plain = "bottom-left best-fit beam"
    yield "least area", plain, [("pack --max-aspect 2", text) for _, text in lists]
    yield "strips", plain, [(f"pack --rotate --width {side}", text) for side, text in lists]
    modes = ("schedule --capacity 48", "schedule --capacity 48 --contiguous")
    queues = list(itertools.product(modes, (queue(count, count) for count in (60, 300, 2_000))))
    yield "queues", "schedule-beam local-search", queues
    windows = [jobs(count, leeway) for count, leeway in ((150, 15), (400, 25), (1_500, 60))]
    narrow = [mode.replace("48", "20") for mode in modes]
    yield "windows", "schedule-beam local-search", list(itertools.product(narrow, windows))
    further = "".join(f" --resource {name}=40" for name in "abc")
    projects = [(modes[0] + further, queue(count, 1, 3)) for count in (50, 80, 120, 200, 500)]
    yield "projects", "genetic local-search", projects
    yield "waiting", "neighbourhoods", [(f"{mode} --minimize wait", it) for mode, it in queues]
    lives = itertools.product((300, 3_000), (70, 270, 900))
    allocations = [("allocate", buffers(count, life)) for count, life in lives]
    yield "buffers", "peak-first stacking schedule-beam local-search", allocations
    sheets = [("pack --sheet 700x520", text) for _, text in lists[:6]]
    yield "sheets", "consolidation", sheets
    subsets = [("pack --select --width 700 --height 520", text) for _, text in lists[:6]]
    yield "subsets", "selection", subsets
    sawn = [(f"{line} --stages 3", text) for line, text in sheets]
    yield "sheets in three stages", "consolidation", sawn
    strips = [(f"pack --guillotine --width {side}", text) for side, text in lists[:6]]
    yield "strips for a saw", "squeeze", strips
    chosen = [(f"{mode} --select --horizon 250", text) for mode, text in queues]
    yield "subsets of jobs", "job-selection", chosen


def objectives(solves: list[Solve], off: str) -> list[Fraction | None]:
    """What each solve reaches on one thread."""
    limits, env = ("--threads", 1, "--time-limit", SECONDS), {"SNUGPACK_DISABLE": off}
    runs = (snugpack(*line.split(), "-", *limits, stdin=text, env=env) for line, text in solves)
    return [run.json["objective"] for run in runs]


def run() -> None:
    """A loss is by how much the objective is worse with the heuristic off."""
    header("instances", "off", "mean loss, %", "greatest loss, %", "answers lost")
    for name, heuristics, solves in workloads():
        base, sign = objectives(solves, ""), -1 if name.startswith("subsets") else 1
        for heuristic in heuristics.split():
            found = objectives(solves, f"heuristic-{heuristic}")
            pairs = [(on, off) for on, off in zip(base, found, strict=True) if on and off]
            losses = [float(100 * sign * (off - on) / on) for on, off in pairs] or [0.0]
            cells = (f"{statistics.mean(losses):.2f}", f"{max(losses):.2f}")
            row(
                f"{len(solves)} {name}",
                f"`{heuristic}`",
                *cells,
                found.count(None) - base.count(None),
            )
