"""The largest N of each family that a solver proves in a minute, on one thread.

With `SNUGPACK_PLOT` set to a path, it also draws time against N there, with matplotlib.
"""

import csv
import importlib
import itertools
import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

from .. import cpsat, families, rectpack
from ..harness import binary, header, row

SECONDS = 60

# The seconds for N = 1, 2, and so on, by family and solver.
Curves = dict[tuple[str, str], list[float]]


def by_snugpack(name: str, n: int) -> float | None:
    """The seconds of a proof, as for the two below. Its boxes must be the paper's."""
    result = families.solve(name, n, "--time-limit", SECONDS)
    return result.seconds if result.json["stop"] == "complete" else None


def by_rectpack(name: str, n: int) -> float | None:
    result = rectpack.family(name, n, SECONDS)
    # It fails on some of the very smallest instances.
    return result.seconds if result and (result.solved or n < 5) else None


def by_cp_sat(name: str, n: int) -> float | None:
    """It proves the least area, but does not list every box."""
    entries = list(csv.DictReader(families.instance(name, n).splitlines()))
    sizes = [(Fraction(entry["width"]), Fraction(entry["height"])) for entry in entries]
    unit = math.lcm(*(side.denominator for size in sizes for side in size))
    turns = entries[0].get("rotate") in ("yes", "true", "1")
    rectangles = [(int(w * unit), int(h * unit), turns and w != h) for w, h in sizes]
    answer = cpsat.least_area(rectangles, SECONDS, workers=1)
    for w, h in families.published(name, n) or ():
        if answer.proved and answer.best != w * h * unit**2:
            raise RuntimeError(f"{name} {n}: CP-SAT has {answer}, but the paper has {w}x{h}")
    return answer.seconds if answer.proved else None


SOLVERS = {"snugpack": by_snugpack, "rectpack": by_rectpack, "CP-SAT": by_cp_sat}


def curve(solver: Callable[[str, int], float | None], name: str) -> list[float]:
    """The seconds for each N before the first that takes too long."""
    times: list[float] = []
    while (seconds := solver(name, len(times) + 1)) is not None:
        times.append(seconds)
    return times


def plot(curves: Curves, path: str) -> None:
    """One panel for each family."""
    pyplot = importlib.import_module("matplotlib.pyplot")
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "reach"})
    figure, panels = pyplot.subplots(2, 3, figsize=(9, 5.5), sharey=True, layout="constrained")
    for panel, name in zip(panels.flat, rectpack.FAMILIES, strict=False):
        for solver, marker in zip(SOLVERS, "os^", strict=True):
            times = curves[name, solver]
            panel.semilogy(range(1, len(times) + 1), times, f"{marker}-", ms=3, label=solver)
        panel.set(title=name, xlabel="N", xlim=(5, None), ylim=(1e-3, 100))
        panel.locator_params("x", integer=True)
        panel.grid(alpha=0.3)
    for panel in panels[:, 0]:
        panel.set_ylabel("seconds")
    panels[1, 2].axis("off")
    panels[1, 2].legend(*panels[0, 0].get_legend_handles_labels(), loc="center", frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def run() -> None:
    """Two programs run at any time."""
    binary()
    keys = list(itertools.product(rectpack.FAMILIES, SOLVERS))
    with ThreadPoolExecutor(2) as pool:
        times = pool.map(lambda key: curve(SOLVERS[key[1]], key[0]), keys)
        curves = dict(zip(keys, times, strict=True))
    header("family", *(title for solver in SOLVERS for title in (solver, "s")))
    for name in rectpack.FAMILIES:
        ends = (curves[name, solver] for solver in SOLVERS)
        row(name, *(cell for own in ends for cell in (len(own) or None, own[-1] if own else None)))
    if path := os.environ.get("SNUGPACK_PLOT"):
        plot(curves, path)
