"""Job, flexible and open shops, modes, time lags and tardiness, beside CP-SAT."""

import statistics

from ..cpsat import Answer
from ..harness import header, row
from ..shops import Shop, shops

SECONDS = 3
SETS = ("job-shop", "flexible-shop", "multi-mode", "open-shop", "time-lags", "tardiness")


def solve(shop: Shop) -> tuple[Answer, Answer]:
    """Both answers. It fails if ours contradicts the peer's or a published bound."""
    own, peer = shop.ours(SECONDS), shop.peer(SECONDS)
    if any(own.refutes(other) or other.refutes(own) for other in (peer, shop.published)):
        raise RuntimeError(f"{shop.name}: {own}, but {peer} and {shop.published}")
    return own, peer


def summary(answers: list[Answer], cases: list[Shop]) -> list[object]:
    """The proofs, the mean percentage above the best known, and the schedules that are missing."""
    pairs = [(it.best, case.published.best) for it, case in zip(answers, cases, strict=True)]
    known = [(own, best) for own, best in pairs if own is not None and best is not None]
    # Without the cap, the few cases whose least tardiness is near 0 would decide the mean.
    above = [min(100, 100 * (own - best) / max(best, 1)) for own, best in known]
    missing = sum(own is None and best is not None for own, best in pairs)
    return [sum(answer.proved for answer in answers), f"{statistics.mean(above):.2f}", missing]


def run() -> None:
    """One row for each half of each set."""
    titles = ("proved", "above best known, %", "no schedule")
    header("set", "half", "instances", *titles, *(f"CP-SAT {title}" for title in titles))
    for name in SETS:
        for first, half in enumerate(("tuned on", "held out")):
            cases = shops(name)[first::2]
            own, peer = zip(*map(solve, cases), strict=True)
            row(name, half, len(cases), *summary([*own], cases), *summary([*peer], cases))
    print(f"\n{SECONDS} s on one thread each. No published bound is contradicted.")
