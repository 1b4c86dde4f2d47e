"""Many buffers with gaps in two pools: the time and the memory for an allocation."""

import random
import tempfile
from pathlib import Path

from ..buffers import is_verified, with_gaps
from ..harness import header, row, snugpack

COUNTS = (10_000, 100_000)
# The mean load is about 30 MB. The first question ends with its first allocation.
QUESTIONS = {
    "8M and 96M": ("--pool", "fast=8M", "--pool", "slow=96M", "--time-limit", 10),
    "8M and any, for 1 s": ("--pool", "fast=8M", "--pool", "slow=any", "--time-limit", 1),
}


def write_trace(path: Path, count: int) -> None:
    """A buffer starts at each step. Most are brief, and one in ten must lie in the slow pool."""
    rng = random.Random(count)
    with path.open("w") as file:
        print("id,lower,upper,size,alignment,pool,gaps", file=file)
        for index in range(count):
            life = rng.randint(2, 2000 if rng.random() < 0.1 else 40)
            size, pool = rng.randint(1, 2 ** rng.randint(10, 22)), rng.choice(["slow"] + [""] * 9)
            cells = {"lower": str(index), "upper": str(index + life), "size": str(size)}
            gaps = with_gaps([cells], rng, 0.3, 0.5)[0]["gaps"]
            print(index, *cells.values(), 64, pool, gaps, sep=",", file=file)


def run() -> None:
    """One thread. The seconds are those of the whole command."""
    header("buffers", "pools", "status", "over the bound, %", "s", "MB")
    with tempfile.TemporaryDirectory() as folder:
        # All runs come first, since reading a result raises the memory that later ones report.
        runs = []
        for count in COUNTS:
            write_trace(path := Path(folder) / f"{count}.csv", count)
            for name, options in QUESTIONS.items():
                runs += [(count, name, path, snugpack("allocate", path, "--threads", 1, *options))]
        for count, name, path, own in runs:
            bound = own.json["lower_bound"] if is_verified(path, own) else None
            excess = 100 * (own.json["objective"] / bound - 1) if bound else None
            row(f"{count:,}", name, own.json["status"], excess, own.seconds, own.peak_mb)
