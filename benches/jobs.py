"""The published sets of jobs: folders with an index and one file of items."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from . import cpsat
from .cpsat import Answer, Job
from .harness import data, rows, snugpack

THREADS = 2


@dataclass(frozen=True)
class Instance:
    """One instance, with the published bounds on its makespan."""

    name: str
    jobs: list[Job]
    capacities: list[int]
    lower_bound: int
    upper_bound: int | None

    def csv(self) -> str:
        """The input of `snugpack schedule`."""
        further = "".join(f",r{index}" for index in range(1, len(self.capacities)))
        lines = [f"id,duration,release,after,demand{further}"]
        for index, job in enumerate(self.jobs):
            after = " ".join(f"j{earlier}" for earlier in job.after)
            cells = (f"j{index}", job.duration, job.release, after, job.demand, *job.further)
            lines.append(",".join(map(str, cells)))
        return "\n".join(lines) + "\n"

    def question(self) -> tuple[list[object], str]:
        """The command that asks for the least makespan, and its input."""
        first, *further = self.capacities
        resources = [f"--resource=r{index}={most}" for index, most in enumerate(further, 1)]
        return ["schedule", "-", "--capacity", first, *resources], self.csv()

    def ours(self, seconds: float, *options: str) -> Answer:
        """Snugpack's answer. As for CP-SAT, the time is that of the solve alone."""
        command, text = self.question()
        limits = ("--time-limit", seconds, "--threads", THREADS)
        return Answer.of(snugpack(*command, *limits, *options, stdin=text).json)

    def peer(self, seconds: float, *, contiguous: bool = False, wait: bool = False) -> Answer:
        """CP-SAT's answer."""
        first, *further = self.capacities
        return cpsat.schedule(
            self.jobs, first, contiguous, seconds, THREADS, further=further, wait=wait
        )


def instances(folder: str) -> Iterator[Instance]:
    """The instances of a set, in the order of its index."""
    items = defaultdict(list)
    for item in rows(data(folder) / "items.csv"):
        items[item["instance"]].append(item)
    for entry in rows(data(folder) / "index.csv"):
        own, capacities = items[entry["instance"]], list(map(int, entry["capacities"].split()))
        index = {item["id"]: number for number, item in enumerate(own)}
        jobs = []
        for item in own:
            demands = [int(cell or 0) for name, cell in item.items() if name.startswith("demand")]
            after = tuple(index[name] for name in item.get("after", "").split())
            release, further = int(item.get("release", 0)), tuple(demands[1 : len(capacities)])
            jobs.append(Job(int(item["duration"]), demands[0], release, None, after, further))
        upper = int(entry["upper_bound"]) if entry["upper_bound"] else None
        yield Instance(entry["instance"], jobs, capacities, int(entry["lower_bound"]), upper)
