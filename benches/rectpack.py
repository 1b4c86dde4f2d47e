"""Runs rectpack, Huang and Korf's own packer, from the binary that SNUGPACK_RECTPACK names."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .harness import peer, timed

FAMILIES = {
    "squares": "-b 1",
    "consecutive": "-b 2 -u",
    "equal-perimeter": "-b 3",
    "double-perimeter": "-b 4 -u",
    "high-precision": "-b 5 -u -w 5",
}


@dataclass(frozen=True)
class Result:
    """`solved` is false if it ran out of time or failed."""

    seconds: float
    solved: bool
    output: str

    def least_area(self) -> int:
        """The area of its optimal boxes, for an instance with integer sides."""
        sides = re.findall(r"Optimal Solutions\s*: (\d+)x(\d+)", self.output)[0]
        return int(sides[0]) * int(sides[1])


def _run(arguments: Sequence[object], timeout: float) -> Result | None:
    program = peer("SNUGPACK_RECTPACK")
    if program is None:
        return None
    run = timed([program, *arguments], timeout=timeout)
    return Result(run.seconds, run.code == 0 and "Optimal Solutions" in run.output, run.output)


def family(name: str, n: int, timeout: float = 3600) -> Result | None:
    """Solves a benchmark instance. `None` without the binary."""
    return _run([*FAMILIES[name].split(), "-i", n], timeout)


def pack(sizes: Sequence[tuple[int, int]], rotate: bool, timeout: float) -> Result | None:
    """Finds the least area of any rectangles."""
    listing = ",".join(f"{w}x{h}" for w, h in sizes)
    return _run(["-b", 0, "-i", listing, *(["-u"] if rotate else [])], timeout)
