"""Models for OR-Tools CP-SAT, a peer. Times are those of the solve alone."""

import importlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .harness import Skipped

Sizes = Sequence[tuple[int, int]]


@dataclass(frozen=True)
class Job:
    """A job. `after` holds the indices of those it waits for, and `further` its other demands."""

    duration: int
    demand: int
    release: int = 0
    deadline: int | None = None
    after: tuple[int, ...] = ()
    further: tuple[int, ...] = ()


@dataclass(frozen=True)
class Answer:
    """The best value found, if any, and a proved bound on it. `proved` covers infeasibility."""

    best: int | None
    bound: int
    proved: bool
    seconds: float

    @classmethod
    def of(cls, result: Any) -> "Answer":
        """Snugpack's result in the same form."""
        is_proved = result["status"] in ("optimal", "infeasible")
        seconds = float(result["stats"]["seconds"])
        return cls(result["objective"], result["lower_bound"] or 0, is_proved, seconds)

    def refutes(self, other: "Answer") -> bool:
        """Whether `other` has a solution that this answer rules out."""
        if other.best is None:
            return False
        if self.proved:
            return self.best is None or other.best < self.best
        return other.best < self.bound


def _cp_model() -> Any:
    try:
        return importlib.import_module("ortools.sat.python.cp_model")
    except ImportError as error:
        raise Skipped("the Python package ortools is not installed") from error


def new_model() -> Any:
    """An empty model."""
    return _cp_model().CpModel()


def _intervals(model: Any, lengths: Sequence[int], limit: int) -> list[Any]:
    starts = [model.new_int_var(0, max(0, limit - length), "") for length in lengths]
    pairs = zip(starts, lengths, strict=True)
    return [model.new_fixed_size_interval_var(start, length, "") for start, length in pairs]


def _place(model: Any, sizes: Sizes, width: Any, height: Any, most: tuple[int, int]) -> list[Any]:
    """Keeps the rectangles apart within sides that may be variables. Returns the x intervals."""
    widths, heights = [w for w, _ in sizes], [h for _, h in sizes]
    xs, ys = _intervals(model, widths, most[0]), _intervals(model, heights, most[1])
    for x, y in zip(xs, ys, strict=True):
        model.add(x.end_expr() <= width)
        model.add(y.end_expr() <= height)
    model.add_no_overlap_2d(xs, ys)
    model.add_cumulative(xs, heights, height)
    model.add_cumulative(ys, widths, width)
    return xs


def solve(model: Any, seconds: float, workers: int) -> Answer:
    """Solves a model within these limits."""
    cp_model = _cp_model()
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Answer(
        best=round(solver.objective_value) if found else None,
        bound=round(solver.best_objective_bound) if found else 0,
        proved=status in (cp_model.OPTIMAL, cp_model.INFEASIBLE),
        seconds=solver.wall_time,
    )


def fits(
    sizes: Sizes, width: int, height: int, seconds: float, workers: int
) -> tuple[bool | None, float]:
    """Whether the rectangles fit without rotation (`None` if undecided), and the time taken."""
    model = new_model()
    _place(model, sizes, width, height, (width, height))
    answer = solve(model, seconds, workers)
    return (answer.best is not None if answer.proved else None), answer.seconds


def strip(sizes: Sizes, width: int, seconds: float, workers: int) -> tuple[int | None, bool, float]:
    """The least height found without rotation, whether it is proved, and the time taken."""
    model = new_model()
    stacked = sum(h for _, h in sizes)
    by_area = -(-sum(w * h for w, h in sizes) // width)
    height = model.new_int_var(min(by_area, stacked), stacked, "")
    _place(model, sizes, width, height, (width, stacked))
    model.minimize(height)
    answer = solve(model, seconds, workers)
    return answer.best, answer.proved, answer.seconds


def schedule(
    jobs: Sequence[Job],
    capacity: int,
    contiguous: bool,
    seconds: float,
    workers: int,
    *,
    further: Sequence[int] = (),
    wait: bool = False,
) -> Answer:
    """The least makespan, or with `wait` the least total waiting. `further` has more capacities."""
    model = new_model()
    sizes = [(job.duration, job.demand) for job in jobs]
    horizon = max(job.release for job in jobs) + sum(job.duration for job in jobs)
    by_energy = -(-sum(w * h for w, h in sizes) // capacity)
    makespan = model.new_int_var(min(by_energy, horizon), horizon, "")
    if contiguous:
        runs = _place(model, sizes, horizon if wait else makespan, capacity, (horizon, capacity))
    else:
        runs = _intervals(model, [job.duration for job in jobs], horizon)
        model.add_cumulative(runs, [job.demand for job in jobs], capacity)
    for index, most in enumerate(further):
        model.add_cumulative(runs, [job.further[index] for job in jobs], most)
    for job, run in zip(jobs, runs, strict=True):
        model.add(run.start_expr() >= job.release)
        model.add(run.end_expr() <= makespan)
        if job.deadline is not None:
            model.add(run.end_expr() <= job.deadline)
        for earlier in job.after:
            model.add(run.start_expr() >= runs[earlier].end_expr())
    waits = (run.start_expr() - job.release for job, run in zip(jobs, runs, strict=True))
    model.minimize(sum(waits) if wait else makespan)
    return solve(model, seconds, workers)


def least_area(rectangles: Sequence[tuple[int, int, bool]], seconds: float, workers: int) -> Answer:
    """The least area of a box. The third value of a rectangle says whether it may rotate."""
    model = new_model()
    far = sum(max(w, h) for w, h, _ in rectangles)
    width, height = model.new_int_var(1, far, ""), model.new_int_var(1, far, "")
    area = model.new_int_var(sum(w * h for w, h, _ in rectangles), far * far, "")
    model.add_multiplication_equality(area, [width, height])
    xs, ys, widths, heights = [], [], [], []
    for w, h, turns in rectangles:
        x, y = model.new_int_var(0, far, ""), model.new_int_var(0, far, "")
        turned = model.new_bool_var("")
        ways = [(w, h, ~turned), (h, w, turned)] if turns else [(w, h, True)]
        for across, up, present in ways:
            xs.append(model.new_optional_fixed_size_interval_var(x, across, present, ""))
            ys.append(model.new_optional_fixed_size_interval_var(y, up, present, ""))
            model.add(x + across <= width).only_enforce_if(present)
            model.add(y + up <= height).only_enforce_if(present)
            widths.append(across)
            heights.append(up)
    model.add_no_overlap_2d(xs, ys)
    model.add_cumulative(xs, heights, height)
    model.add_cumulative(ys, widths, width)
    model.minimize(area)
    return solve(model, seconds, workers)
