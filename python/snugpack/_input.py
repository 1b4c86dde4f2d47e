"""Reads rectangles from the shapes in which callers keep them: pairs, dicts, arrays and frames."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Set, Sized
from dataclasses import replace
from typing import Any, TypeAlias, cast

from . import _buffers
from ._headings import look_up
from ._layout import ALIASES, COLUMNS, SIDES, Layout, Record, id_header, word
from ._problem import InputError, Job, Rect, Settings, Sheet
from ._values import FLAG_WORDS, count_or_any, fraction, id_text, is_missing, plain

Row: TypeAlias = tuple[Rect, int]
"""A rectangle, and how many copies of it there are, which may be `SNUGPACK_ANY`."""
Items: TypeAlias = list[tuple[Any, Any, Record | None]]
"""Each item as it was given, between the id from an index and its cells if they have names."""
Layouts: TypeAlias = dict[tuple[Any, ...], Layout]

# With none of these, a call may be one from before there were choices, and must keep its meaning.
NEWER_SETTINGS = {"now", "gap_x", "gap_y", "move_cost", "machines", "pools", "budgets", "links"}
NEWER_OBJECTIVES = ("max_wait", "max_tardiness", "cost")
SIZE_WORDS = {"width", "height", "length", "duration", "demand"}


def read_rows(rects: Any, settings: Settings) -> list[Row]:
    """The rows of any input. Columns that mean nothing here get one warning.

    A table of buffers gives `settings` its width, unless that is set: the end of the last lifetime.
    """
    resources = dict.fromkeys(settings.get("resources") or (), "demands")
    resources |= dict.fromkeys(settings.get("budgets") or (), "amounts")
    items = [
        (name, item, _as_record(item, resources)) for name, item in _named_items(rects, resources)
    ]
    _translate_buffers(items, settings)
    layouts = _layouts(items, resources)
    unused = _unused_roles(settings, layouts, items)
    takes_one = _lacks_demands(layouts) and ("height" in settings or "pools" in settings)
    ignored = dict.fromkeys(header for layout in layouts.values() for header in layout.ignored)
    rows: list[Row] = []
    for index, (name, item, record) in enumerate(items):
        if record is None:
            rows.append((_as_rect(item, index, name), 1))
            continue
        layout = layouts[tuple(record)]
        cells = layout.cells(record, index, name)
        if takes_one and layout.lacks_demand:
            cells["height"] = 1
        for role in [role for role in cells if role in unused]:
            if cells.pop(role) is not None:
                ignored[layout.roles[role]] = None
        count = count_or_any(cells.pop("count", 1), f"the count of rectangle {index}")
        rows.append((layout.kind(**cells), count))
    if ignored:
        read = [role for role in COLUMNS if role not in unused] + list(resources)
        message = f"the columns {list(ignored)} are ignored: with these settings, {read} are read"
        if any(layout.roles.get("machine") in ignored for layout in layouts.values()):
            message += "; to have the machines read, list them in `machines`"
        warnings.warn(message, stacklevel=3)
    if takes_one:
        warnings.warn("there is no column of demands, so each job takes 1", stacklevel=3)
    if _mixes_costs(settings):
        message = "some sheets have a price, and others cost their area or 1: give each a cost"
        warnings.warn(message, stacklevel=3)
    return [(_priced(rect), count) for rect, count in rows] if settings.get("spill") else rows


def _translate_buffers(items: Items, settings: Settings) -> None:
    """Puts fields in place of the headings of `allocate`, and numbers in place of "512K"."""
    jobs = []
    for index, (name, item, record) in enumerate(items):
        if record is not None and _buffers.roles(tuple(record)):
            headers = tuple(record)
            jobs.append(_buffers.as_job(record, index, name))
            items[index] = name, item, jobs[-1]
    if not jobs:
        return
    if settings.get("rotate"):
        raise InputError("rotate is not for buffers, whose lifetimes are fixed")
    _buffers.clear_unshared(jobs)
    settings.setdefault("width", max(1, *(job["x"] + job["duration"] for job in jobs)))
    for limit in ("height", "max_height", "cutoff"):
        if limit in settings:
            settings[limit] = _buffers.in_unit(settings[limit], headers, limit)
    if pools := settings.get("pools"):
        settings["pools"] = {
            pool: _buffers.in_unit(size, headers, f"the capacity of {pool!r}")
            for pool, size in pools.items()
        }


def _priced(rect: Rect) -> Rect:
    """`rect` with the cost of spilling it."""
    is_block = rect.blocked is not None and FLAG_WORDS.get(word(plain(rect.blocked))) is not False
    if is_block or word(rect.skip_cost) in ("never", "any"):
        return rect if is_block else replace(rect, skip_cost=None)
    return replace(rect, skip_cost=rect.height) if rect.skip_cost is None else rect


def _mixes_costs(settings: Settings) -> bool:
    """Whether a price stands beside a default cost. A cost of 0 is the same in every unit."""
    costs = [sheet.cost for sheet in cast(list[Sheet], settings.get("sheets", []))]
    prices = [
        fraction(cost, f"the cost of sheet {number}")[0]
        for number, cost in enumerate(costs)
        if not is_missing(cost)
    ]
    return len(prices) < len(costs) and any(price > 0 for price in prices)


def _layouts(items: Items, resources: dict[str, str]) -> Layouts:
    """Records nearly always share their headers, so each set of headers is read once."""
    tables: dict[tuple[Any, ...], list[Record]] = {}
    for _, _, record in items:
        if record is not None:
            tables.setdefault(tuple(record), []).append(record)
    if not tables:
        return {}
    has_names = any(name is not None for name, _, _ in items)
    # A row may come after one that has other headers, so the ids of all are gathered first.
    ids = {id_text(name) for name, _, _ in items if name is not None}
    for headers, table in tables.items():
        if (header := id_header(headers, has_names=has_names)) is not None:
            ids.update(id_text(row[header]) for row in table if not is_missing(row[header]))
    return {
        headers: Layout(headers, resources, table, ids, has_names=has_names)
        for headers, table in tables.items()
    }


def _lacks_demands(layouts: Layouts) -> bool:
    """Whether no row has a demand. If some do, each that has no machine needs one."""
    for headers, layout in layouts.items():
        is_odd = layout.lacks_demand and not all(other.lacks_demand for other in layouts.values())
        if is_odd and "machine" not in layout.roles:
            raise InputError(f"none of the columns {list(headers)} is named 'height'")
    return bool(layouts) and all(layout.lacks_demand for layout in layouts.values())


def _unused_roles(settings: Settings, layouts: Layouts, items: Items) -> set[str]:
    """The columns that these settings give no meaning. A table of parts may well have a weight."""
    minimize = settings.get("minimize", "box")
    roles = {role for layout in layouts.values() for role in layout.roles}
    is_one_box = "sheets" not in settings and not settings.get("select")
    is_newer = (
        not NEWER_SETTINGS.isdisjoint(settings)
        or minimize in NEWER_OBJECTIVES
        or any(layout.lacks_demand for layout in layouts.values())
    )
    has_late_weights = minimize == "wait" and "late_weight" in roles
    is_used = {
        "demands": "resources" in settings,
        "weight": minimize not in ("box", "cost"),
        "due": minimize in ("tardiness", "max_tardiness") or has_late_weights,
        "value": settings.get("select") is True,
        "successors": "sheets" not in settings,
        "mode": is_one_box and "mode" in roles and (is_newer or _has_alternatives(layouts, items)),
        "machine": is_one_box and is_newer,
        "pool": "pools" in settings,
        "amounts": "budgets" in settings,
        "sheet": "sheets" in settings and _has_only_flaws(layouts, items),
        "late_weight": minimize == "wait",
        "gaps": "x" in roles,
        "share_with": "x" in roles,
    }
    # Beside `min_x` and `max_x`, these two are the edges of a bounding box.
    has_boxes = any(word(header) in ("min_x", "max_x") for headers in layouts for header in headers)
    has_y = is_one_box and not settings.get("cumulative")
    is_used |= dict.fromkeys(("min_y", "max_y"), has_y and not has_boxes)
    is_sum = minimize in ("wait", "tardiness", "cost")
    is_used |= dict.fromkeys(("mode_cost", "skip_cost", "move_cost"), is_sum)
    return {role for role in is_used if not is_used[role]}


def _has_only_flaws(layouts: Layouts, items: Items) -> bool:
    """Whether each row that names a sheet is blocked. A part's sheet is that of an earlier plan."""
    for _, _, record in items:
        if record is not None and "sheet" in (roles := layouts[tuple(record)].roles):
            blocked = record.get(roles.get("blocked"))
            is_part = is_missing(blocked) or FLAG_WORDS.get(word(plain(blocked))) is False
            if is_part and not is_missing(record[roles["sheet"]]):
                return False
    return True


