"""How long `snugpack-check` takes to confirm what the solver proves."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from .. import families, rectpack
from ..harness import Run, binary, data, header, row, rows, snugpack, timed
from .strips import LARGEST

SOLVER_SECONDS = 10
CHECKER_SECONDS = 300
STRIP_SECONDS = 10
UNDECIDED = 3


def solve_and_check(
    table: str, options: Sequence[object], seconds: float
) -> tuple[Run, Run] | None:
    """Both on one thread, and the solve with no certificate. `None` if it proves nothing."""
    solve = ("pack", "-", *options, "--threads", 1)
    plain = snugpack(*solve, "--time-limit", SOLVER_SECONDS, stdin=table)
    if plain.json["stop"] != "complete":
        return None
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder) / "certificate"
        snugpack(*solve, "--certificate", certificate, stdin=table)
        limits = ("--threads", 1, "--time-limit", seconds)
        check = timed([binary().with_name("snugpack-check"), *limits, "-", certificate], table)
    if check.code not in (0, UNDECIDED):
        raise RuntimeError(f"{options}: {check.output}{check.notes}")
    return plain, check


def family(name: str) -> None:
    """Every N, until two in a row take too long."""
    runs, n = {}, 1
    while n <= max(runs, default=0) + 2:
        if pair := solve_and_check(families.instance(name, n), (), CHECKER_SECONDS):
            runs[n] = pair
        n += 1
    ratios = {n: check.seconds / solve.seconds for n, (solve, check) in runs.items()}
    worst, (solve, check) = max(ratios, key=ratios.__getitem__), runs[max(runs)]
    confirmed = sum(check.code == 0 for _, check in runs.values())
    row(name, len(runs), confirmed, max(runs), solve.seconds, check.seconds, ratios[worst], worst)


def published(name: str, cases: dict[str, tuple[Path, Sequence[object]]]) -> None:
    pairs = {
        case: solve_and_check(path.read_text(), options, STRIP_SECONDS)
        for case, (path, options) in cases.items()
    }
    checks = {case: pair[1] for case, pair in pairs.items() if pair}
    confirmed = [check.seconds for check in checks.values() if check.code == 0]
    undecided = ", ".join(case for case, check in checks.items() if check.code) or None
    row(name, len(cases), len(checks), len(confirmed), sum(confirmed), undecided)


def run() -> None:
    """A table for the paper's families, and one for the published sets."""
    header("family", "proved", "confirmed", "last N", "its s", "check s", "worst ratio", "at N")
    for name in rectpack.FAMILIES:
        family(name)
    print()
    header("set", "instances", "proved", "confirmed", "their checks, s", "undecided")
    boxes = {
        it["name"]: (
            data("clautiaux") / f"{it['name']}.csv",
            ("--width", it["width"], "--height", it["height"]),
        )
        for it in rows(data("clautiaux.csv"))
        if it["answer"] == "infeasible"
    }
    published("Clautiaux's infeasible boxes", boxes)
    strips = {
        it["name"]: (data("strip") / f"{it['name']}.csv", ("--width", it["strip_width"]))
        for it in rows(data("strip.csv"))
        if it["rotate"] == "no" and it["name"] not in LARGEST
    }
    published("strips", strips)
