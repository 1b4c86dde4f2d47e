"""The least memory for real models' traces, and for MiniMalloc's D and J, beside omnimalloc."""

import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..harness import ROOT, data, header, peer, row, rows, snugpack, timed

SECONDS = 5
LISTS = 300
# For each greatest size in a list.
ALIGNMENTS = {8: (1, 2, 3, 4, 8), 5000: (1, 16, 64, 256)}
# The peer's own limit leaves out its set-up, so it is stopped after this long.
PEER_SECONDS = 30


def theirs(path: Path, bound: int) -> list[object]:
    if not (python := peer("OMNIMALLOC_PYTHON")):
        return [None, None]
    run = timed([python, ROOT / "benches/ask_omnimalloc.py", path, SECONDS], timeout=PEER_SECONDS)
    if run.code != 0:
        return ["no answer", run.seconds]
    capacity, seconds = run.json
    if capacity < bound:
        raise RuntimeError(f"{path.stem} fits in {capacity}, below the bound of {bound}")
    return [100 * (capacity / bound - 1), float(seconds)]


def table_of(buffers: list[tuple[object, ...]]) -> str:
    """Each buffer has a lower and an upper time, a size and an alignment."""
    lines = (",".join(map(str, (index, *buffer))) for index, buffer in enumerate(buffers))
    return "\n".join(["id,lower,upper,size,alignment", *lines])


def short_lists(most: int) -> Iterator[str]:
    """Seeded tables of 8 to 18 buffers, with sizes up to `most`."""
    rng = random.Random(most)
    for _ in range(LISTS):
        starts = [rng.randrange(16) for _ in range(rng.randint(8, 18))]
        lives = [(start, rng.randint(start + 1, min(start + 8, 16))) for start in starts]
        yield table_of([(*it, rng.randint(1, most), rng.choice(ALIGNMENTS[most])) for it in lives])


def allocate(table: str, seconds: float) -> Any:
    return snugpack("allocate", "-", "--threads", 1, "--time-limit", seconds, stdin=table).json


def aligned() -> None:
    """The same traces with an alignment of 256, and short seeded lists with mixed alignments."""
    header("aligned trace", "capacity", "excess, %", "s")
    for path in sorted(data("traces").glob("*.csv")):
        table = table_of([(it["lower"], it["upper"], it["size"], 256) for it in rows(path)])
        own = allocate(table, SECONDS)
        excess = 100 * (own["objective"] / own["lower_bound"] - 1)
        row(path.stem, f"{own['objective']:,}", excess, float(own["stats"]["seconds"]))
    print()
    header("greatest size", "alignments", "lists of 8 to 18", "proved in 0.1 s")
    for most, alignments in ALIGNMENTS.items():
        proved = sum(allocate(table, 0.1)["status"] == "optimal" for table in short_lists(most))
        row(most, ", ".join(map(str, alignments)), LISTS, proved)


def run() -> None:
    """One thread each. An excess is over the proved bound."""
    header("trace", "capacity", "excess, %", "s", "omnimalloc excess, %", "its s")
    still_open = sorted(data("allocation").glob("[DJ].*csv"))
    for path in [*sorted(data("traces").glob("*.csv")), *still_open]:
        own = snugpack("allocate", path, "--threads", 1, "--time-limit", SECONDS).json
        capacity, bound = own["objective"], own["lower_bound"]
        cells = (f"{capacity:,}", 100 * (capacity / bound - 1), float(own["stats"]["seconds"]))
        row(path.stem, *cells, *theirs(path, bound))
    print()
    aligned()
