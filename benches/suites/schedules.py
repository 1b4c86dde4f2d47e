"""200 generated schedules with windows and precedence, against CP-SAT."""

import random
import statistics
from dataclasses import dataclass, replace

from .. import cpsat
from ..cpsat import Answer, Job
from ..harness import header, row, snugpack

COUNT = 200
SECONDS = 10
THREADS = 2


@dataclass(frozen=True)
class Schedule:
    """One generated instance."""

    jobs: list[Job]
    capacity: int
    contiguous: bool

    def csv(self) -> str:
        """The input of `snugpack schedule`."""
        lines = ["id,duration,demand,release,deadline,after"]
        for index, job in enumerate(self.jobs):
            after = " ".join(f"j{earlier}" for earlier in job.after)
            window = f"{job.release},{job.deadline or ''}"
            lines.append(f"j{index},{job.duration},{job.demand},{window},{after}")
        return "\n".join(lines) + "\n"


def generate(seed: int) -> Schedule:
    """Draws the size, the load, the density of precedence and the tightness of the windows.

    No schedule is planted, so some instances are infeasible.
    """
    rng = random.Random(seed)
    count = rng.randint(10, 30)
    capacity = rng.choice([6, 10, 16, 32])
    longest = rng.choice([10, 10, 20, 100])
    tallest = round(capacity * rng.choice([0.4, 0.6, 0.8]))
    predecessors = rng.choice([0.5, 1, 2, 3])
    released, due = rng.choice([0.2, 0.5, 0.9]), rng.choice([0.2, 0.5, 0.9])
    slack = rng.choice([0.3, 0.5, 0.8])

    jobs = []
    for index in range(count):
        after = tuple(i for i in range(index) if rng.random() < 2 * predecessors / count)
        jobs.append(Job(rng.randint(1, longest), rng.randint(1, tallest), after=after))
    span = sum(job.duration * job.demand for job in jobs) / capacity
    ends: list[int] = []
    for index, job in enumerate(jobs):
        # Later jobs arrive, and are due, later on the whole.
        turn = span * index / count
        release = round(rng.uniform(0, turn)) if rng.random() < released else 0
        ends.append(max([release, *(ends[i] for i in job.after)]) + job.duration)
        deadline = round(max(ends[-1], turn) + span * slack * rng.uniform(0.3, 1))
        jobs[index] = replace(
            job, release=release, deadline=deadline if rng.random() < due else None
        )
    return Schedule(jobs, capacity, contiguous=seed % 2 == 1)


def ours(schedule: Schedule, seconds: float = SECONDS, threads: int = THREADS) -> Answer:
    """Snugpack's answer. As for CP-SAT, the time is that of the solve alone."""
    mode = ["--contiguous"] if schedule.contiguous else []
    limits = ["--time-limit", seconds, "--threads", threads]
    command = ["schedule", "-", "--capacity", schedule.capacity, *mode, *limits]
    return Answer.of(snugpack(*command, stdin=schedule.csv()).json)


def report(name: str, pairs: list[tuple[Answer, Answer]]) -> None:
    """One row. A run that proves nothing counts with the time that it was given."""
    mine, theirs = zip(*pairs, strict=True)
    totals = [sum(answer.seconds for answer in side) for side in (mine, theirs)]
    ratios = [peer.seconds / max(own.seconds, 1e-6) for own, peer in pairs]
    row(
        name,
        len(pairs),
        sum(any(answer.proved and answer.best is None for answer in pair) for pair in pairs),
        *(sum(answer.proved for answer in side) for side in (mine, theirs)),
        *totals,
        totals[1] / totals[0],
        statistics.median(ratios),
    )


def run() -> None:
    """Prints the table, and fails if any two answers contradict each other."""
    results: dict[bool, list[tuple[Answer, Answer]]] = {False: [], True: []}
    for seed in range(COUNT):
        case = generate(seed)
        peer = cpsat.schedule(case.jobs, case.capacity, case.contiguous, SECONDS, THREADS)
        own = ours(case)
        if own.refutes(peer) or peer.refutes(own):
            raise RuntimeError(f"schedule {seed}: snugpack has {own}, but CP-SAT has {peer}")
        results[case.contiguous].append((own, peer))
    header(
        "mode",
        "schedules",
        "infeasible",
        "proved",
        "CP-SAT proved",
        "seconds",
        "CP-SAT seconds",
        "ratio of totals",
        "median ratio",
    )
    report("cumulative", results[False])
    report("contiguous", results[True])
    report("all", results[False] + results[True])
    print(f"\n{SECONDS} s and {THREADS} threads each. No makespan or verdict is contradicted.")
