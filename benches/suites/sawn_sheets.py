"""The fewest sheets that a saw can cut for the 500 `classes`, beside PackingSolver on a sample."""

from ..cuts import Case
from ..harness import data, header, row, rows, snugpack
from ..parts import THREADS, Instance, instances

SECONDS = 3
RULES = {"UO": "--guillotine", "3NHO": "--stages 3 --first-cut horizontal"}
# PackingSolver gets one instance in so many of each half.
STRIDE = 10


def solve(instance: Instance, variant: str, known: dict[str, str]) -> list[int]:
    """The best known, the sheets, the bound and the proof. It fails on any contradiction."""
    command, text = instance.question()
    limits = ("--time-limit", SECONDS, "--threads", THREADS)
    own = snugpack(*command, *RULES[variant].split(), *limits, stdin=text).json
    best, sheets, bound = int(known[f"best_{variant}"]), own["objective"], own["lower_bound"]
    if bound > best or sheets < int(known["bound_UO"]):
        raise RuntimeError(f"{instance.name} {variant}: {sheets} with the bound {bound}")
    return [best, sheets, bound, own["status"] == "optimal"]


def ask_peer(instance: Instance, variant: str, best: int) -> list[int] | None:
    """PackingSolver's sheets and proof. Where it leaves parts out, it is credited with the best."""
    answer = Case(instance.name, variant, [instance.sheet], instance.parts).peer(SECONDS)
    return answer and [answer[0] or best, answer[1]]


def run() -> None:
    """For each rule, rows for the odd and the even instances, and for a sample of both."""
    known = {entry["instance"]: entry for entry in rows(data("classes") / "guillotine.csv")}
    titles = ("best known", "sheets", "lower bound", "proved")
    header("rule", "instances", *titles, "PackingSolver sheets", "PackingSolver proved")
    every = list(instances("classes", rotate=False))
    for variant, rule in RULES.items():
        sample = []
        for name, half in (("odd", every[::2]), ("even", every[1::2])):
            results = [solve(it, variant, known[it.name]) for it in half]
            totals = (f"{sum(column):,}" for column in zip(*results, strict=True))
            row(f"`{rule}`", f"{len(half)} {name}", *totals, None, None)
            for instance, own in list(zip(half, results, strict=True))[::STRIDE]:
                sample.append(own + (ask_peer(instance, variant, own[0]) or []))
        cells = [f"{sum(column):,}" for column in zip(*sample, strict=True)]
        row(f"`{rule}`", f"{len(sample)} of both", *cells, *[None] * (6 - len(cells)))
    print(f"\n{SECONDS} s and {THREADS} threads each. No bound contradicts a published layout.")
