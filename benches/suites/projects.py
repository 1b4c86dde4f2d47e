"""Least makespan on several resources: PSPLIB and the set `pack`, beside CP-SAT."""

import statistics

from ..cpsat import Answer
from ..harness import header, row
from ..jobs import THREADS, Instance, instances

SECONDS = {
    "psplib-j30": 10,
    "psplib-j60": 3,
    "psplib-j90": 3,
    "psplib-j120": 3,
    "pack": 3,
}


def solve(instance: Instance, seconds: float) -> tuple[Answer, Answer]:
    """Both answers. It fails if ours contradicts the peer's or a published bound."""
    own, peer = instance.ours(seconds), instance.peer(seconds)
    published = Answer(instance.upper_bound, instance.lower_bound, False, 0)
    if any(own.refutes(other) or other.refutes(own) for other in (peer, published)):
        raise RuntimeError(f"{instance.name}: {own}, but {peer} and {published}")
    return own, peer


def excess(answer: Answer, instance: Instance) -> float:
    """The percentage by which the answer lies above the best known."""
    if answer.best is None or instance.upper_bound is None:
        raise RuntimeError(f"{instance.name} has no schedule to compare")
    return 100 * (answer.best / instance.upper_bound - 1)


def run() -> None:
    """One row for each set."""
    titles = ("proved", "above best known, %", "s")
    header("set", "instances", "limit s", *titles, *(f"CP-SAT {title}" for title in titles))
    for name, seconds in SECONDS.items():
        cases = list(instances(name))
        cells = list[object]()
        for answers in zip(*(solve(case, seconds) for case in cases), strict=True):
            cells += [
                sum(answer.proved for answer in answers),
                f"{statistics.mean(map(excess, answers, cases)):.2f}",
                sum(answer.seconds for answer in answers),
            ]
        row(name, len(cases), seconds, *cells)
    print(f"\n{THREADS} threads each. No published bound is contradicted.")
