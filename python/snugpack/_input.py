"""Reads rectangles from the shapes in which callers keep them: pairs, dicts, arrays and frames."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import fields, replace
from typing import Any, TypeAlias

from ._problem import InputError, Job, Rect, Settings
from ._values import by_resource, count_or_any, is_missing, plain

Row: TypeAlias = tuple[Rect, int]
"""A rectangle, and how many copies of it there are, which may be `SNUGPACK_ANY`."""

COLUMNS = [field.name for field in fields(Rect)] + ["count"]
ALIASES = {"w": "width", "h": "height", "duration": "width", "demand": "height", "name": "id"}
SIZE_WORDS = {"width", "height", "length", "duration", "demand"}


def read_rows(rects: Any, settings: Settings) -> list[Row]:
    """The rows of any input. Columns that mean nothing here get one warning."""
    resources = list(settings.get("resources") or ())
    unused = _unused_roles(settings)
    rows: list[Row] = []
    # Records nearly always share their headers, so each set of headers is read once.
    known: dict[tuple[Any, ...], _Layout] = {}
    ignored: dict[Any, None] = {}
    for index, (name, item) in enumerate(_named_items(rects, resources)):
        if (record := _as_record(item, resources)) is None:
            rows.append((_as_rect(item, index, name), 1))
            continue
        if (headers := tuple(record)) not in known:
            known[headers] = _Layout(headers, resources)
            ignored |= dict.fromkeys(known[headers].ignored)
        layout = known[headers]
        cells = layout.cells(record, index)
        for role in unused:
            if cells.pop(role, None) is not None:
                ignored[layout.roles[role]] = None
        count = count_or_any(cells.pop("count", 1), f"the count of rectangle {index}")
        rows.append((layout.kind(**cells | {"id": plain(cells.get("id", name))}), count))
    if ignored:
        read = [role for role in COLUMNS if role not in unused] + resources
        message = f"the columns {list(ignored)} are ignored: with these settings, {read} are read"
        warnings.warn(message, stacklevel=3)
    return rows


def _unused_roles(settings: Settings) -> list[str]:
    """The columns that these settings give no meaning. A table of parts may well have a weight."""
    minimize = settings.get("minimize")
    is_used = {
        "demands": "resources" in settings,
        "weight": minimize in ("wait", "tardiness"),
        "due": minimize == "tardiness",
        "value": settings.get("select") is True,
    }
    return [role for role in is_used if not is_used[role]]


def _word(header: object) -> str:
    return str(header).strip().lower()


def _named_items(rects: Any, resources: list[str]) -> Iterator[tuple[Any, Any]]:
    """Each item, with the id that a dict's key or a frame's index gives it, or `None`."""
    if hasattr(rects, "columns"):
        _Layout(tuple(rects.columns), resources).require(resources)
        return frame_records(rects)
    if isinstance(rects, Mapping) and _holds_columns(rects):
        if resources:
            _Layout(tuple(rects), resources).require(resources)
        return ((None, record) for record in records(rects))
    if isinstance(rects, Mapping) and not any(isinstance(key, Rect | tuple) for key in rects):
        return iter(rects.items())
    if not isinstance(rects, Iterable) and not hasattr(rects, "__getitem__"):
        raise TypeError(f"the rectangles are {rects!r}, not a collection")
    return ((None, item) for item in rects)


def _holds_columns(mapping: Mapping[Any, Any]) -> bool:
    """Tells a dict of columns from one of ids, among which "w" and "h" may well be."""
    words = set(map(_word, mapping))
    return bool(words & SIZE_WORDS) or {"w", "h"} <= words <= {*COLUMNS, *ALIASES}


def frame_records(frame: Any) -> Iterator[tuple[Any, dict[Any, Any]]]:
    """Each row of a data frame, with its label unless the index only counts the rows."""
    # Through `array`, pandas gives each cell in its column's own type.
    columns = {name: getattr(frame[name], "array", frame[name]) for name in frame.columns}
    labels = list(getattr(frame, "index", range(len(frame))))
    names = [None] * len(labels) if labels == list(range(len(labels))) else labels
    return zip(names, records(columns), strict=True)


def records(columns: Mapping[Any, Any]) -> Iterator[dict[Any, Any]]:
    """The rows of a dict of columns."""
    lists = {}
    for header, column in columns.items():
        if isinstance(column, str | bytes | Set | Mapping) or not isinstance(column, Iterable):
            raise TypeError(f"the column {header!r} is {column!r}, not a sequence of cells")
        lists[header] = list(getattr(column, "array", column))
    lengths = {header: len(cells) for header, cells in lists.items()}
    if len(set(lengths.values())) > 1:
        raise InputError(f"the columns differ in length: {lengths}")
    return (dict(zip(lists, cells, strict=True)) for cells in zip(*lists.values(), strict=True))


def _as_record(item: Any, resources: list[str]) -> Mapping[Any, Any] | None:
    """An item whose parts have names. A pair with other names than ours counts by position."""
    if type(item) in (Rect, Job, tuple, list):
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
    is_ours |= not words.isdisjoint(map(_word, resources))
    return dict(zip(headers, item, strict=True)) if is_ours or len(headers) > 2 else None


class _Layout:
    """Which header holds each field, and the demands on each further resource."""

    def __init__(self, headers: tuple[Any, ...], resources: list[str]) -> None:
        self.roles: dict[str, Any] = {}
        self.demands: dict[str, Any] = {}
        self.ignored: list[Any] = []
        # A resource takes its column first, so that one may be named "weight".
        named = {_word(name): name for name in resources}
        aliases = _aliases({_word(header) for header in headers} - named.keys())
        for header in headers:
            word = _word(header)
            if word in named:
                table, role = self.demands, header if header in resources else named[word]
            elif (role := aliases.get(word, word)) in COLUMNS:
                table = self.roles
            else:
                self.ignored.append(header)
                continue
            if role in table:
                raise InputError(f"the columns {table[role]!r} and {header!r} both give the {role}")
            table[role] = header
        self.sizes = ["width"] if resources else ["width", "height"]
        for role in self.sizes:
            if role not in self.roles:
                raise InputError(f"none of the columns {list(headers)} is named {role!r}")
        self.kind = Job if resources or _word(self.roles["width"]) == "duration" else Rect

    def require(self, resources: list[str]) -> None:
        """A whole table needs a column for each resource. A single row may leave one out."""
        for name in resources:
            if name not in self.demands and "demands" not in self.roles:
                raise InputError(f"no column is named {name!r}, as one of the resources is")

    def cells(self, record: Mapping[Any, Any], index: int) -> dict[str, Any]:
        """The cells of a row that are not empty, by their roles."""
        cells, demands = (
            {
                role: record[header]
                for role, header in table.items()
                if not is_missing(record[header])
            }
            for table in (self.roles, self.demands)
        )
        for role in self.sizes:
            if role not in cells:
                raise InputError(f"the {role} of rectangle {index} is missing")
        if demands:
            others = by_resource(cells.get("demands", {}), f"`demands` of rectangle {index}")
            if twice := sorted(others.keys() & demands.keys()):
                raise InputError(f"rectangle {index} has two demands on {twice[0]!r}")
            cells["demands"] = others | demands
        return cells


def _aliases(words: set[str]) -> dict[str, str]:
    """The other names of the fields, in a table that has these headers."""
    aliases = dict(ALIASES)
    if "id" in words:
        del aliases["name"]
    if "blocked" in words:
        aliases |= {"start": "x", "offset": "y"}
    if "length" in words:
        if "height" in words and "width" in words:
            raise InputError("there is a length, a width and a height: keep only two of them")
        aliases["length"] = "width"
        if "width" in words:
            aliases["width"] = "height"
    return aliases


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
