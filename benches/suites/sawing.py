"""Sheets and subsets with guillotine cuts, on four published sets, beside PackingSolver."""

from ..cuts import Case, cases
from ..harness import header, row
from ..parts import THREADS

SECONDS = 3
SAMPLE = 40
SETS = ("cutting-stock", "guillotine-knapsack", "staged-knapsack", "variable-sheets")


def sample(folder: str, parity: int) -> list[Case]:
    """Half a sample, spread evenly over the even or the odd rows, whose variants take turns."""
    is_staged = folder == "staged-knapsack"
    usable = [
        [it for it in own if it.best_known and not (is_staged and it.variant[0] == "U")]
        for own in cases(folder)[parity::2]
    ]
    usable = [own for own in usable if own]
    if len(usable) < SAMPLE // 2:
        usable = [[it] for own in usable for it in own]
    chosen = [usable[index * len(usable) // (SAMPLE // 2)] for index in range(SAMPLE // 2)]
    return [own[index % len(own)] for index, own in enumerate(chosen)]


def solve(case: Case) -> list[int]:
    """For each program, whether it reaches the best known, and whether it proves its own value.

    It fails if a layout of either side passes a bound of the other.
    """
    own, peer = case.ours(SECONDS).json, case.peer(SECONDS)
    value, bound = own["objective"], own["upper_bound" if case.is_subset else "lower_bound"]
    others = [it for it in (case.best_known, peer and peer[0]) if it]
    if any(case.beats(it, bound) for it in others) or (
        case.bound and case.beats(value, case.bound)
    ):
        raise RuntimeError(
            f"{case.name} {case.variant}: {value} with the bound {bound}, and {peer}"
        )
    cells = []
    for reached, is_proved in [(value, own["status"] == "optimal"), *([peer] if peer else [])]:
        cells += [bool(reached) and not case.beats(case.best_known or 0, reached or 0), is_proved]
    return list(map(int, cells))


def run() -> None:
    """A row for each half of each sample."""
    titles = ("best known reached", "proved", "PackingSolver reached", "PackingSolver proved")
    header("set", "rows", "cases", *titles)
    for folder in SETS:
        for parity, name in enumerate(("even", "odd")):
            results = list(map(solve, sample(folder, parity)))
            cells = [sum(column) for column in zip(*results, strict=True)]
            row(folder, name, len(results), *cells, *[None] * (len(titles) - len(cells)))
    print(f"\n{SECONDS} s and {THREADS} threads each. No layout passes a bound of the other side.")
