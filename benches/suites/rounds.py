"""A scheduler's rounds on queues of 200 jobs, through the C library: one edit, a hint, 10 ms.

`SNUGPACK_LIBRARY` names the shared library. By default it is that of a fresh release build.
"""

import json
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from ..harness import ROOT, Skipped, binary, header, row

QUEUES, ROUNDS = 10, 50
MODES = {"cumulative": 1, "contiguous": 0}

Round = dict[str, float]


def build(folder: Path) -> Path:
    """The program that plays the rounds. It is in C, so that a callback costs next to nothing."""
    if (compiler := shutil.which(os.environ.get("CC", "cc"))) is None:
        raise Skipped("there is no C compiler")
    name = "libsnugpack.dylib" if sys.platform == "darwin" else "libsnugpack.so"
    library = Path(os.environ.get("SNUGPACK_LIBRARY") or binary().with_name(name)).resolve()
    program, source = folder / "rounds", ROOT / "benches" / "rounds.c"
    flags = ["-O2", f"-I{ROOT / 'include'}", f"-Wl,-rpath,{library.parent}"]
    subprocess.run([compiler, *flags, source, library, "-o", program], check=True)
    return program


def play(program: Path, mode: str, threads: int) -> list[Round]:
    command = [str(part) for part in (program, MODES[mode], threads, QUEUES, ROUNDS)]
    return [json.loads(line) for line in subprocess.check_output(command).splitlines()]


def percentiles(values: list[float], *shares: float) -> list[float | None]:
    ranked = sorted(values)
    return [ranked[math.ceil(share * len(ranked)) - 1] if ranked else None for share in shares]


def report_edits(runs: dict[tuple[str, int], list[Round]]) -> None:
    """Jobs that move are counted in the rounds that end no better than their first plan."""
    times = "first plan, median ms", "99th percentile ms"
    header("mode", "threads", "edit", *times, "not improved", "moved, mean %", "worst %")
    for case, rounds in runs.items():
        for edit, adds in (("add", True), ("remove", False)):
            own = [one for one in rounds if one["adds"] == adds]
            moved = [100 * one["moved"] for one in own if not one["improved"]]
            first = percentiles([one["first"] for one in own], 0.5, 0.99)
            shares = (statistics.fmean(moved), max(moved)) if moved else (None, None)
            row(*case, edit, *first, f"{len(moved)} of {len(own)}", *shares)


def report_overruns(runs: dict[tuple[str, int], list[Round]]) -> None:
    """The calling thread's CPU time past the limit. A busy machine hides some: see the clock's."""
    cpu = "CPU past 10 ms, median ms", "99th percentile ms", "worst ms"
    header("mode", "threads", "rounds at the limit", *cpu, "by the clock, 99th percentile ms")
    for case, rounds in runs.items():
        stopped = [one for one in rounds if one["stopped"]]
        over = percentiles([max(0.0, one["cpu_over"]) for one in stopped], 0.5, 0.99, 1)
        row(*case, len(stopped), *over, *percentiles([one["wall_over"] for one in stopped], 0.99))


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        program = build(Path(folder))
        runs = {
            (mode, threads): play(program, mode, threads) for mode in MODES for threads in (1, 2)
        }
    report_edits(runs)
    print()
    report_overruns(runs)
