"""The fewest sheets for the 500 `classes`, beside PackingSolver."""

from ..harness import header, row
from ..parts import SECONDS, THREADS, Instance, instances


def solve(instance: Instance) -> list[int]:
    """The sheets and proofs of both. It fails if our bound is above anyone's packing."""
    own, peer = instance.ours(), None if instance.rotate else instance.peer()
    if instance.gain(own["lower_bound"]) < 0 or (peer and peer[0] < own["lower_bound"]):
        raise RuntimeError(f"{instance.name}: the bound is {own['lower_bound']}, but see {peer}")
    ours = [own["objective"], own["lower_bound"], own["status"] == "optimal"]
    return [instance.best_known or 0, *ours, *(peer or ())]


def run() -> None:
    """One row without rotation, and one with it but without the peer."""
    titles = ("best known", "sheets", "lower bound", "proved")
    header("rotation", *titles, "PackingSolver sheets", "PackingSolver proved")
    for rotate in (False, True):
        totals = zip(*map(solve, instances("classes", rotate)), strict=True)
        cells = [f"{sum(column):,}" for column in totals]
        row("yes" if rotate else "no", *cells, *[None] * (6 - len(cells)))
    print(f"\n{SECONDS} s and {THREADS} threads each. No bound is above a published packing.")
