"""Clautiaux's 42 questions of fit, beside CP-SAT. Both times are those of the solve alone."""

from .. import cpsat
from ..harness import data, header, row, rows, sizes_in, snugpack

PEER_SECONDS = 10
THREADS = 2


def run() -> None:
    """Sums the times over all instances, and over those that CP-SAT decides."""
    results = []
    for entry in rows(data("clautiaux.csv")):
        path = data("clautiaux") / f"{entry['name']}.csv"
        width, height = int(entry["width"]), int(entry["height"])
        box = ("--width", width, "--height", height)
        ours = snugpack("pack", path, *box, "--threads", THREADS, "--time-limit", 60).json
        if ours["status"] != entry["answer"]:
            raise RuntimeError(f"{entry['name']} is {entry['answer']}, not {ours['status']}")
        fits, seconds = cpsat.fits(sizes_in(path), width, height, PEER_SECONDS, THREADS)
        results.append((float(ours["stats"]["seconds"]), seconds, fits is not None))
    header("instances", "decided", "s", "CP-SAT decided", "its s")
    easy = [result for result in results if result[2]]
    for name, chosen in (
        ("all", results),
        (f"those that CP-SAT decides in {PEER_SECONDS} s", easy),
    ):
        own, peer, decided = map(sum, zip(*chosen, strict=True))
        row(name, len(chosen), own, decided, peer)
