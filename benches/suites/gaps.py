"""MiniMalloc's 11 files with seeded gaps, beside the binary that SNUGPACK_MINIMALLOC names."""

import random
from collections.abc import Callable

from ..buffers import Rows, with_gaps
from .allocation import compare


def gapped(share: float, partial: float) -> Callable[[Rows], Rows]:
    return lambda buffers: with_gaps(buffers, random.Random(len(buffers)), share, partial)


def run() -> None:
    compare(
        {
            "gaps in 5% of the buffers": gapped(0.05, 0),
            "in 30%": gapped(0.3, 0),
            "in 30%, half of them partial": gapped(0.3, 0.5),
        }
    )
