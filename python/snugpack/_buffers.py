"""Reads buffers: tables under the headings of `allocate`, gaps, and shared offsets."""

import re
from collections.abc import Collection, Iterator, Mapping, Set
from functools import lru_cache
from typing import Any, TypeAlias

from ._headings import check_units, look_up, spellings, unit_of
from ._problem import InputError, Rect, label
from ._values import fraction, id_text, is_missing, plain, references, split_ids, whole

Ratio: TypeAlias = tuple[int, int]
Record: TypeAlias = Mapping[Any, Any]

GAP = re.compile(r"([\d./]+)[-–]([\d./]+)(?:@([^:]+):(.+))?")
SIZE = re.compile(r"(?i)0x([\da-f]+)|(\d+) ?(?:([kmg])i?b?|(?-i:B))")
# The roles whose cells count bytes. Each is a field of `Rect`.
BYTES = ("height", "y", "align", "skip_cost")


@lru_cache(maxsize=64)
def roles(headers: tuple[Any, ...]) -> dict[str, Any]:
    """The header for each of the roles of `allocate`. There are none unless these are buffers."""
    found = []
    for header in headers:
        side = look_up(header, "pack") or look_up(header, "schedule")
        if side and side.meaning in ("width", "length"):
            return {}
        if spelling := look_up(header, "allocate") or look_up(header, "allocate-guarded"):
            found.append((spelling, header))
    # The preferred spelling of a role comes last, and so stays.
    given = {it.meaning: header for it, header in sorted(found, key=lambda it: it[0], reverse=True)}
    if {"upper", "end"} <= given.keys():
        raise InputError(f"the columns {given['upper']!r} and {given['end']!r} both give the end")
    is_whole = {"x", "height"} <= given.keys() and not given.keys().isdisjoint(("upper", "end"))
    if not is_whole:
        return {}
    for header in headers:
        if header in given and header not in given.values():
            raise InputError(f"the columns {given[header]!r} and {header!r} both give the {header}")
    for axis in (("x", "upper", "end"), ("height", "y", "align")):
        check_units((given[role] for role in axis if role in given), are_sides=False)
    return given


def as_job(record: Record, index: int, name: Any) -> dict[Any, Any]:
    """A row of buffers, under the names of the fields. Other columns stay as they are.

    `name` is the id that an index or a dict's key gives it, or `None`.
    """
    given = roles(tuple(record))
    cells = {role: _cell(record[header], role) for role, header in given.items()}
    if cells.get("id") is not None:
        name = cells["id"]
    cells["id"] = None if name is None else id_text(name)
    what = f"buffer {index}" if name is None else f'buffer "{cells["id"]}"'
    # Under the heading `end`, the last moment of a lifetime or a gap is included.
    last, extra = ("end", 1) if "end" in given else ("upper", 0)
    for role in ("x", last, "height"):
        if cells[role] is None:
            raise InputError(f"the {given[role]} of {what} is missing")
    cells["x"], upper = (whole(cells[it], f"the {given[it]} of {what}", 62) for it in ("x", last))
    if upper + extra < cells["x"]:
        raise InputError(f"{what} ends at {upper}, before its start, {cells['x']}")
    del cells[last]
    cells["duration"] = upper + extra - cells["x"]
    for role in cells.keys() & BYTES:
        cells[role] = in_unit(cells[role], tuple(record), f"the {given[role]} of {what}")
    # Memory planners write -1 for none.
    if id_text(cells.get("y")) == "-1":
        cells["y"] = None
    if extra and cells.get("gaps") is not None:
        gaps, what = _listed_gaps(cells["gaps"], what), f"the end of a gap of {what}"
        cells["gaps"] = [(start, whole(end, what) + 1, *kept) for start, end, *kept in gaps]
    return {header: cell for header, cell in record.items() if header not in given.values()} | cells


def _cell(cell: Any, role: str) -> Any:
    """What a cell states, or `None`. Under `share_with`, a number is an id too."""
    if is_missing(cell):
        return None
    if role == "share_with":
        is_list = isinstance(cell, Collection) and not isinstance(cell, str | bytes)
        return [id_text(name) for name in cell] if is_list else id_text(cell)
    return None if role not in ("id", "pool") and _says_none(cell) else cell


