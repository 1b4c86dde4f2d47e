"""MiniMalloc's 11 challenging allocations, beside the binary that SNUGPACK_MINIMALLOC names."""

import random
import tempfile
from collections.abc import Callable
from pathlib import Path

from ..buffers import Rows, is_verified, minimalloc, write
from ..harness import data, header, peer, row, rows, snugpack

CAPACITY = 1_048_576
SECONDS = 10


def shuffled(buffers: Rows) -> Rows:
    """The rows in a seeded random order."""
    return random.Random(len(buffers)).sample(buffers, len(buffers))


def time_reversed(buffers: Rows) -> Rows:
    """The same lifetimes, from the end to the start."""
    end = max(int(buffer["upper"]) for buffer in buffers)
    return [
        {**one, "lower": str(end - int(one["upper"])), "upper": str(end - int(one["lower"]))}
        for one in buffers
    ]


FORMS: dict[str, Callable[[Rows], Rows]] = {
    "as published": list,
    "rows shuffled": shuffled,
    "shuffled, time reversed": lambda buffers: time_reversed(shuffled(buffers)),
}


def compare(forms: dict[str, Callable[[Rows], Rows]]) -> None:
    """One row for each form of the files, on one thread each."""
    program = peer("SNUGPACK_MINIMALLOC")
    header("files", "solved", "s", "slowest s", "MiniMalloc solved", "its s", "ratio")
    for name, change in forms.items():
        solved, times, theirs = 0, [], []
        for source in sorted(data("allocation").glob("*.csv")):
            with tempfile.TemporaryDirectory() as folder:
                path = write(Path(folder) / "in.csv", change(rows(source)))
                limits = "--threads", 1, "--time-limit", SECONDS
                own = snugpack("allocate", path, "--capacity", CAPACITY, *limits)
                if own.json["status"] == "infeasible":
                    raise RuntimeError(f"{source.name} is called infeasible")
                solved += is_verified(path, own)
                times.append(own.seconds)
                theirs += [minimalloc(program, path, CAPACITY, seconds=SECONDS)] if program else []
        total = sum(one.seconds for one in theirs)
        cells = (sum(one.code == 0 for one in theirs), total, total / sum(times))
        row(name, solved, sum(times), max(times), *(cells if program else [None] * 3))
    print(f"\nEach side is stopped after {SECONDS} s on a file.")


def run() -> None:
    compare(FORMS)
