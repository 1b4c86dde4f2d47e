"""Reads a hint from the shapes in which callers keep a plan, and matches it to the rectangles."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import Any, NamedTuple

from ._input import frame_records, records
from ._problem import InputError
from ._result import Placement, Result, Solution
from ._values import is_missing, plain


class Position(NamedTuple):
    """Where one rectangle should lie, in the caller's own values."""

    x: Any
    y: Any = None
    rotated: Any = None
    mode: Any = None
    machine: Any = None
    pool: Any = None


def match_hint(hint: Any, ids: list[Any], stacklevel: int) -> Iterator[tuple[int, Position]]:
    """Each hinted index with its position. Those that share an id, or have none, match in order."""
    wanted: dict[str | None, list[Position]] = {}
    for name, position in _entries(hint):
        wanted.setdefault(_key(name), []).append(position)
    indices: dict[str | None, list[int]] = {}
    for index, name in enumerate(ids):
        indices.setdefault(_key(name), []).append(index)
    if wanted.keys() == {None} and len(wanted[None]) == len(ids):
        # With a position for every rectangle, the order says which is whose.
        indices = {None: list(range(len(ids)))}
    placed, count = len(wanted.get(None, [])), len(indices.get(None, []))
    if placed not in (0, count):
        raise InputError(f"the hint has {placed} positions with no id, for {count} such rectangles")
    if not wanted:
        warnings.warn("the hint holds no placement", stacklevel=stacklevel + 1)
    elif wanted.keys().isdisjoint(indices):
        raise InputError(f"the hint is for other rectangles, such as {next(iter(wanted))!r}")
    if any(len(positions) > len(indices.get(key, [])) for key, positions in wanted.items()):
        # The text never changes, so Python shows it only once to a scheduler's loop.
        message = "the hint also places rectangles that are not in the problem, which are left out"
        warnings.warn(message, stacklevel=stacklevel + 1)
    for key, positions in wanted.items():
        pairs = zip(indices.get(key, []), positions, strict=False)
        yield from ((index, at) for index, at in pairs if not is_missing(at.x))


def _key(name: Any) -> str | None:
    """Ids match as text, which is what they may have become in `to_dict`."""
    return None if is_missing(name) else str(plain(name))


def _entries(hint: Any) -> Iterable[tuple[Any, Position]]:
    """Each id, or `None`, with its position."""
    if isinstance(hint, Result):
        return _entries(hint.solutions[0] if hint.solutions else ())
    if isinstance(hint, Solution):
        if hint.patterns:
            raise InputError("the hint is in patterns, which give no place to each copy")
        if not (skipped := [row for row in hint.left_out if isinstance(row, int)]):
            return _entries(hint.placements)
        # Rectangles with no id match in order, so those that were left out keep their turns.
        rows = [(getattr(at, "row", 0), _entry(at)) for at in hint.placements]
        rows += [(row, (None, Position(None))) for row in skipped]
        return (entry for _, entry in sorted(rows, key=lambda pair: pair[0]))
    if hasattr(hint, "columns"):
        return (_entry(record, name) for name, record in frame_records(hint))
    if isinstance(hint, Mapping):
        if "solutions" in hint and "status" in hint:
            return _entries(next(iter(hint["solutions"]), ()))
        if "placements" in hint and "width" in hint:
            return _entries(hint["placements"])
        if "id" in hint and "x" in hint:
            return map(_entry, records(hint))
    if hasattr(hint, "items"):
        return ((name, _entry(item)[1]) for name, item in hint.items())
    if isinstance(hint, str | bytes | bytearray | Set) or not isinstance(hint, Iterable):
        raise TypeError(f"the hint is {hint!r}, not a result, placements or a dict of positions")
    return map(_entry, hint)


def _entry(item: Any, name: Any = None) -> tuple[Any, Position]:
    """Reads a placement, a dict like one, an (x, y) or (x, y, rotated), or an x alone."""
    if isinstance(item, Placement):
        return item.id, Position(*(getattr(item, name, None) for name in Position._fields))
    if hasattr(item, "_asdict"):
        item = item._asdict()
    if hasattr(item, "keys"):
        cells = dict(item)
        if "x" not in cells:
            raise InputError(f"the hint has {cells!r}, which has no x")
        return cells.get("id", name), Position(*map(cells.get, Position._fields))
    is_single = isinstance(item, str | bytes) or getattr(item, "shape", None) == ()
    values = [item] if is_single or not isinstance(item, Iterable) else list(item)
    if isinstance(item, Set | bytearray) or not 1 <= len(values) <= 3:
        raise TypeError(f"the hint has {item!r}, not an x, (x, y) or (x, y, rotated)")
    return name, Position(*values)
