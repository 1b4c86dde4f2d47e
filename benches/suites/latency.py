"""From a cancel on another thread to the return of `snugpack_solve`, through the C library."""

import math
import random
import threading
import time
from collections.abc import Iterator
from ctypes import c_int64, c_size_t, c_void_p

from .. import library
from ..harness import binary, header, row
from .fill import random_sizes

STOP_CANCELLED, ENUMERATE_PACKINGS, STRATEGY_PAPER = 2, 2, 1


class Solver(library.Handle):
    """A handle with two threads and a cancel token."""

    def __init__(self, sizes: list[tuple[int, int]], **settings: int) -> None:
        super().__init__(library.beside(binary()), sizes, False, **{"threads": 2, **settings})
        self.library.snugpack_cancel_token_new.restype = c_void_p
        self.token = c_void_p(self.library.snugpack_cancel_token_new())
        self.call("set_cancel_token", self.token)

    def with_starts(self, constraint: str, count: int, latest: int) -> "Solver":
        """Gives each rectangle a seeded `release` or `x`."""
        rng = random.Random(count)
        for index in range(count):
            self.call(f"set_rect_{constraint}", c_size_t(index), c_int64(rng.randrange(latest)))
        return self

    def delay(self, wait: float) -> float | None:
        """The milliseconds after a cancel at `wait` seconds. `None` if the solve ended first."""
        cancelled_at = []

        def cancel() -> None:
            cancelled_at.append(time.perf_counter())
            self.library.snugpack_cancel_token_cancel(self.token)

        self.library.snugpack_cancel_token_reset(self.token)
        timer = threading.Timer(wait, cancel)
        timer.start()
        self.call("solve", None, None)
        end = time.perf_counter()
        timer.cancel()
        timer.join()
        is_cancelled = self.library.snugpack_solver_stop_reason(self.handle) == STOP_CANCELLED
        return 1000 * (end - cancelled_at[0]) if is_cancelled else None

    def free(self) -> None:
        super().free()
        self.library.snugpack_cancel_token_free(self.token)


def cases() -> Iterator[tuple[str, Solver, float, int]]:
    """A name, the solver, the longest wait, and the number of runs."""
    squares, unit = [(side, side) for side in range(1, 33)], math.lcm(*range(1, 22))
    fine = [(unit // side, unit // (side + 1)) for side in range(1, 21)]
    yield "squares 32", Solver(squares), 1, 50
    yield "squares 32, paper", Solver(squares, strategy=STRATEGY_PAPER), 0.2, 30
    yield "high-precision 20", Solver(fine), 0.4, 30
    yield "high-precision 20, paper", Solver(fine, strategy=STRATEGY_PAPER), 0.3, 30
    row_of_bars = [(width, 1) for width in range(1, 16)]
    yield "listing packings", Solver(row_of_bars, height=1, enumerate=ENUMERATE_PACKINGS), 0.1, 30
    for count, longest, runs in ((200, 0.3, 30), (10**4, 0.5, 30), (10**5, 1, 30), (10**6, 6, 30)):
        yield f"{count:,} rectangles", Solver(random_sizes(count)), longest, runs
    for count in (100, 10_000):
        for mode, is_cumulative in (("cumulative", True), ("contiguous", False)):
            jobs = Solver(random_sizes(count), height=2500, cumulative=is_cumulative)
            yield f"{count:,} jobs, {mode}", jobs.with_starts("release", count, 30 * count), 0.4, 20
    for count in (300, 100_000):
        buffers = Solver(random_sizes(count), width=10 * count + 1000)
        yield f"{count:,} buffers", buffers.with_starts("x", count, 10 * count), 0.6, 20


def report(name: str, delays: list[float]) -> None:
    delays = sorted(delays)
    ranks = (math.ceil(share * len(delays)) - 1 for share in (0.5, 0.99, 1))
    row(name, len(delays), *(delays[rank] if delays else None for rank in ranks))


def run() -> None:
    """Waits are drawn at random, with more of them early, where the phases are short."""
    rng, everything = random.Random(0), []
    header("instance", "cancels", "median ms", "99th percentile ms", "worst ms")
    for name, solver, longest, runs in cases():
        tries = (solver.delay(longest * rng.random() ** 2) for _ in range(runs))
        delays = [delay for delay in tries if delay is not None]
        solver.free()
        report(name, delays)
        everything += delays
    report("all", everything)
