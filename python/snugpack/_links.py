"""Resolves the precedences and links between rows into pairs of the solver's rectangles."""

import itertools
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from ._input import frame_records, records
from ._layout import word
from ._problem import InputError, Link, Rect, label
from ._values import fraction, is_missing, references, split_ids, split_lag

KINDS = ("FS", "SS", "FF", "SF")
HEADERS = {
    "from": "from_",
    "from_": "from_",
    "to": "to",
    "kind": "kind",
    "min": "min",
    "max": "max",
}

Key: TypeAlias = str | int
Lags: TypeAlias = tuple[int, tuple[int, int], tuple[int, int] | None]
"""The kind, the least lag and the greatest, as C takes them."""


def read_links(given: Any) -> list[Link]:
    """One `Link`, a collection of them, of tuples or of dicts, a dict of columns, or a frame."""
    if hasattr(given, "columns"):
        given = [record for _, record in frame_records(given)]
    elif isinstance(given, Mapping):
        given = records(given)
    elif isinstance(given, Link):
        given = [given]
    elif isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise TypeError(f'links is {given!r}, not a list such as [("pour", "strip", "FS", 2)]')
    return list(map(_as_link, given))


def _as_link(item: Any) -> Link:
    if isinstance(item, Link):
        return item
    if isinstance(item, Mapping):
        if unknown := [header for header in item if word(header) not in HEADERS]:
            raise InputError(
                f"a link has the column {unknown[0]!r}, not from, to, kind, min or max"
            )
        cells = {HEADERS[word(key)]: cell for key, cell in item.items() if not is_missing(cell)}
        if not {"from_", "to"} <= cells.keys():
            raise InputError(f"the link {dict(item)!r} needs both a from and a to")
        return Link(**cells)
    if isinstance(item, str | bytes) or not isinstance(item, Iterable):
        raise TypeError(f"a link is {item!r}, not a Link or (from, to[, kind[, min[, max]]])")
    return Link(*item)


def _lags(kind: Any, least: Any, most: Any, what: str) -> Lags:
    name = "FS" if is_missing(kind) else str(kind).strip().upper()
    if name not in KINDS:
        raise InputError(f"the kind of {what} is {kind!r}, not one of {list(KINDS)}")
    return (
        KINDS.index(name),
        (0, 1) if is_missing(least) else fraction(least, f"the least lag of {what}"),
        None if is_missing(most) else fraction(most, f"the greatest lag of {what}"),
    )


def ordered_pairs(
    rects: list[Rect], copies: list[range], blocks: Container[int], links: list[Link]
) -> Iterator[tuple[int, int, Lags | None]]:
    """Each earlier and later rectangle, with the lags unless it is a plain precedence.

    A row stands for all its `copies`, and an id for all its rows. `blocks` are rows.
    """
    listed = [
        (row, field, key)
        for row, rect in enumerate(rects)
        for field, given in (("after", rect.after), ("successors", rect.successors))
        if not isinstance(given, tuple) or given
        for key in references(given, f"`{field}` of {label(row, rect)}")
    ]
    if not listed and not links:
        return
    rows: dict[Key, list[int]] = {row: [row] for row in range(len(rects))}
    for row, rect in enumerate(rects):
        if rect.id is not None:
            if not isinstance(rect.id, str):
                raise TypeError(f"the id {rect.id!r} must be a str: an int in `after` is an index")
            rows.setdefault(rect.id, []).append(row)

    def indices(key: Key, claim: str) -> list[int]:
        if key not in rows:
            raise InputError(f"{claim}, which is unknown")
        if any(row in blocks for row in rows[key]):
            raise InputError(f"{claim}, but a block has no precedences")
        # The modes of one job have the same copies.
        return [index for own in dict.fromkeys(copies[row] for row in rows[key]) for index in own]

    for row, field, key in listed:
        for name in split_ids(key, rows) if isinstance(key, str) else [key]:
            relation = "after" if field == "after" else "before"
            claim = f"{label(row, rects[row])} comes {relation} {name!r}"
            other, kind, lag = split_lag(name, rows)
            lags = None if kind is None else _lags(kind, lag, None, repr(name))
            ends = indices(other, claim), indices(row, claim)
            for earlier, later in itertools.product(*(ends if field == "after" else ends[::-1])):
                yield earlier, later, lags
    for number, link in enumerate(links):
        what = f"link {number}"
        lags = _lags(link.kind, link.min, link.max, what)
        keys = references([link.from_, link.to], f"a job of {what}")
        for earlier, later in itertools.product(
            *(indices(key, f"{what} names {key!r}") for key in keys)
        ):
            yield earlier, later, lags
