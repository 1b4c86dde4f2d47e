"""The paper's strategy against rectpack, on one thread each. A wrong box is an error."""

from .. import families, rectpack
from ..harness import header, row

LARGEST = {
    "squares": 23,
    "consecutive": 22,
    "equal-perimeter": 18,
    "double-perimeter": 13,
    "high-precision": 11,
}


def run() -> None:
    """Solves every N up to the largest, whose times are shown."""
    header("family", "N", "s", "rectpack s", "ratio")
    for name, most in LARGEST.items():
        runs = [families.solve(name, n, "--strategy", "paper") for n in range(1, most + 1)]
        peer, own = rectpack.family(name, most), runs[-1].seconds
        row(name, most, own, peer and peer.seconds, peer and peer.seconds / own)
