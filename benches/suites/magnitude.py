"""The same shapes with small sides, and with sides near 2^40 that have no common factor."""

import random

from ..harness import header, row, snugpack
from .fill import as_csv

SEEDS = 5
# Each side is multiplied by one of these, and then grows by a random part of it.
FACTORS = {"to 1,000": 1, "to 2^20": 2**10, "to 2^40": 2**30}


def seconds(count: int, seed: int, factor: int) -> float:
    """The time that one thread takes to prove the least area."""
    rng, noise = random.Random(seed), random.Random(factor)
    sides = [rng.randint(100, 1000) * factor + noise.randrange(factor) for _ in range(2 * count)]
    table = as_csv(list(zip(sides[::2], sides[1::2], strict=True)))
    return snugpack("pack", "-", "--threads", 1, stdin=table).seconds


def run() -> None:
    """Each cell is the sum over the seeds."""
    header("rectangles", *(f"sides {name}, s" for name in FACTORS))
    for count in (8, 10, 12):
        times = (
            sum(seconds(count, s, factor) for s in range(SEEDS)) for factor in FACTORS.values()
        )
        row(count, *times)
