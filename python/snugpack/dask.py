"""Runs one search on a Dask cluster. It needs `pip install snugpack[dask]`.

The driver cuts work units as workers fall free, so each new unit carries the latest bounds. Dask
places them, and runs again any that a lost worker had.
"""

import contextlib
import logging
import os
import tempfile
import time
import uuid
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

try:
    import distributed
except ImportError as error:
    raise ImportError("snugpack.dask needs Dask: pip install 'snugpack[dask]'") from error

from ._library import lib
from ._problem import InputError, Rects, Settings
from ._result import Interrupted, Progress, Result, Solution, Stop
from ._solver import Solver
from ._unit import Report, result_after, work

__all__ = ["pack"]

POLL_SECONDS = 0.1
SAVE_SECONDS = 10.0
# The driver's own work between two looks at the workers and the stop conditions.
SPLIT_SECONDS = 1.0
# A unit comes back, to be cut smaller, after this many times its expected length.
PATIENCE = 4
LEAST_SECONDS = 1.0


def pack(
    rects: Rects,
    client: Any = None,
    *,
    checkpoint_file: str | os.PathLike[str] | None = None,
    unit_seconds: float | None = None,
    on_solution: Callable[[Solution], object] | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """As `snugpack.pack`, on the workers of a `distributed.Client`.

    With no client it starts a `LocalCluster` on loopback, with one process for each of `threads`,
    or for each core. Every worker needs the same build of snugpack.

    The search is saved to `checkpoint_file` every ten seconds and when it ends, and goes on from
    that file if it exists. `unit_seconds` is the length of a work unit, which by default grows from
    half a second with the time spent.
    """
    if unit_seconds is not None and not unit_seconds > 0:
        raise InputError(f"unit_seconds is {unit_seconds}, but must be positive")
    file = None if checkpoint_file is None else Path(checkpoint_file)
    driver = _Driver(rects, settings, file, unit_seconds, on_solution, on_progress)
    with contextlib.ExitStack() as stack:
        if client is None:
            cluster = distributed.LocalCluster(
                n_workers=settings.get("threads") or os.cpu_count(),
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
        return driver.close(client, stop)


class _Driver:
    """Owns the whole search: it splits, merges and saves."""

    def __init__(
        self,
        rects: Rects,
        settings: Settings,
        file: Path | None,
        unit_seconds: float | None,
        on_solution: Callable[[Solution], object] | None,
        on_progress: Callable[[Progress], object] | None,
    ) -> None:
        self.start = self.last_save = time.monotonic()
        self.settings, self.file, self.unit_seconds = settings, file, unit_seconds
        self.on_solution, self.on_progress = on_solution, on_progress
        self.lists = settings.get("enumerate") == "packings"
        self.stop_name = f"snugpack-stop-{uuid.uuid4()}"
        self.running: dict[Any, bytes] = {}
        self.is_dismissed = False
        self.shown: Solution | None = None
        self.solver = Solver(rects, settings)
        if file is not None and file.exists():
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
            has_news = self.collect(POLL_SECONDS)
            self.show_progress()
            if time.monotonic() >= self.last_save + SAVE_SECONDS:
                self.save()
        return stop

    def submit(self, client: Any) -> None:
        """Keeps one unit running on each of the cluster's threads, and a few waiting."""
        threads = max(1, sum(client.nthreads().values()))
        wanted = max(0, threads + max(1, threads // 4) - len(self.running))
        seconds = self.unit_seconds or max(0.5, self.elapsed() / 100)
        # A stop in the middle of a split loses its units, so the limit grows with them.
        limit = max(SPLIT_SECONDS, seconds * wanted / 10)
        self.solver.call(lib.snugpack_set_time_limit, limit)
        keeps = self.lists and self.on_solution is not None
        memory = self.settings.get("memory_limit")
        for unit in self.solver.split(wanted, seconds):
            job = (unit, max(PATIENCE * seconds, LEAST_SECONDS), memory, self.stop_name, keeps)
            self.running[client.submit(work, *job, pure=False, retries=3)] = unit
        self.solver.call(lib.snugpack_set_time_limit, float("inf"))
        self.result = self.solver.read_result()

    def collect(self, seconds: float) -> bool:
        """Waits this long at most for results, and returns whether any came."""
        if self.running:
            with contextlib.suppress(TimeoutError):
                distributed.wait(list(self.running), seconds, "FIRST_COMPLETED")
        done = [future for future in self.running if future.done()]
        for future in done:
            unit = self.running.pop(future)
            report: Report = future.result()
            future.release()
            heard = 0
            while heard < len(report.packings) and not self.is_dismissed:
                self.tell(self.on_solution, self.solver.with_ids(report.packings[heard]))
                heard += 1
            if heard == len(report.packings):
                self.solver.merge(report.result)
            elif heard:
                self.solver.merge(result_after(unit, heard))
        return bool(done)

    def tell(self, callback: Callable[[Any], object] | None, event: object) -> None:
        if callback is not None and not self.is_dismissed:
            self.is_dismissed = callback(event) is True

    def show_progress(self) -> None:
        best, objective, bound = self.result.best, self.result.objective, self.result.lower_bound
        improved = best is not None and (self.shown is None or best.area < self.shown.area)
        self.shown = best
        gap = float(1 - bound / objective) if objective and bound is not None else 1.0
        stats = replace(self.result.stats, seconds=self.elapsed())
        self.tell(self.on_progress, Progress(best, improved, objective, bound, gap, stats))

    def save(self) -> None:
        """Replaces the file in one step, so that it is whole at every moment."""
        self.last_save = time.monotonic()
        if self.file is None:
            return
        with tempfile.TemporaryDirectory(prefix=".snugpack-", dir=self.file.parent) as folder:
            with open(Path(folder) / "next", "wb") as successor:
                successor.write(self.solver.save())
                successor.flush()
                os.fsync(successor.fileno())
            os.replace(successor.name, self.file)

    def stop_workers(self, client: Any) -> None:
        if self.running and client.status == "running":
            distributed.Event(self.stop_name, client).set()

    def close(self, client: Any, stop: Stop) -> Result:
        """Keeps what the running units have done so far, saves, and reports the answers."""
        self.stop_workers(client)
        deadline = time.monotonic() + 2.0
        while self.running and time.monotonic() < deadline:
            self.collect(POLL_SECONDS)
        client.cancel(list(self.running))
        result = self.give_up_units()
        self.save()
        if not self.lists and (result.status == "optimal" or stop == "complete"):
            for solution in result.solutions:
                self.tell(self.on_solution, solution)
        return replace(result, stop=stop, stats=replace(result.stats, seconds=self.elapsed()))
