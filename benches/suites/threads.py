"""Two threads against one. Runs alternate, and each time is the median of three."""

import statistics
from concurrent.futures import ThreadPoolExecutor

from .. import families
from ..harness import header, row


def seconds(name: str, n: int, threads: int = 1, copies: int = 1) -> float:
    """The mean of `copies` solves that run at once."""
    with ThreadPoolExecutor(copies) as pool:
        runs = [pool.submit(families.solve, name, n, threads=threads) for _ in range(copies)]
    return statistics.mean(run.result().seconds for run in runs)


def run() -> None:
    """The ceiling is what the machine gains from two separate solves at once."""
    header("instance", "1 thread s", "2 threads s", "ratio", "ceiling")
    for case in (("squares", 26), ("equal-perimeter", 22)):
        rounds = [
            (seconds(*case), seconds(*case, threads=2), seconds(*case, copies=2)) for _ in range(3)
        ]
        one, two, pair = map(statistics.median, zip(*rounds, strict=True))
        row("{} {}".format(*case), one, two, one / two, 2 * one / pair)
