"""Seeded buffers with gaps, and the calls on MiniMalloc that the suites for them share."""

import random
from pathlib import Path

from .harness import Run, binary, timed

Rows = list[dict[str, str]]


def write(path: Path, buffers: Rows) -> Path:
    lines = [",".join(buffers[0]), *(",".join(one.values()) for one in buffers)]
    path.write_text("\n".join(lines) + "\n")
    return path


def with_gaps(buffers: Rows, rng: random.Random, share: float, partial: float) -> Rows:
    """A `share` of the buffers get one or two gaps, and a share `partial` of those keep bytes."""

    def gaps(buffer: dict[str, str]) -> str:
        times, size = range(int(buffer["lower"]), int(buffer["upper"]) + 1), int(buffer["size"])
        if len(times) < 3 or rng.random() >= share:
            return ""
        edges = sorted(rng.sample(times, min(len(times), rng.choice((2, 4))) // 2 * 2))
        words = []
        for start, end in zip(edges[::2], edges[1::2], strict=True):
            low, high = sorted(rng.sample(range(size + 1), 2))
            words.append(f"{start}-{end}" + (f"@{low}:{high}" if rng.random() < partial else ""))
        return " ".join(words)

    return [{**buffer, "gaps": gaps(buffer)} for buffer in buffers]


def is_verified(path: Path, run: Run) -> bool:
    """Whether `run` has an allocation, which `verify` must then accept."""
    if run.code == 0 and timed([binary(), "verify", path, "-"], run.output).code != 0:
        raise RuntimeError(f"verify refuses the allocation of {path}")
    return run.code == 0


def minimalloc(program: Path, path: Path, capacity: int, *flags: str, seconds: float) -> Run:
    """Runs the peer, which writes its allocation to `peer.csv` beside `path`."""
    files = f"--input={path}", f"--output={path.with_name('peer.csv')}"
    return timed([program, f"--capacity={capacity}", *files, *flags], timeout=seconds)