def _has_alternatives(layouts: Layouts, items: Items) -> bool:
    """Whether the modes tell rows with one id apart."""
    modes: dict[str, str] = {}
    for label, _, record in items:
        if record is not None:
            roles = layouts[tuple(record)].roles
            name, mode = record.get(roles.get("id"), label), record.get(roles.get("mode"))
            is_named = not is_missing(name) and not is_missing(mode)
            if is_named and modes.setdefault(id_text(name), id_text(mode)) != id_text(mode):
                return True
    return False


def _named_items(rects: Any, resources: dict[str, str]) -> Iterator[tuple[Any, Any]]:
    """Each item, with the id that a dict's key or a frame's index gives it, or `None`."""
    if hasattr(rects, "columns"):
        if not _buffers.roles(tuple(rects.columns)):
            Layout(tuple(rects.columns), resources).require()
        return frame_records(rects)
    if isinstance(rects, Mapping) and _holds_columns(rects):
        if resources:
            Layout(tuple(rects), resources).require()
        return ((None, record) for record in records(rects))
    if isinstance(rects, Mapping) and not any(isinstance(key, Rect | tuple) for key in rects):
        return iter(rects.items())
    if not isinstance(rects, Iterable) and not hasattr(rects, "__getitem__"):
        raise TypeError(f"the rectangles are {rects!r}, not a collection")
    return ((None, item) for item in rects)


