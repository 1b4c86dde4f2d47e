"""What a Dask worker runs: one work unit."""

import itertools
import time
from dataclasses import dataclass

from distributed import Event

from ._result import Progress, Solution
from ._search import pack

# A unit that lists packings comes back after this many, so that memory stays bounded.
MOST_PACKINGS = 10_000
POLL_SECONDS = 0.25


@dataclass(frozen=True, slots=True)
class Report:
    """A unit's result, and the packings that it listed."""

    result: bytes
    packings: list[Solution]


def work(
    unit: bytes, seconds: float, memory: int | None, stop_name: str, keeps_packings: bool
) -> Report:
    """Works for `seconds` at most, or until the Dask event `stop_name` is set."""
    stop, packings = Event(stop_name), []
    last_poll = time.monotonic()

    def is_stopped(_progress: Progress) -> bool:
        nonlocal last_poll
        if time.monotonic() < last_poll + POLL_SECONDS:
            return False
        last_poll = time.monotonic()
        return bool(stop.is_set())

    def is_full(packing: Solution) -> bool:
        packings.append(packing)
        return len(packings) >= MOST_PACKINGS

    on_solution = is_full if keeps_packings else None
    result = pack(
        [],
        checkpoint=unit,
        time_limit=seconds,
        memory_limit=memory,
        on_progress=is_stopped,
        on_solution=on_solution,
    )
    if result.stop == "memory_limit":
        raise MemoryError("a work unit has too little memory to go on")
    # A unit has a detail only if this build cannot read its work. It would go out again for ever.
    if result.detail:
        raise RuntimeError(
            "a Dask worker runs another build of snugpack than the driver: "
            "install the same one on every machine"
        )
    return Report(result.checkpoint, packings)


def result_after(unit: bytes, count: int) -> bytes:
    """The result of a unit that stops at its first `count` packings, which come in one order."""
    heard = itertools.count(1)
    return pack([], checkpoint=unit, on_solution=lambda _: next(heard) == count).checkpoint
