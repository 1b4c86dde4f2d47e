"""The least memory for real models' traces, and for MiniMalloc's D and J, beside omnimalloc."""

from pathlib import Path

from ..harness import ROOT, data, header, peer, row, snugpack, timed

SECONDS = 5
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


def run() -> None:
    """One thread each. An excess is over the proved bound."""
    header("trace", "capacity", "excess, %", "s", "omnimalloc excess, %", "its s")
    still_open = sorted(data("allocation").glob("[DJ].*csv"))
    for path in [*sorted(data("traces").glob("*.csv")), *still_open]:
        own = snugpack("allocate", path, "--threads", 1, "--time-limit", SECONDS).json
        capacity, bound = own["objective"], own["lower_bound"]
        cells = (f"{capacity:,}", 100 * (capacity / bound - 1), float(own["stats"]["seconds"]))
        row(path.stem, *cells, *theirs(path, bound))