def _says_none(cell: Any) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in spellings("none")


def clear_unshared(jobs: list[dict[Any, Any]]) -> None:
    """Empties each cell of `share_with` that stands for none, such as -1, unless it is an id."""
    ids = {job["id"] for job in jobs}
    for job in jobs:
        cell = job.get("share_with")
        if (cell == "-1" or _says_none(cell)) and cell not in ids:
            job["share_with"] = None


def in_unit(value: Any, headers: tuple[Any, ...], what: str) -> Any:
    """As `size_in_bytes`, but refuses "512K" beside a heading such as `size (KB)`."""
    size = size_in_bytes(value)
    if size is not value and "x" not in value.lower():
        for role, header in roles(headers).items():
            if role in BYTES and size_in_bytes(f"1{unit_of(header)}") in (
                1 << 10,
                1 << 20,
                1 << 30,
            ):
                raise InputError(f"{what} is {value!r}, but the column {header!r} is not in bytes")
    return size


def size_in_bytes(cell: Any) -> Any:
    """The number that a text such as "0x4000" or "512K" stands for. Others stay as they are."""
    match = SIZE.fullmatch(cell.strip()) if isinstance(cell, str) else None
    if not match:
        return cell
    if match[1]:
        return int(match[1], 16)
    return int(match[2]) << 10 * "bkmg".index((match[3] or "b").lower())


def _listed_gaps(given: Any, what: str) -> list[tuple[Any, ...]]:
    """Each gap's start and end, and perhaps the bytes that it keeps, in the caller's own values."""
    if given is None:
        return []
    if isinstance(given := plain(given), str):
        gaps = []
        for word in split_ids(given, ()):
            if not (match := GAP.fullmatch(word)):
                raise InputError(f"{what} has {word!r}, not a gap such as 3-7 or 3-7@0:16")
            gaps.append(tuple(size_in_bytes(part) for part in match.groups() if part is not None))
        return gaps

    def listed(items: Any) -> tuple[Any, ...]:
        if isinstance(items, str | bytes | Set | Mapping) or not isinstance(items, Collection):
            raise TypeError(
                f'the gaps of {what} are {given!r}, not "3-7" or a list such as [(3, 7)]'
            )
        return tuple(items)

    gaps = list(map(listed, listed(given)))
    if odd := [gap for gap in gaps if len(gap) not in (2, 4)]:
        raise TypeError(
            f"a gap of {what} is {odd[0]!r}, not (start, end) or (start, end, low, high)"
        )
    return gaps


def gap_arrays(given: Any, what: str) -> list[list[Ratio]]:
    """The starts, the ends, and the low and the high bytes that are kept, as C takes them."""
    gaps = [
        [fraction(value, f"a gap of {what}") for value in (*gap, 0, 0)[:4]]
        for gap in _listed_gaps(given, what)
    ]
    return [[gap[part] for gap in gaps] for part in range(4)]


def shared_pairs(rects: list[Rect], copies: list[range]) -> Iterator[tuple[int, int]]:
    """The pairs of the solver's rectangles that share an offset. A row stands for its `copies`."""
    asking = [(row, rect) for row, rect in enumerate(rects) if rect.share_with is not None]
    if not asking:
        return
    indices: dict[str | int, list[int]] = {row: list(own) for row, own in enumerate(copies)}
    for rect, own in zip(rects, copies, strict=True):
        if rect.id is not None:
            indices.setdefault(id_text(rect.id), []).extend(own)
    for row, rect in asking:
        what = f"`share_with` of {label(row, rect)}"
        if isinstance(rect.share_with, Iterator):
            raise TypeError(f"{what} is an iterator, which can be read only once; make it a list")
        for key in references(rect.share_with, what) if copies[row] else ():
            for name in split_ids(key, indices) if isinstance(key, str) else [key]:
                if len(others := indices.get(name, [])) != 1:
                    fault = "several buffers" if others else "no buffer"
                    raise InputError(f"{what} is {name!r}, which names {fault}")
                yield from ((own, others[0]) for own in copies[row] if own != others[0])
