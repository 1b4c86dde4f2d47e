"""Two threads against one. Runs alternate, and each time is the median of three."""

import statistics

from .. import families
from ..harness import header, row


def run() -> None:
    """One row for each instance."""
    header("instance", "1 thread s", "2 threads s", "ratio")
    for name, n in (("squares", 26), ("equal-perimeter", 22)):
        pairs = [[families.solve(name, n, threads=t).seconds for t in (1, 2)] for _ in range(3)]
        one, two = map(statistics.median, zip(*pairs, strict=True))
        row(f"{name} {n}", one, two, one / two)
