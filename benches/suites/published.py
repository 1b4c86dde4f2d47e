"""Every published box up to a size, under both strategies. A wrong box is an error."""

from .. import families, rectpack
from ..harness import header, row

# The largest N for the default strategy on two threads, and for the paper's on one.
REACH = {
    "squares": (26, 23),
    "consecutive": (24, 22),
    "equal-perimeter": (23, 18),
    "double-perimeter": (18, 13),
    "high-precision": (15, 11),
}


def run() -> None:
    """The times are those of the largest N, and the memory is the most of any run."""
    header("family", "auto N", "s", "paper N", "s", "rectpack s", "ratio", "peak MB")
    for name, (most, paper_most) in REACH.items():
        auto = [families.solve(name, n, threads=2) for n in range(1, most + 1)]
        paper = [families.solve(name, n, "--strategy", "paper") for n in range(1, paper_most + 1)]
        peer, own = rectpack.family(name, paper_most), paper[-1].seconds
        against = (peer and peer.seconds, peer and peer.seconds / own)
        peak = max(run.peak_mb for run in auto + paper)
        row(name, most, auto[-1].seconds, paper_most, own, *against, peak)
        if name == "high-precision":
            print(f"\nHigh-precision 13 takes {auto[12].seconds:.2f} s.")
