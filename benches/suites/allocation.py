"""MiniMalloc's 11 challenging allocations, beside the binary that SNUGPACK_MINIMALLOC names."""

import random
import tempfile
from collections.abc import Callable
from pathlib import Path

from ..harness import binary, data, header, peer, row, rows, snugpack, timed

CAPACITY = 1_048_576
# The peer is stopped after this long, which only shortens its total.
PEER_SECONDS = 10

Rows = list[dict[str, str]]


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


def ours(path: Path) -> float:
    """The seconds for an allocation, which `verify` must accept."""
    run = snugpack("allocate", path, "--capacity", CAPACITY, "--threads", 1, "--time-limit", 60)
    if run.code != 0 or timed([binary(), "verify", path, "-"], run.output).code != 0:
        raise RuntimeError(f"no valid allocation: {run.json['status']}")
    return run.seconds


def run() -> None:
    """One row for each form of the files, on one thread each."""
    program = peer("SNUGPACK_MINIMALLOC")
    header("files", "solved", "s", "slowest s", "MiniMalloc solved", "its s", "ratio")
    for name, change in FORMS.items():
        times, theirs = [], []
        for source in sorted(data("allocation").glob("*.csv")):
            with tempfile.TemporaryDirectory() as folder:
                path, buffers = Path(folder) / "in.csv", change(rows(source))
                lines = [",".join(buffers[0]), *(",".join(one.values()) for one in buffers)]
                path.write_text("\n".join(lines) + "\n")
                times.append(ours(path))
                flags = (f"--capacity={CAPACITY}", f"--input={path}", f"--output={folder}/out.csv")
                theirs += [timed([program, *flags], timeout=PEER_SECONDS)] if program else []
        total = sum(one.seconds for one in theirs)
        cells = (sum(one.code == 0 for one in theirs), total, total / sum(times))
        row(name, len(times), sum(times), max(times), *(cells if program else [None] * 3))
    print(f"\nMiniMalloc is stopped after {PEER_SECONDS} s on a file.")
