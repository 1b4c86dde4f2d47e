"""The paper's families: their instances, and the published boxes that every run must match."""

import functools
from collections.abc import Mapping
from fractions import Fraction

from .harness import Run, binary, data, rows, snugpack, timed

Boxes = set[tuple[Fraction, ...]]


@functools.cache
def instance(name: str, n: int) -> str:
    """The input for `pack`."""
    return timed([binary(), "generate", name, n]).output


def published(name: str, n: int) -> Boxes | None:
    """The paper's boxes, shorter side first, if it has this instance."""
    for entry in rows(data("paper.csv")):
        if (entry["family"], int(entry["n"])) == (name, n):
            boxes = entry["optimal_boxes"].split()
            return {tuple(sorted(map(Fraction, box.split("x")))) for box in boxes}
    return None


def boxes(run: Run) -> Boxes:
    """The boxes of a result, shorter side first."""
    sides = ((answer["width"], answer["height"]) for answer in run.json["solutions"])
    return {tuple(sorted(map(Fraction, pair))) for pair in sides}


def solve(
    name: str, n: int, *options: object, threads: int = 1, env: Mapping[str, str] | None = None
) -> Run:
    """Solves an instance. A finished run that differs from the paper is an error."""
    expected = published(name, n)
    run = snugpack("pack", "-", "--threads", threads, *options, stdin=instance(name, n), env=env)
    if run.json["stop"] == "complete" and expected not in (None, boxes(run)):
        raise RuntimeError(f"{name} {n}: found {boxes(run)}, but the paper has {expected}")
    return run
