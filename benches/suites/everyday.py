"""The least area of short lists of unrelated sizes. `SNUGPACK_BASELINE` names another build."""

import ctypes
import random
import statistics
import time
from pathlib import Path

from .. import library
from ..harness import Run, binary, data, header, peer, row, rows, timed

LISTS = 40
STATUS_OPTIMAL = 1

Sizes = list[tuple[int, int]]


def seeded(count: int, seed: int) -> Sizes:
    draw = random.Random(seed).randint
    return [(draw(10, 99), draw(10, 99)) for _ in range(count)]


def pack(program: Path, sizes: Sizes, *options: object) -> Run:
    table = "".join(f"{width}x{height}\n" for width, height in sizes)
    return timed([program, "pack", "-", "--threads", 1, "--json", *options], table)


def through_c(loaded: ctypes.CDLL, sizes: Sizes) -> float:
    """The milliseconds from a new handle to the proof, with all rectangles free to turn."""
    start = time.perf_counter()
    solver = library.Handle(loaded, sizes, True, threads=1)
    solver.call("solve", None, None)
    end = time.perf_counter()
    if loaded.snugpack_solver_status(solver.handle) != STATUS_OPTIMAL:
        raise AssertionError(f"no proof for {sizes}")
    solver.free()
    return 1000 * (end - start)


def seeded_lists(programs: list[Path]) -> None:
    header("turning rectangles", "mean ms", "baseline ms", "ratio")
    libraries = [*map(library.beside, programs)]
    for count in (6, 8, 10):
        lists = (seeded(count, 1000 * count + index) for index in range(LISTS))
        times = [[through_c(loaded, sizes) for loaded in libraries] for sizes in lists]
        ours, *theirs = map(statistics.mean, zip(*times, strict=True))
        row(count, ours, *([theirs[0], theirs[0] / ours] if theirs else [None, None]))
    print()


def named_lists(programs: list[Path]) -> None:
    header("list", "queries", "s", "baseline s", "ratio")
    items, ratios = rows(data("everyday/items.csv")), []
    for case in rows(data("everyday/index.csv")):
        own = [it for it in items if it["instance"] == case["instance"]]
        sizes = [
            (int(it["width"]), int(it["height"])) for it in own for _ in range(int(it["count"]))
        ]
        options = ["--rotate"] * (case["rotate"] == "yes")
        results = [pack(program, sizes, *options).json for program in programs]
        if any(it["objective"] != results[0]["objective"] for it in results):
            raise AssertionError(f"the baseline has another area for {case['instance']}")
        ours, *theirs = (float(it["stats"]["seconds"]) for it in results)
        ratios += [seconds / ours for seconds in theirs]
        beside = [theirs[0], ratios[-1]] if theirs else [None, None]
        row(case["instance"], f"{results[0]['stats']['boxes_tested']:,}", ours, *beside)
    if ratios:
        row("geometric mean", *[None] * 3, statistics.geometric_mean(ratios))


def run() -> None:
    programs = [program for program in (binary(), peer("SNUGPACK_BASELINE")) if program]
    seeded_lists(programs)
    named_lists(programs)
