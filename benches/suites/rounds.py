"""500 rounds of a spectrum scheduler at 5 ms each, through the C++ wrapper, beside first fit.

`SNUGPACK_LIBRARY` names the shared library. By default it is that of a fresh release build.
`SNUGPACK_SEEDS` and `SNUGPACK_MOVE_COSTS` list other runs to play, such as "1 2" and "0 10".
"""

import json
import math
import os
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from ..harness import ROOT, Skipped, binary, header, row
from ..library import NAME

ROUNDS, MILLISECONDS = 500, 5


def build(folder: Path) -> Path:
    if (compiler := shutil.which(os.environ.get("CXX", "c++"))) is None:
        raise Skipped("there is no C++ compiler")
    library = Path(os.environ.get("SNUGPACK_LIBRARY") or binary().with_name(NAME)).resolve()
    program, source = folder / "rounds", ROOT / "benches" / "rounds.cpp"
    flags = ["-std=c++17", "-O2", f"-I{ROOT / 'include'}", f"-Wl,-rpath,{library.parent}"]
    subprocess.run([compiler, *flags, source, library, "-o", program], check=True)
    return program


def play(program: Path, seed: str, move_cost: str) -> None:
    """Prints the row of one run."""
    command = [str(part) for part in (program, seed, ROUNDS, MILLISECONDS, move_cost)]
    *rounds, whole = map(json.loads, subprocess.check_output(command).splitlines())
    cpu = sorted(one["cpu"] for one in rounds)
    # With a move cost, a round minimises more than the waiting.
    worse = sum(one["waiting"] > one["first_fit"] for one in rounds) if move_cost == "0" else None
    row(
        seed,
        move_cost,
        statistics.fmean(one["jobs"] for one in rounds),
        worse,
        statistics.median(cpu),
        cpu[math.ceil(0.99 * len(cpu)) - 1],
        statistics.median(one["first_fit_cpu"] for one in rounds),
        100 * sum(one["moved"] for one in rounds) / sum(one["booked"] for one in rounds),
        whole["waiting"] / whole["kept"],
        whole["waiting"] / whole["anew"],
    )


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        program = build(Path(folder))
        cpu = "CPU, median ms", "99th percentile ms", "first fit, median ms"
        waiting = "waiting over first fit's, bookings kept", "booked anew"
        header("seed", "move cost", "jobs", "rounds worse", *cpu, "moved, %", *waiting)
        for move_cost in os.environ.get("SNUGPACK_MOVE_COSTS", "0 5 20").split():
            for seed in os.environ.get("SNUGPACK_SEEDS", "1 2 3 4").split():
                play(program, seed, move_cost)
