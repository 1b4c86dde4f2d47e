"""Least total waiting: ships at a quay and a trace of real jobs, beside CP-SAT."""

from ..harness import header, row
from ..jobs import THREADS, instances

SECONDS = 10


def run() -> None:
    """One row for each instance."""
    header(
        "instance", "jobs", "waiting", "mean", "bound", "s", "CP-SAT waiting", "its bound", "its s"
    )
    for name, contiguous in (("berths", True), ("job-trace", False)):
        for case in instances(name):
            own = case.ours(SECONDS, "--minimize=wait", *["--contiguous"] * contiguous)
            peer = case.peer(SECONDS, contiguous=contiguous, wait=True)
            if own.best is None or own.refutes(peer) or peer.refutes(own):
                raise RuntimeError(f"{case.name}: snugpack has {own}, but CP-SAT has {peer}")
            cells = (own.best, own.best / len(case.jobs), own.bound, own.seconds)
            row(case.name, len(case.jobs), *cells, peer.best, peer.bound, peer.seconds)
    print(f"\n{SECONDS} s and {THREADS} threads each.")