def _holds_columns(mapping: Mapping[Any, Any]) -> bool:
    """Tells a dict of columns from one of ids, among which "w" and "h" may well be."""
    words = set(map(word, mapping))
    if words & SIZE_WORDS or {"w", "h"} <= words <= {*COLUMNS, *ALIASES}:
        return True
    if any(isinstance(value, tuple | Rect | Mapping) for value in mapping.values()):
        return False
    if _buffers.roles(tuple(mapping)):
        return True
    # A list of two numbers under "l" or "b" is more likely a pair than a column.
    keys = [key for key in mapping if len(str(key)) > 1 or not _is_pair(mapping[key])]
    return len({side for key in keys if (side := _side(key))}) > 1


def _is_pair(value: Any) -> bool:
    return isinstance(value, Sized) and len(value) == 2


def _side(header: Any) -> str | None:
    """The side that a header names, in any of the command's spellings."""
    spelling = look_up(header, "pack") or look_up(header, "schedule")
    return spelling.meaning if spelling and spelling.meaning in SIDES else None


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


def _as_record(item: Any, resources: dict[str, str]) -> Mapping[Any, Any] | None:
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
    is_ours = (
        len(headers) > 2
        or set(map(_side, headers)) == {"width", "height"}
        or not set(map(word, headers)).isdisjoint(map(word, resources))
    )
    return dict(zip(headers, item, strict=True)) if is_ours else None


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
