"""A long proof whole, in one-second pieces, killed at random, and on two Dask workers."""

import importlib
import os
import random
import signal
import tempfile
import time
from fractions import Fraction
from pathlib import Path
from typing import Any

from .. import families
from ..harness import Run, binary, header, row, timed

# This kernel makes the proof last about a minute.
KERNEL = "avx2"
PROOF = ("equal-perimeter", 25)
KILLED_PROOF = ("double-perimeter", 18)
KILLS = 50


def same(found: families.Boxes, expected: families.Boxes) -> str:
    """The word for the table, or an error."""
    if found != expected:
        raise RuntimeError(f"found {found}, but the whole search has {expected}")
    return "same"


def in_pieces(file: Path) -> list[Run]:
    """Runs a second at a time until the proof ends."""
    runs = [families.solve(*PROOF, "--checkpoint", file, "--time-limit", 1)]
    while runs[-1].json["stop"] != "complete":
        runs.append(families.solve(*PROOF, "--checkpoint", file, "--time-limit", 1))
    return runs


def after_kills(file: Path) -> tuple[int, Run]:
    """Kills a search that saves without pause. Returns how many kills hit, and the last run."""
    rng, table, hits = random.Random(0), families.instance(*KILLED_PROOF), 0
    command = [binary(), "pack", "-", "--checkpoint", file, "--checkpoint-interval", 0]
    for _ in range(KILLS):
        code = timed([*command, "--threads", 2], table, timeout=rng.uniform(0, 0.05)).code
        if code not in (0, -signal.SIGKILL):
            raise RuntimeError(f"a resumed search exited with {code}")
        hits += code != 0
    return hits, families.solve(*KILLED_PROOF, "--checkpoint", file)


def on_dask(kill_after: float | None) -> tuple[Any, float]:
    """The result on two worker processes, and the time with the cluster's start."""
    dask, distributed = map(importlib.import_module, ("snugpack.dask", "distributed"))
    lines = families.instance(*PROOF).splitlines()[1:]
    rects = [tuple(map(int, line.split(",")[:2])) for line in lines]
    start = time.perf_counter()
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", **options) as cluster:
        client = cluster.get_client()
        victims = list(client.run(os.getpid).values())[: kill_after is not None]

        def kill(progress: Any) -> None:
            if victims and progress.stats.seconds > kill_after:
                os.kill(victims.pop(), signal.SIGKILL)

        result = dask.pack(rects, client, on_progress=kill)
        if victims or result.stop != "complete":
            raise RuntimeError(f"the search ended with {result.stop}, or before the kill")
        return result, time.perf_counter() - start


def run() -> None:
    """One thread for the whole search and for its pieces."""
    os.environ.setdefault("SNUGPACK_KERNEL", KERNEL)
    whole = families.solve(*PROOF)
    boxes, nodes = families.boxes(whole), whole.json["stats"]["nodes"]
    header(f"{PROOF[0]} {PROOF[1]}", "boxes", "s", "speed", "nodes", "share of nodes")

    def report(name: str, verdict: str, seconds: float, count: int) -> None:
        row(name, verdict, seconds, whole.seconds / seconds, f"{count:,}", count / nodes)

    report("whole", " ".join(f"{h}×{w}" for h, w in sorted(boxes)), whole.seconds, nodes)
    with tempfile.TemporaryDirectory() as folder:
        runs = in_pieces(Path(folder) / "pieces")
        total = sum(one.json["stats"]["nodes"] for one in runs)
        verdict = same(families.boxes(runs[-1]), boxes)
        report(f"in {len(runs)} pieces", verdict, sum(one.seconds for one in runs), total)
        hits, last = after_kills(Path(folder) / "killed")
    for name, kill_after in (("two Dask workers", None), ("one of them killed", whole.seconds / 4)):
        try:
            result, seconds = on_dask(kill_after)
        except ImportError:
            row(name, "skipped: this Python lacks snugpack[dask]", None, None, None, None)
            continue
        found = {tuple(sorted(map(Fraction, (s.width, s.height)))) for s in result.solutions}
        report(name, same(found, boxes), seconds, result.stats.nodes)
    name = f"{KILLED_PROOF[0]} {KILLED_PROOF[1]}"
    print(
        f"\nAfter {hits} kills, {name} resumes and is {last.json['status']} with the paper's boxes."
    )
