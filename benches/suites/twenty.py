"""Twenty rectangles with unlike sides: the strips of `classes`, and the boxes of `msb630`."""

from typing import Any

from ..harness import data, header, row, rows
from .tight import solve_all

SECONDS = 5


def report(name: str, results: list[Any]) -> None:
    times = [float(it["stats"]["seconds"]) for it in results if it["stop"] == "complete"]
    row(name, len(results), len(times), sum(times), max(times))


def run() -> None:
    """One thread each."""
    header("set", "instances", "settled", "their s", "slowest s")
    strips = [it for it in rows(data("classes") / "index.csv") if it["rectangles"] == "20"]
    report("`classes`, least height", solve_all("classes", strips, SECONDS, width="bin_width"))
    boxes, sides = (
        rows(data("msb630") / "index.csv"),
        {"width": "box_width", "height": "box_height"},
    )
    report("`msb630`, fit", solve_all("msb630", boxes, SECONDS, **sides))
