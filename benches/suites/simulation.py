"""A simulation of a large cluster, from the measured times of real work units.

The search is split into as many units as a large cluster would get, round by round, and they are
run here. Each round is then laid out on N cores, units in order and each on the first free core.
The next round waits for the last unit and for the merge, as a job array would.
"""

import heapq
import re
import subprocess
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .. import families
from ..harness import binary, header, row, timed

PROOF = ("equal-perimeter", 25)
UNITS = 2000
UNIT_SECONDS = 0.02
# A unit comes back, to be cut smaller, after this many times its expected length.
PATIENCE = 3
CORES = (10, 100, 1000)


def unit_seconds(folder: Path, number: str) -> float:
    """The time of the search alone, in a folder that holds no other result."""
    with tempfile.TemporaryDirectory(dir=folder) as own:
        for name in ("input", "job.json", f"unit-{number}"):
            (Path(own) / name).symlink_to(folder / name)
        limits = ["--threads", "1", "--time-limit", str(PATIENCE * UNIT_SECONDS)]
        command = [binary(), "work", own, number, *limits]
        said = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        (Path(own) / f"result-{number}").rename(folder / f"result-{number}")
    return float(re.findall(r"after ([\d.]+) s", said)[0])


def makespan(times: Sequence[float], cores: int) -> float:
    """When the last unit of a round ends."""
    free = [0.0] * cores
    for seconds in times:
        heapq.heapreplace(free, free[0] + seconds)
    return max(free)


def run() -> None:
    """Efficiency is the time of one thread over the core-seconds that the cluster is held."""
    alone = families.solve(*PROOF).seconds
    rounds: list[list[float]] = []
    with tempfile.TemporaryDirectory() as parent, ThreadPoolExecutor(2) as pool:
        folder, sizes = Path(parent) / "search", ("--units", UNITS, "--unit-time", UNIT_SECONDS)
        serial = timed(
            [binary(), "split", "-", folder, *sizes], families.instance(*PROOF)
        ).cpu_seconds
        while numbers := (folder / "todo").read_text().split():
            rounds.append(list(pool.map(lambda number: unit_seconds(folder, number), numbers)))
            serial += timed([binary(), "merge", folder]).cpu_seconds
    work = sum(map(sum, rounds))
    header("cores", "busy", "efficiency", "with `split` and `merge`")
    for cores in CORES:
        span = sum(makespan(times, cores) for times in rounds)
        ends = (span, span + serial)
        row(cores, f"{work / cores / span:.0%}", *(f"{alone / cores / end:.0%}" for end in ends))
    print(
        f"\n{PROOF[0]} {PROOF[1]} takes {alone:.0f} s on one thread. Split, it takes {len(rounds)}"
        f" rounds, {sum(map(len, rounds)):,} units and {work:.0f} s, and {serial:.1f} s in"
        " `split` and `merge`."
    )
