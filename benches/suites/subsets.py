"""The most valuable subset for the 129 published knapsacks, beside PackingSolver."""

import statistics

from ..harness import header, row
from ..parts import SECONDS, THREADS, Instance, instances

CLASSIC = ("cgcut", "gcut", "ngcut", "okp", "HADCHR", "wang20")
# The listed value of this one does not go with its parts.
MISLISTED = ("CHL5",)


def solve(instance: Instance) -> list[tuple[int, bool]]:
    """Our value and whether it is proved, then the peer's. It fails on any contradiction."""
    own, peer = instance.ours(), instance.peer()
    if peer and peer[0] > own["upper_bound"]:
        raise RuntimeError(f"{instance.name}: the bound is {own['upper_bound']}, but see {peer}")
    if instance.gain(own["upper_bound"]) < 0 and instance.name not in MISLISTED:
        raise RuntimeError(
            f"{instance.name}: the bound {own['upper_bound']} is below the best known"
        )
    return [(own["objective"], own["status"] == "optimal"), *([peer] if peer else [])]


def run() -> None:
    """A row for each program, on the classic instances and on the others."""
    header("set", "program", "best known reached", "proved", "mean value", "mean % of the better")
    for name in ("classic", "other"):
        cases = instances("knapsack", rotate=False)
        chosen = [it for it in cases if it.name.startswith(CLASSIC) == (name == "classic")]
        results = list(map(solve, chosen))
        better = [max(result)[0] for result in results]
        for program, answers in zip(
            ("snugpack", "PackingSolver"), zip(*results, strict=True), strict=False
        ):
            values, proofs = zip(*answers, strict=True)
            known = [
                it.gain(value) >= 0
                for it, value in zip(chosen, values, strict=True)
                if it.best_known
            ]
            share = statistics.mean(100 * a / b for a, b in zip(values, better, strict=True))
            cells = (
                f"{sum(known)} of {len(known)}",
                sum(proofs),
                f"{statistics.mean(values):,.0f}",
            )
            row(f"{name}, {len(chosen)}", program, *cells, f"{share:.2f}")
    print(f"\n{SECONDS} s and {THREADS} threads each.")
