"""Runs one search on a Dask cluster. It needs `pip install 'dask[distributed]'`.

The driver cuts work units as workers fall free, so each new unit carries the latest bounds. Dask
places them, and a unit whose worker is lost runs again.
"""

import contextlib
import logging
import os
import time
import uuid
from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Unpack

try:
    import distributed
    from dask.system import cpu_count
except ImportError as error:
    raise ImportError("snugpack.dask needs Dask: pip install 'dask[distributed]'") from error

from . import _run, _search
from ._files import replace_file
from ._input import Row, read_rows
from ._library import lib
from ._problem import InputError, Rects, Settings
from ._result import Interrupted, Progress, Result, Solution, Stop
from ._settings import CHECKPOINT_SECONDS, check_callbacks, is_limited, read_interval, read_settings
from ._solver import Solver
from ._unit import Report, result_after, work
from ._values import asks_to_stop, duration

__all__ = ["pack"]

POLL_SECONDS = 0.1
NAP_SECONDS = 0.002
# The driver's own work between two looks at the workers and the stop conditions.
SPLIT_SECONDS = 1.0
# A unit comes back, to be cut smaller, after this many times its expected length.
PATIENCE = 4
LEAST_SECONDS = 1.0
# Dask gives up on a unit after four lost workers, and the driver then submits it again. It does so
# only this often, because the unit itself may be what kills them.
MOST_SUBMISSIONS = 10


def pack(
    rects: Rects,
    client: Any = None,
    *,
    checkpoint_file: str | os.PathLike[str] | None = None,
    unit_seconds: float | None = None,
    on_solution: Callable[[Solution], object] | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    on_checkpoint: Callable[[bytes], object] | None = None,
    checkpoint_interval: float = CHECKPOINT_SECONDS,
    **settings: Unpack[Settings],
) -> Result:
    """As `snugpack.pack`, on the workers of a `distributed.Client`.

    With no client it starts a `LocalCluster` on loopback, with one process for each of `threads`,
    or for each core that this process may use. Every worker needs the same build of snugpack.

    The search is saved to `checkpoint_file` every `checkpoint_interval` seconds and when it ends.
    If that file exists, the search goes on from it, in place of `checkpoint`. `unit_seconds` is the
    length of a work unit, which by default grows from half a second with the time spent.
    """
    callbacks = _Callbacks(on_solution, on_progress, on_checkpoint)
    check_callbacks(**vars(callbacks))
    settings, interval = read_settings(settings), read_interval(checkpoint_interval)
    if unit_seconds is not None and (unit_seconds := duration(unit_seconds, "unit_seconds")) == 0:
        raise InputError("unit_seconds is 0, but must be positive")
    file = None if checkpoint_file is None else Path(checkpoint_file)
    driver = _Driver(read_rows(rects, settings), settings, file, interval, unit_seconds, callbacks)
    with contextlib.ExitStack() as stack:
        if client is None:
            cluster = distributed.LocalCluster(
                n_workers=settings.get("threads") or cpu_count(),
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address=None,
                silence_logs=logging.ERROR,
            )
            client = stack.enter_context(stack.enter_context(cluster).get_client())
        try:
            stop = driver.run(client)
        except KeyboardInterrupt:
            raise Interrupted(driver.close(client, "cancelled")) from None
        except BaseException:
            driver.save()
            driver.stop_workers(client)
            raise
        result = driver.close(client, stop)
    is_explained = result.status == "infeasible" and settings.get("explain") is True
    return driver.explain(result) if is_explained else result


@dataclass(frozen=True)
class _Callbacks:
    on_solution: Callable[[Solution], object] | None
    on_progress: Callable[[Progress], object] | None
    on_checkpoint: Callable[[bytes], object] | None


@dataclass(frozen=True)
class _Job:
    """A unit that is out, with the other arguments of `work`."""

    unit: bytes
    arguments: tuple[object, ...]
    submissions: int = 1


