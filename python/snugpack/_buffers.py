"""Reads buffers: tables under the headings of `allocate`, gaps, and shared offsets."""

import re
from collections.abc import Iterable, Iterator, Mapping, Set
from functools import lru_cache
from typing import Any, TypeAlias

from ._headings import look_up
from ._problem import InputError, Rect, label
from ._values import fraction, id_text, is_missing, plain, references, split_ids, whole

Ratio: TypeAlias = tuple[int, int]
Record: TypeAlias = Mapping[Any, Any]

GAP = re.compile(r"([\d./]+)[-–]([\d./]+)(?:@([^:]+):(.+))?")
SIZE = re.compile(r"(?i)0x([\da-f]+)|(\d+) ?([kmg])(?:i?b)?")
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
    return given if is_whole else {}


def as_job(record: Record, index: int) -> dict[Any, Any]:
    """A row of buffers, under the names of the fields. Other columns stay as they are."""
    given = roles(tuple(record))
    cells = {header: cell for header, cell in record.items() if header not in given.values()}
    cells |= {role: None if is_missing(record[it]) else record[it] for role, it in given.items()}
    # Under the heading `end`, the last moment of a lifetime or a gap is included.
    last, extra = ("end", 1) if "end" in given else ("upper", 0)
    lower, upper = (
        whole(cell, f"the {given[role]} of buffer {index}", bits=62)
        for role, cell in (("x", cells["x"]), (last, cells.pop(last)))
    )
    if upper + extra < lower:
        raise InputError(f"buffer {index} ends at {upper}, before its start, {lower}")
    cells["duration"] = upper + extra - lower
    for role in cells.keys() & BYTES:
        cells[role] = size_in_bytes(cells[role])
    for role in cells.keys() & {"id", "share_with"}:
        cells[role] = None if cells[role] is None else id_text(cells[role])
    # Memory planners write -1 for none.
    for role in cells.keys() & {"y", "share_with"}:
        cells[role] = None if id_text(cells[role]) == "-1" else cells[role]
    if extra and "gaps" in cells:
        gaps = _listed_gaps(cells["gaps"], f"buffer {index}")
        what = f"the end of a gap of buffer {index}"
        cells["gaps"] = [(start, whole(end, what) + 1, *kept) for start, end, *kept in gaps]
    return cells


def size_in_bytes(cell: Any) -> Any:
    """The number that a text such as "0x4000" or "512K" stands for. Others stay as they are."""
    match = SIZE.fullmatch(cell.strip()) if isinstance(cell, str) else None
    if not match:
        return cell
    return int(match[1], 16) if match[1] else int(match[2]) << 10 * " kmg".index(match[3].lower())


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
        if isinstance(items, str | bytes | Set | Mapping) or not isinstance(items, Iterable):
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
        for key in references(rect.share_with, what) if copies[row] else ():
            for name in split_ids(key, indices) if isinstance(key, str) else [key]:
                if len(others := indices.get(name, [])) != 1:
                    fault = "several buffers" if others else "no buffer"
                    raise InputError(f"{what} is {name!r}, which names {fault}")
                yield from ((own, others[0]) for own in copies[row] if own != others[0])
