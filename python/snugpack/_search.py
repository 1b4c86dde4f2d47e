"""The two ways to search: one call, or an iterator."""

import weakref
from collections.abc import Callable
from typing import Self, Unpack

from ._input import read_rows
from ._problem import Rects, Settings
from ._result import Interrupted, Progress, Result, Solution
from ._run import Run
from ._settings import CHECKPOINT_SECONDS, check_callbacks, is_limited, read_interval, read_settings
from ._solver import Solver
from ._values import asks_to_stop


def pack(
    rects: Rects,
    *,
    on_solution: Callable[[Solution], object] | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    on_checkpoint: Callable[[bytes], object] | None = None,
    checkpoint_interval: float = CHECKPOINT_SECONDS,
    **settings: Unpack[Settings],
) -> Result:
    """Packs `rects`, and returns what was found and proved.

    Each rectangle is a `Rect`, a `Job`, a `(width, height)` pair or a dict. `rects` may also be a
    data frame, an array, a dict of columns, or a dict of rectangles by id.

    With neither `width` nor `height` it finds every box of least area. With one it finds the least
    other side. With both it decides whether the rectangles fit, or with `select` finds the most
    valuable that do. With `sheets` it finds the cheapest sheets. `Settings` lists the rest.

    `on_solution` receives each proved answer. `on_progress` receives each better packing, and a
    report about ten times a second. `on_checkpoint` receives a checkpoint every
    `checkpoint_interval` seconds. All run on the calling thread. One that returns `True` stops the
    search, and an exception in one comes out of this call. With no callback and no limit, a search
    that lasts a few seconds gives one `RuntimeWarning`.

    Raises `InputError` for a problem that is refused, and `Interrupted` on Ctrl-C.
    """
    check_callbacks(on_solution=on_solution, on_progress=on_progress, on_checkpoint=on_checkpoint)
    settings, interval = read_settings(settings), read_interval(checkpoint_interval)
    has_callback = not (on_solution is None and on_progress is None and on_checkpoint is None)
    run = Run(
        Solver(read_rows(rects, settings), settings),
        settings.get("cancel"),
        solutions=on_solution is not None,
        progress=on_progress is not None,
        warns=not has_callback and not is_limited(settings),
        checkpoint_interval=None if on_checkpoint is None else interval,
    )
    try:
        while (event := run.next_event()) is not None:
            if isinstance(event, Solution):
                answer = on_solution(event) if on_solution is not None else None
            elif isinstance(event, bytes):
                answer = on_checkpoint(event) if on_checkpoint is not None else None
            else:
                answer = on_progress(event) if on_progress is not None else None
            if asks_to_stop(answer):
                run.stop()
    except KeyboardInterrupt:
        run.close()
        if run.result is None:
            raise
        raise Interrupted(run.result) from None
    finally:
        run.close()
    assert run.result is not None
    return run.result


class Search:
    """An iterator over proved answers. The search waits while the caller holds one.

    Leaving a `with` block, calling `close` or dropping the iterator cancels what remains.
    """

    def __init__(self, run: Run) -> None:
        self._run = run
        weakref.finalize(self, run.close)

    @property
    def result(self) -> Result | None:
        """How the search ended, or `None` until it has. Its `stop` tells if answers are missing."""
        return self._run.result

    def close(self) -> None:
        """Cancels the search, if it is still running."""
        self._run.close()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Solution:
        try:
            event = self._run.next_event()
        except BaseException:
            self.close()
            raise
        if isinstance(event, Solution):
            return event
        raise StopIteration

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def solutions(rects: Rects, **settings: Unpack[Settings]) -> Search:
    """Yields each proved answer as it is found. The problem and settings are those of `pack`."""
    settings = read_settings(settings)
    solver, cancel = Solver(read_rows(rects, settings), settings), settings.get("cancel")
    warns = not is_limited(settings)
    return Search(Run(solver, cancel, solutions=True, progress=False, warns=warns))