class _Driver:
    """Owns the whole search: it splits, merges and saves."""

    def __init__(
        self,
        rows: list[Row],
        settings: Settings,
        file: Path | None,
        save_seconds: float,
        unit_seconds: float | None,
        callbacks: _Callbacks,
    ) -> None:
        self.start = self.last_save = time.monotonic()
        self.settings, self.file, self.callbacks = settings, file, callbacks
        self.save_seconds, self.unit_seconds = save_seconds, unit_seconds
        self.warns = callbacks == _Callbacks(None, None, None) and not is_limited(settings)
        self.lists = settings.get("enumerate") == "packings"
        self.stop_name = f"snugpack-stop-{uuid.uuid4()}"
        self.running: dict[Any, _Job] = {}
        self.is_dismissed = False
        self.shown: Result | None = None
        # A split would explain with no regard to the limits, so that waits until the end.
        self.solver = Solver(rows, settings | {"explain": False}, stacklevel=3)
        if file is not None and file.exists():
            if not file.is_file():
                raise InputError(f"{file} is not a regular file")
            try:
                self.solver.restore(file.read_bytes())
            except InputError as error:
                raise InputError(f"{file}: {error}") from None
        self.solver.call(lib.snugpack_set_time_limit, float("inf"))
        self.solver.call(lib.snugpack_set_node_limit, 2**64 - 1)
        self.result = self.give_up_units()
        self.nodes_before = self.result.stats.nodes
        self.save()

    def give_up_units(self) -> Result:
        self.solver.split(0, 1.0)
        self.solver.call(lib.snugpack_recall_units)
        self.solver.split(0, 1.0)
        return self.solver.read_result()

    def elapsed(self) -> float:
        return time.monotonic() - self.start

    def reason_to_stop(self) -> Stop | None:
        cancel, seconds = self.settings.get("cancel"), self.settings.get("time_limit")
        nodes = self.settings.get("node_limit")
        if self.is_dismissed:
            return "callback"
        if self.result.stop == "complete":
            return "complete"
        if cancel is not None and cancel.is_set():
            return "cancelled"
        if seconds is not None and self.elapsed() >= seconds:
            return "time_limit"
        if nodes is not None and self.result.stats.nodes - self.nodes_before >= nodes:
            return "node_limit"
        return None

    def run(self, client: Any) -> Stop:
        has_news = True
        while (stop := self.reason_to_stop()) is None:
            if has_news or not self.running:
                self.submit(client)
            has_news = self.collect(client)
            self.show_progress()
            if time.monotonic() >= self.last_save + self.save_seconds:
                self.save()
                if self.callbacks.on_checkpoint is not None:
                    self.tell(self.callbacks.on_checkpoint, self.solver.save())
        return stop

    def submit(self, client: Any) -> None:
        """Keeps one unit running on each of the cluster's threads, and a few waiting."""
        threads = max(1, sum(client.nthreads().values()))
        wanted = max(0, threads + max(1, threads // 4) - len(self.running))
        seconds = self.unit_seconds or max(0.5, self.elapsed() / 100)
        # A stop in the middle of a split loses its units, so the limit grows with them.
        limit = max(SPLIT_SECONDS, seconds * wanted / 10)
        self.solver.call(lib.snugpack_set_time_limit, limit)
        keeps = self.lists and self.callbacks.on_solution is not None
        memory = self.settings.get("memory_limit")
        for unit in self.solver.split(wanted, seconds):
            arguments = max(PATIENCE * seconds, LEAST_SECONDS), memory, self.stop_name, keeps
            self.send(client, _Job(unit, arguments))
        self.solver.call(lib.snugpack_set_time_limit, float("inf"))
        self.result = self.solver.read_result()

    def send(self, client: Any, job: _Job) -> None:
        self.running[client.submit(work, job.unit, *job.arguments, pure=False, retries=3)] = job

    def collect(self, client: Any) -> bool:
        """Waits a moment for results, and returns whether any came."""
        # At each time-out, `distributed.wait` would leave a task behind for every future.
        deadline = time.monotonic() + POLL_SECONDS
        while not (done := [future for future in self.running if future.done()]):
            if not self.running or time.monotonic() >= deadline:
                break
            time.sleep(NAP_SECONDS)
        for future in done:
            job = self.running.pop(future)
            try:
                report: Report = future.result()
            except (distributed.KilledWorker, CancelledError) as error:
                if job.submissions == MOST_SUBMISSIONS:
                    error.add_note(f"snugpack submitted this work unit {job.submissions} times.")
                    raise
                self.send(client, replace(job, submissions=job.submissions + 1))
                continue
            future.release()
            heard = 0
            while heard < len(report.packings) and not self.is_dismissed:
                self.tell(self.callbacks.on_solution, self.solver.with_ids(report.packings[heard]))
                heard += 1
            if heard == len(report.packings):
                self.solver.merge(report.result)
            elif heard:
                self.solver.merge(result_after(job.unit, heard))
        return bool(done)

    def tell(self, callback: Callable[[Any], object] | None, event: object) -> None:
        if callback is not None and not self.is_dismissed:
            self.is_dismissed = asks_to_stop(callback(event))

    def show_progress(self) -> None:
        best, objective, bound = self.result.best, self.result.objective, self.result.lower_bound
        shown, self.shown = self.shown, self.result
        improved = best is not None and (
            shown is None or shown.best is None or objective != shown.objective
        )
        gap = float(1 - bound / objective) if objective and bound is not None else 1.0
        stats = replace(self.result.stats, seconds=self.elapsed())
        self.tell(
            self.callbacks.on_progress, Progress(best, improved, objective, bound, gap, stats)
        )
        if self.warns and self.elapsed() >= _run.WARNING_SECONDS:
            self.warns = False
            _run.warn_of_long_search(gap, stacklevel=4)

    def save(self) -> None:
        self.last_save = time.monotonic()
        if self.file is not None:
            replace_file(self.file, self.solver.save())

    def stop_workers(self, client: Any) -> None:
        if self.running and client.status == "running":
            distributed.Event(self.stop_name, client).set()

    def close(self, client: Any, stop: Stop) -> Result:
        """Keeps what the running units have done so far, saves, and reports the answers."""
        self.stop_workers(client)
        deadline = time.monotonic() + 2.0
        while self.running and time.monotonic() < deadline:
            self.collect(client)
        client.cancel(list(self.running))
        result = self.give_up_units()
        self.save()
        if not self.lists and (result.status == "optimal" or stop == "complete"):
            for solution in result.solutions:
                self.tell(self.callbacks.on_solution, solution)
        return replace(result, stop=stop, stats=replace(result.stats, seconds=self.elapsed()))

    def explain(self, result: Result) -> Result:
        """Finds the conflict of an infeasible result here, within what is left of the limits."""
        given = self.settings
        left = Settings(
            checkpoint=result.checkpoint,
            explain=True,
            strategy=given.get("strategy"),
            memory_limit=given.get("memory_limit"),
            cancel=given.get("cancel"),
        )
        if (seconds := given.get("time_limit")) is not None:
            left["time_limit"] = max(0.0, seconds - self.elapsed())
        if (nodes := given.get("node_limit")) is not None:
            left["node_limit"] = max(0, nodes - (result.stats.nodes - self.nodes_before))

        def with_conflict(found: Result) -> Result:
            # Stopped at once, it knows only that all the rectangles together are infeasible.
            indices = found.conflict or range(len(self.solver.ids))
            return replace(
                result,
                conflict=self.solver.references(map(int, indices)),
                conflict_minimal=found.conflict_minimal,
                stats=replace(result.stats, seconds=self.elapsed()),
            )

        try:
            found = _search.pack([], on_progress=self.callbacks.on_progress, **left)
        except Interrupted as interrupt:
            raise Interrupted(with_conflict(interrupt.result)) from None
        return with_conflict(found)
