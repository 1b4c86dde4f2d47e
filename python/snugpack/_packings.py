"""Hands a packing that is held as plain values back to the library, which draws it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from ._library import ffi, lib, members, text
from ._problem import InputError
from ._values import fraction


@dataclass(frozen=True, slots=True)
class Packing:
    """A `Solution` in one form, with or without patterns. Only patterns have `repeats`."""

    box: tuple[Any, Any]
    placements: Sequence[Any]
    sheets: Sequence[tuple[Any, Any]]
    sheet_of: Sequence[int]
    repeats: Sequence[int]
    stock: Sequence[int]
    cuts: Sequence[Any]
    offcuts: Sequence[Any]

    @classmethod
    def of(cls, plan: Any) -> Self:
        box, patterns = (plan.width, plan.height), plan.patterns
        if not patterns:
            sheet_of = [at.sheet for at in plan.placements] if plan.sheets else []
            rest = plan.stock, plan.cuts, plan.offcuts
            return cls(box, plan.placements, plan.sheets, sheet_of, (), *rest)
        return cls(
            box,
            placements=[at for own in patterns for at in own.placements],
            sheets=[(own.width, own.height) for own in patterns],
            sheet_of=[index for index, own in enumerate(patterns) for _ in own.placements],
            repeats=[own.repeat for own in patterns],
            stock=[own.stock for own in patterns],
            cuts=[cut for own in patterns for cut in own.cuts],
            offcuts=[offcut for own in patterns for offcut in own.offcuts],
        )

    def fill(self) -> float | None:
        """The share of the box or of the sheets that is used, if they have an area."""
        rooms = [width * height for width, height in self.sheets or [self.box]]
        used = [at.width * at.height for at in self.placements]
        if self.repeats:
            rooms = [room * repeat for room, repeat in zip(rooms, self.repeats, strict=True)]
            used = [area * self.repeats[i] for area, i in zip(used, self.sheet_of, strict=True)]
        return float(sum(used) / sum(rooms)) if sum(rooms) else None

    def in_library(self, rects: list[int] | None) -> Any:
        """The packing as C holds it. With no `rects`, placement i is that of rectangle i."""
        unit, ([box], sheets, places, cuts, offcuts) = _in_units(
            [self.box],
            self.sheets,
            [(at.x, at.y or 0, at.width, at.height) for at in self.placements],
            [(cut.x, cut.y, cut.length) for cut in self.cuts],
            [(at.x, at.y, at.width, at.height) for at in self.offcuts],
        )
        placed = [
            (x, lib.SNUGPACK_NO_Y if at.y is None else y, width, height, bool(at.rotated))
            for at, (x, y, width, height) in zip(self.placements, places, strict=True)
        ]
        plan = made(lib.snugpack_solution_new, unit, *box, len(placed), placed)
        if sheets:
            sides, make = zip(*sheets, strict=True), lib.snugpack_solution_new_on_sheets
            plan = made(make, plan, len(sheets), *sides, self.sheet_of)
        if self.repeats:
            kinds = list(range(len(placed))) if rects is None else rects
            plan = made(lib.snugpack_solution_new_in_patterns, plan, self.repeats, kinds)
        elif rects is not None:
            plan = made(lib.snugpack_solution_new_subset, plan, rects)
        if sheets and len(self.stock) == len(sheets):
            plan = made(lib.snugpack_solution_new_with_stock, plan, self.stock)
        if cuts:
            directions = members("direction")
            heads = ((cut.sheet, cut.stage, directions[cut.direction]) for cut in self.cuts)
            columns = *zip(*heads, strict=True), *zip(*cuts, strict=True)
            plan = made(lib.snugpack_solution_new_with_cuts, plan, len(cuts), *columns)
        if offcuts:
            columns = tuple(at.sheet for at in self.offcuts), *zip(*offcuts, strict=True)
            plan = made(lib.snugpack_solution_new_with_offcuts, plan, len(offcuts), *columns)
        return plan


def _in_units(*tables: Sequence[Sequence[Any]]) -> tuple[int, list[list[list[int]]]]:
    """The largest unit that makes each length in `tables` whole, and the tables in that unit."""
    exact = [
        [[Fraction(*fraction(length, "a length")) for length in row] for row in table]
        for table in tables
    ]
    unit = math.lcm(*{length.denominator for table in exact for row in table for length in row})
    return unit, [[[int(length * unit) for length in row] for row in table] for table in exact]


def made(make: Any, *arguments: object) -> Any:
    out = ffi.new("snugpack_solution **")
    if code := make(*arguments, out):
        raise InputError(f"the packing cannot be drawn: {text(lib.snugpack_error_message(code))}")
    return ffi.gc(out[0], lib.snugpack_solution_free)
