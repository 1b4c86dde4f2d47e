"""Reads rectangles from the shapes in which callers keep them: pairs, dicts, arrays and frames."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import fields, replace
from typing import Any, TypeAlias

from ._problem import InputError, Rect
from ._values import is_missing, plain, whole

Row: TypeAlias = tuple[Rect, int]
"""A rectangle, and how many copies of it there are."""

COLUMNS = [field.name for field in fields(Rect)] + ["count"]
ALIASES = {"w": "width", "h": "height", "duration": "width", "demand": "height", "name": "id"}
SIZE_WORDS = {"width", "height", "length", "duration", "demand"}


def read_rows(rects: Any) -> list[Row]:
    """The rows of any input. Columns that mean nothing here get one warning."""
    rows: list[Row] = []
    # Records nearly always share their headers, so each set of headers is read once.
    known: dict[tuple[Any, ...], dict[str, Any]] = {}
    for index, (name, item) in enumerate(_named_items(rects)):
        if (record := _as_record(item)) is None:
            rows.append((_as_rect(item, index, name), 1))
            continue
        if (headers := tuple(record)) not in known:
            known[headers] = _roles(headers)
        cells = {role: record[header] for role, header in known[headers].items()}
        rows.append(_as_row(cells, index, name))
    ignored = [h for headers, roles in known.items() for h in headers if h not in roles.values()]
    if ignored:
        message = f"the columns {list(dict.fromkeys(ignored))} are ignored: only {COLUMNS} are read"
        warnings.warn(message, stacklevel=3)
    return rows


def _word(header: object) -> str:
    return str(header).strip().lower()


def _named_items(rects: Any) -> Iterator[tuple[Any, Any]]:
    """Each item, with the id that a dict's key or a frame's index gives it, or `None`."""
    if hasattr(rects, "columns"):
        _roles(tuple(rects.columns))
        # Through `array`, pandas gives each cell in its column's own type.
        columns = {name: getattr(rects[name], "array", rects[name]) for name in rects.columns}
        labels = list(getattr(rects, "index", range(len(rects))))
        names = [None] * len(labels) if labels == list(range(len(labels))) else labels
        return zip(names, _records(columns), strict=True)
    if isinstance(rects, Mapping) and _holds_columns(rects):
        return ((None, record) for record in _records(rects))
    if isinstance(rects, Mapping) and not any(isinstance(key, Rect | tuple) for key in rects):
        return iter(rects.items())
    if not isinstance(rects, Iterable) and not hasattr(rects, "__getitem__"):
        raise TypeError(f"the rectangles are {rects!r}, not a collection")
    return ((None, item) for item in rects)


def _holds_columns(mapping: Mapping[Any, Any]) -> bool:
    """Tells a dict of columns from one of ids, among which "w" and "h" may well be."""
    words = set(map(_word, mapping))
    return bool(words & SIZE_WORDS) or {"w", "h"} <= words <= {*COLUMNS, *ALIASES}


def _records(columns: Mapping[Any, Any]) -> Iterator[dict[Any, Any]]:
    lists = {}
    for header, column in columns.items():
        if isinstance(column, str | bytes | Set | Mapping) or not isinstance(column, Iterable):
            raise TypeError(f"the column {header!r} is {column!r}, not a sequence of cells")
        lists[header] = list(getattr(column, "array", column))
    lengths = {header: len(cells) for header, cells in lists.items()}
    if len(set(lengths.values())) > 1:
        raise InputError(f"the columns differ in length: {lengths}")
    return (dict(zip(lists, cells, strict=True)) for cells in zip(*lists.values(), strict=True))


def _as_record(item: Any) -> Mapping[Any, Any] | None:
    """An item whose parts have names. A pair with other names than ours counts by position."""
    if type(item) in (Rect, tuple, list):
        return None
    if isinstance(item, Mapping):
        return item
    if hasattr(item, "keys"):
        headers = list(item.keys())  # A row of pandas or of a database.
    else:
        dtype = getattr(item, "dtype", None)  # A row of a structured array, or a named tuple.
        headers = list(getattr(dtype, "names", None) or getattr(item, "_fields", ()))
    words = set(map(_word, headers))
    is_ours = {ALIASES.get(word, word) for word in words} == {"width", "height"}
    return dict(zip(headers, item, strict=True)) if is_ours or len(headers) > 2 else None


def _roles(headers: tuple[Any, ...]) -> dict[str, Any]:
    """Which header holds each field."""
    words = [_word(header) for header in headers]
    aliases = dict(ALIASES)
    if "id" in words:
        del aliases["name"]
    if "length" in words:
        if "height" in words and "width" in words:
            raise InputError("there is a length, a width and a height: keep only two of them")
        aliases["length"] = "width"
        if "width" in words:
            aliases["width"] = "height"
    roles: dict[str, Any] = {}
    for header, word in zip(headers, words, strict=True):
        if (role := aliases.get(word, word)) in roles:
            raise InputError(f"the columns {roles[role]!r} and {header!r} both give the {role}")
        if role in COLUMNS:
            roles[role] = header
    for role in ("width", "height"):
        if role not in roles:
            raise InputError(f"none of the columns {list(headers)} is named {role!r}")
    return roles


def _as_row(cells: dict[str, Any], index: int, name: Any) -> Row:
    given = {role: cell for role, cell in cells.items() if not is_missing(cell)}
    for role in ("width", "height"):
        if role not in given:
            raise InputError(f"the {role} of rectangle {index} is missing")
    count = whole(given.pop("count", 1), f"the count of rectangle {index}")
    return Rect(**given | {"id": plain(given.get("id", name))}), count


def _as_rect(item: Any, index: int, name: Any) -> Rect:
    if isinstance(item, Rect):
        return item if name is None or item.id is not None else replace(item, id=plain(name))
    try:
        width, height = [] if isinstance(item, str | bytes | bytearray | Set) else item
    except (TypeError, ValueError):
        raise TypeError(
            f"rectangle {index} is {item!r}, not a Rect, a dict or (width, height)"
        ) from None
    return Rect(width, height, id=plain(name))
