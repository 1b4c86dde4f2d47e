"""Runs a solve on a thread of its own, so that the caller's thread stays free for signals.

The solve waits in each callback until the caller has dealt with the event. Memory thus stays
bounded, and all user code runs on the caller's thread.
"""

import atexit
import contextlib
import queue
import threading
import time
import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

from ._library import CallbacksDenied, callback, ffi, lib
from ._result import Progress, Result, Solution
from ._solver import Solver

POLL_SECONDS = 0.01
# A search with no limit warns once its caller has waited this long for it.
WARNING_SECONDS = 3.0

Event: TypeAlias = Solution | Progress | bytes
"""An answer, a report, or a checkpoint."""


def warn_of_long_search(gap: float, stacklevel: int) -> None:
    """`stacklevel` counts from the caller. A gap of 1 means that none is known."""
    state = f"the gap to the proved bound is {gap:.2%}" if gap < 1 else "no gap is known yet"
    warnings.warn(
        f"snugpack is still searching, and {state}. A proof can take longer than you can wait. "
        "Press Ctrl-C to stop, or give `time_limit` in seconds to get the best packing so far. "
        "`time_limit=math.inf` waits with no warning.",
        RuntimeWarning,
        stacklevel + 1,
    )


class Run:
    """One solve. It starts at the first `next_event`, and must be closed."""

    def __init__(
        self,
        solver: Solver,
        cancel: threading.Event | None,
        *,
        solutions: bool,
        progress: bool,
        warns: bool,
        checkpoint_interval: float | None = None,
    ) -> None:
        self.result: Result | None = None
        self._solver = solver
        self._cancel = cancel
        self._checkpoint_interval = checkpoint_interval
        self._warns = warns
        self._gap = 1.0
        self._token = ffi.gc(lib.snugpack_cancel_token_new(), lib.snugpack_cancel_token_free)
        solver.call(lib.snugpack_set_cancel_token, self._token)
        self._events = queue.SimpleQueue[Event | BaseException | None]()
        self._replies = queue.SimpleQueue[None]()
        self._owes_reply = self._is_stopping = self._is_over = False
        self._thread = threading.Thread(
            target=self._work, args=(solutions, progress), name="snugpack", daemon=True
        )

    def next_event(self) -> Event | None:
        """Lets the solve go on, and waits for it. `None` means that it has ended."""
        start = time.monotonic()
        while not self._is_over:
            if self._cancel is not None and self._cancel.is_set():
                lib.snugpack_cancel_token_cancel(self._token)
            if self._thread.ident is None:
                _open_runs.add(self)
                self._thread.start()
            if self._owes_reply:
                self._owes_reply = False
                self._replies.put(None)
            if self._warns and time.monotonic() >= start + WARNING_SECONDS:
                self._warns = False
                warn_of_long_search(self._gap, stacklevel=3)
            with contextlib.suppress(queue.Empty):
                event = self._events.get(timeout=POLL_SECONDS)
                if isinstance(event, Solution | Progress | bytes):
                    self._owes_reply = True
                    return event
                self.close()
                if event is not None:
                    raise event
        return None

    def stop(self) -> None:
        """Makes the callback that is waiting ask the solve to stop, and drops later events."""
        self._is_stopping = True
        self._replies.put(None)

    def close(self) -> None:
        """Cancels the solve if it still runs, and waits for it."""
        lib.snugpack_cancel_token_cancel(self._token)
        self.stop()
        self._is_over = True
        # The garbage collector may close a run from the run's own thread.
        if self._thread.is_alive() and self._thread is not threading.current_thread():
            self._thread.join()
        _open_runs.discard(self)

    def _relay(self, kind: str, read: Callable[..., Event]) -> Any:
        def relay(*lent_and_user_data: Any) -> bool:
            if not self._is_stopping:
                self._events.put(read(*lent_and_user_data[:-1]))
                self._replies.get()
            # Once the token is set, that is the reason to stop.
            return self._is_stopping and not lib.snugpack_cancel_token_is_cancelled(self._token)

        def report(_kind: type, error: BaseException, _traceback: object) -> None:
            self._events.put(error)

        return callback(kind, relay, report)

    def _gap_watcher(self) -> Any:
        """A progress callback that only notes the gap for the warning, if one is needed."""

        def note(progress: Any, _user_data: Any) -> int:
            self._gap = lib.snugpack_progress_gap(progress)
            return 0

        # The caller asked for no callback, so the solve must not fail for want of one.
        with contextlib.suppress(CallbacksDenied):
            if self._warns:
                return callback("progress", note)
        return ffi.NULL

    def _work(self, solutions: bool, progress: bool) -> None:
        solver = self._solver
        try:
            on_solution = self._relay("solution", solver.read_solution) if solutions else ffi.NULL
            on_progress = (
                self._relay("progress", solver.read_progress) if progress else self._gap_watcher()
            )
            solver.call(lib.snugpack_set_progress_callback, on_progress, ffi.NULL)
            if (interval := self._checkpoint_interval) is not None:
                on_bytes = self._relay("checkpoint", lambda *span: bytes(ffi.buffer(*span)))
                solver.call(lib.snugpack_set_checkpoint_callback, interval, on_bytes, ffi.NULL)
            solver.call(lib.snugpack_solve, on_solution, ffi.NULL)
            self.result = solver.read_result()
            self._events.put(None)
        except BaseException as error:
            self._events.put(error)


_open_runs: set[Run] = set()


@atexit.register
def _close_open_runs() -> None:
    """A thread that is still in the library while Python shuts down would crash it."""
    for run in list(_open_runs):
        run.close()
