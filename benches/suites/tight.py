"""Boxes with little room to spare: Kuttner's questions of fit, and Hopper's perfect strips."""

import statistics
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from ..harness import data, header, row, rows, snugpack
from .fill import as_csv

SECONDS = 3
# The even rows of each set were used for tuning, and the odd rows were not.
HALVES = {"tuned on": slice(0, None, 2), "held out": slice(1, None, 2), "all": slice(None)}


def solve_all(
    folder: str, cases: list[dict[str, str]], seconds: float, **options: str
) -> list[Any]:
    """Each case on one thread, two at a time. Each option names the column that has its value."""
    sizes = defaultdict(list)
    for item in rows(data(folder) / "items.csv"):
        size = int(item["width"]), int(item["height"])
        sizes[item["instance"]] += [size] * int(item.get("count", 1))

    def solve(case: dict[str, str]) -> Any:
        box = [f"--{option}={case[column]}" for option, column in options.items()]
        limits = ("--threads", 1, "--time-limit", seconds)
        return snugpack("pack", "-", *box, *limits, stdin=as_csv(sizes[case["instance"]])).json

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(solve, cases))


def run() -> None:
    """A table for each set, with a row for each half."""
    cases = rows(data("tight") / "index.csv")
    results = solve_all("tight", cases, SECONDS, width="box_width", height="box_height")
    header("`tight`", "boxes", "feasible", "infeasible", "unknown")
    for name, half in HALVES.items():
        statuses = [result["status"] for result in results[half]]
        row(name, len(statuses), *map(statuses.count, ("feasible", "infeasible", "unknown")))

    print()
    cases = [it for it in rows(data("perfect-strips") / "index.csv") if it["instance"][0] in "nt"]
    results = solve_all("perfect-strips", cases, SECONDS, width="strip_width")
    excesses = [
        100 * (result["objective"] / int(case["published_height"]) - 1)
        for result, case in zip(results, cases, strict=True)
    ]
    header("Hopper's N and T", "strips", "optimal", "mean excess, %")
    for name, half in HALVES.items():
        row(name, len(excesses[half]), excesses[half].count(0), statistics.mean(excesses[half]))
