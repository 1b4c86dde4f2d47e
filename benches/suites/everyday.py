"""The least area of short lists of unrelated sizes. `SNUGPACK_BASELINE` names another build."""

import random
import statistics
from pathlib import Path

from ..harness import binary, data, header, peer, row, rows, timed

LISTS = 20


def solve(program: Path, tables: list[str], turns: bool) -> tuple[list[object], int, float]:
    """The areas, and the nodes and seconds of all the solves, with no time for start-up."""
    command = [program, "pack", "-", "--threads", 1, "--json", *["--rotate"] * turns]
    results = [timed(command, table).json for table in tables]
    nodes, seconds = (sum(it["stats"][key] for it in results) for key in ("nodes", "seconds"))
    return [it["objective"] for it in results], nodes, float(seconds)


def compare(name: str, tables: list[str], turns: bool) -> float | None:
    """Prints a row, and returns how many times as long the baseline took."""
    areas, nodes, seconds = solve(binary(), tables, turns)
    theirs = ratio = None
    if baseline := peer("SNUGPACK_BASELINE"):
        same, _, theirs = solve(baseline, tables, turns)
        if same != areas:
            raise AssertionError(f"{name}: {areas}, but the baseline has {same}")
        ratio = theirs / seconds
    row(name, f"{nodes:,}", seconds, theirs, ratio)
    return ratio


def run() -> None:
    header("lists", "nodes", "s", "baseline s", "ratio")
    for count in (6, 8, 10):
        draw = random.Random(count).randint
        lists = [[f"{draw(10, 99)}x{draw(10, 99)}\n" for _ in range(count)] for _ in range(LISTS)]
        compare(f"{LISTS} of {count} that turn", ["".join(one) for one in lists], True)
    items, ratios = rows(data("everyday/items.csv")), []
    for case in rows(data("everyday/index.csv")):
        own = [it for it in items if it["instance"] == case["instance"]]
        table = "".join(f"{it['width']}x{it['height']}\n" * int(it["count"]) for it in own)
        if ratio := compare(case["instance"], [table], case["rotate"] == "yes"):
            ratios.append(ratio)
    if ratios:
        row("geometric mean of the named lists", *[None] * 3, statistics.geometric_mean(ratios))
