"""Reads what a solution of the library tells of its sheets: sizes, cuts, offcuts and patterns."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, TypeVar

from ._library import ffi, lib
from ._result import ChosenPlacement, Cut, Exact, Offcut, Pattern

Entry = TypeVar("Entry")


def exact(numerator: int, denominator: int) -> Exact:
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole


def _each(lent: Any, kind: str, getter: str, *types: str) -> Iterator[list[Any]]:
    """The outputs of a getter for each "sheet", "cut" or "offcut". An `int64_t` is a length."""
    unit, outs = lib.snugpack_solution_denominator(lent), [ffi.new(f"{one} *") for one in types]
    get = getattr(lib, f"snugpack_solution_{getter}")
    for index in range(getattr(lib, f"snugpack_solution_{kind}_count")(lent)):
        get(lent, index, *outs)
        pairs = zip(outs, types, strict=True)
        yield [exact(out[0], unit) if one == "int64_t" else out[0] for out, one in pairs]


def read_sheets(lent: Any) -> tuple[tuple[Exact, Exact], ...]:
    sizes = _each(lent, "sheet", "sheet_size", "int64_t", "int64_t")
    return tuple((width, height) for width, height in sizes)


def read_stock(lent: Any) -> tuple[int, ...]:
    return tuple(row for (row,) in _each(lent, "sheet", "sheet_stock", "size_t"))


def read_cuts(lent: Any) -> tuple[Cut, ...]:
    cuts = _each(lent, "cut", "cut", "size_t", "uint32_t", "int32_t", *["int64_t"] * 3)
    vertical = lib.SNUGPACK_DIRECTION_VERTICAL
    return tuple(
        Cut(sheet, stage, "vertical" if direction == vertical else "horizontal", x, y, length)
        for sheet, stage, direction, x, y, length in cuts
    )


def read_offcuts(lent: Any) -> tuple[Offcut, ...]:
    offcuts = _each(lent, "offcut", "offcut", "size_t", *["int64_t"] * 4)
    return tuple(Offcut(*values) for values in offcuts)


def read_patterns(lent: Any, placed: Iterable[tuple[int, ChosenPlacement]]) -> tuple[Pattern, ...]:
    """`placed` has each placement after the index of its pattern."""
    sheets = read_sheets(lent)

    def by_sheet(entries: Iterable[tuple[int, Entry]]) -> list[tuple[Entry, ...]]:
        lists: list[list[Entry]] = [[] for _ in sheets]
        for sheet, entry in entries:
            lists[sheet].append(entry)
        return list(map(tuple, lists))

    placements = by_sheet(placed)
    cuts = by_sheet((cut.sheet, cut) for cut in read_cuts(lent))
    offcuts = by_sheet((offcut.sheet, offcut) for offcut in read_offcuts(lent))
    repeats = [repeat for (repeat,) in _each(lent, "sheet", "sheet_repeat", "uint64_t")]
    return tuple(
        Pattern(*sheets[i], repeats[i], row, placements[i], cuts[i], offcuts[i])
        for i, row in enumerate(read_stock(lent))
    )
