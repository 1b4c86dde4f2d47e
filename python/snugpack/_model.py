"""States a problem to one C solver."""

import itertools
from collections.abc import Iterable
from typing import Any, cast

from ._input import Row
from ._library import ffi, lib, members, text
from ._problem import ATTRIBUTES, LENGTHS, SWITCHES, InputError, Job, Rect, Settings, Sheet
from ._values import (
    by_resource,
    c_text,
    count_or_any,
    flag,
    fraction,
    is_missing,
    references,
    split_ids,
)

CHOICES = ("enumerate", "strategy", "minimize")
OPTIONS = ("explain", "certificate", "threads", "time_limit", "node_limit", "memory_limit")
ERRORS: dict[int, type[Exception]] = {
    lib.SNUGPACK_ERROR_INTERNAL: RuntimeError,
    lib.SNUGPACK_ERROR_OUT_OF_MEMORY: MemoryError,
}
NO_Y = lib.SNUGPACK_NO_Y, 1


def read_y(value: Any, what: str) -> tuple[int, int]:
    """A y for a call that would take -1 to mean that there is none."""
    y = fraction(value, what)
    if y[0] < 0:
        raise InputError(f"the y of {what} is {value}, but must not be negative")
    return y


class Model:
    """A C solver that holds the problem. The settings are those that `read_settings` gave."""

    def __init__(self, rows: list[Row], settings: Settings) -> None:
        self.handle = ffi.gc(lib.snugpack_solver_new(), lib.snugpack_solver_free)
        # For each rectangle of the solver: its id, and the row that it came from.
        self.ids: list[str | None] = []
        self.row_numbers: list[int] = []
        self._settings = settings
        self._resources = {name: i for i, name in enumerate(settings.get("resources") or ())}
        self._blocks = {
            number: (rect, count)
            for number, (rect, count) in enumerate(rows)
            if rect.blocked is not None
            and flag(rect.blocked, f"`blocked` of {_label(number, rect)}")
        }
        self.configure()
        copies = []
        for number, (rect, count) in enumerate(rows):
            first = len(self.ids)
            label = _label(number, rect)
            if count == lib.SNUGPACK_ANY and (number in self._blocks or not settings.get("select")):
                raise InputError(f'the count of {label} is "any", which only `select` chooses from')
            if count and number not in self._blocks:
                self._add(rect, label, count)
            copies.append(range(first, len(self.ids)))
            self.row_numbers += [number] * len(copies[-1])
        # The rows again, with a number for each "any".
        self.rows = [
            (rect, count if count >= 0 else len(own))
            for (rect, count), own in zip(rows, copies, strict=True)
        ]
        self._order([rect for rect, _ in rows], copies)

    def call(self, function: Any, *arguments: object) -> None:
        if code := function(self.handle, *arguments):
            kind = ERRORS.get(code, InputError)
            raise kind(text(lib.snugpack_solver_detail(self.handle)))

    def label(self, index: int) -> str:
        """How a message refers to the solver's rectangle at `index`."""
        return _label(self.row_numbers[index], Rect(1, 1, id=self.ids[index]))

    def configure(self) -> None:
        """States everything but the rectangles, in place of what the solver has."""
        for name, value in self._settings.items():
            if name in LENGTHS:
                self.call(lib.snugpack_set_by_name, name.encode(), [fraction(value, name)])
            elif name in CHOICES:
                self.call(getattr(lib, f"snugpack_set_{name}"), members(name)[str(value)])
            elif name in OPTIONS:
                self.call(getattr(lib, f"snugpack_set_{name}"), value)
            elif name in SWITCHES and name != "rotate":
                self.call(lib.snugpack_set_by_name, name.encode(), [(value, 1)])
        for index, (name, value) in enumerate((self._settings.get("resources") or {}).items()):
            if index == lib.snugpack_solver_resource_count(self.handle):
                self.call(lib.snugpack_add_resource, 0, ffi.NULL)
            self.call(lib.snugpack_set_resource_name, index, c_text(name))
            capacity = fraction(value, f"the capacity of {name!r}")
            self.call(lib.snugpack_set_resource_capacity_fraction, index, capacity)
        if "sheets" in self._settings:
            self._set_sheets(cast(Iterable[Sheet], self._settings["sheets"]))
        if self._blocks:
            self.call(lib.snugpack_clear_blocks)
        for number, (block, count) in self._blocks.items():
            for _ in range(count):
                self._add_block(block, _label(number, block))

    def _set_sheets(self, sheets: Iterable[Sheet]) -> None:
        self.call(lib.snugpack_clear_sheets)
        for number, sheet in enumerate(sheets):
            width = fraction(sheet.width, f"the width of sheet {number}")
            height = fraction(sheet.height, f"the height of sheet {number}")
            count, cost = lib.SNUGPACK_ANY, (lib.SNUGPACK_USUAL_COST, 1)
            if not is_missing(sheet.count):
                count = count_or_any(sheet.count, f"the count of sheet {number}")
            if not is_missing(sheet.cost):
                what = f"the cost of sheet {number}"
                if (cost := fraction(sheet.cost, what))[0] < 0:
                    raise InputError(f"{what} is {sheet.cost}, but must not be negative")
            self.call(lib.snugpack_add_sheet_fraction, width, height, count, cost)

    def _demands(self, rect: Rect, label: str) -> dict[int, tuple[int, int]]:
        """What it takes of each further resource, by index."""
        given = {} if rect.demands is None else by_resource(rect.demands, f"`demands` of {label}")
        demands = {}
        for name, amount in given.items():
            if name not in self._resources:
                known = list(self._resources)
                raise InputError(f"{label} has a demand on {name!r}, but the resources are {known}")
            demands[self._resources[name]] = fraction(amount, f"the demand of {label} on {name!r}")
        return demands

    def _add(self, rect: Rect, label: str, count: int) -> None:
        rotate = self._settings.get("rotate") is True
        if rect.rotate is not None:
            rotate = flag(rect.rotate, f"`rotate` of {label}")
        index = len(self.ids)
        # The name comes first, so that a refusal of the size can use it.
        add = lib.snugpack_add_job if isinstance(rect, Job) else lib.snugpack_add_rect
        self.call(add, 1, 1, lib.SNUGPACK_ROTATABLE if rotate else 0, ffi.NULL)
        if rect.id is not None:
            self.call(lib.snugpack_set_rect_name, index, c_text(rect.id))
        size = _length(rect, "width", label), _length(rect, "height", label)
        self.call(lib.snugpack_set_rect_size_fraction, index, *size)
        for name in ATTRIBUTES:
            if getattr(rect, name) is not None:
                value = _length(rect, name, label)
                self.call(lib.snugpack_set_rect_by_name, index, name.encode(), [value])
        for resource, amount in self._demands(rect, label).items():
            self.call(lib.snugpack_set_rect_demand_fraction, index, resource, amount)
        if count != 1:
            self.call(lib.snugpack_add_copies, index, count - 1 if count > 0 else count)
        self.ids += [rect.id] * (lib.snugpack_solver_rect_count(self.handle) - index)

    def _add_block(self, block: Rect, label: str) -> None:
        if block.x is None:
            raise InputError(f"{label} is blocked, so it needs an x")
        if block.rotate is not None and flag(block.rotate, f"`rotate` of {label}"):
            raise InputError(f"{label} is blocked, so it cannot rotate")
        for name in ATTRIBUTES:
            if name not in ("x", "y") and getattr(block, name) is not None:
                raise InputError(f"{label} is blocked, so it cannot have `{name}`")
        x, width, height = (_length(block, name, label) for name in ("x", "width", "height"))
        y = NO_Y if block.y is None else read_y(block.y, label)
        given = self._demands(block, label)
        demands = [given.get(index, (0, 1)) for index in self._resources.values()]
        title = ffi.NULL if block.id is None else c_text(block.id)
        self.call(
            lib.snugpack_add_block_fraction, x, y, width, height, len(demands), demands, title
        )

    def _order(self, rects: list[Rect], copies: list[range]) -> None:
        """Adds the precedences. A row stands for all its copies, and an id for all its rows."""
        waiting = [
            (row, key)
            for row, rect in enumerate(rects)
            for key in references(rect.after, f"`after` of {_label(row, rect)}")
        ]
        if not waiting:
            return
        indices: dict[str | int, list[int]] = {row: list(own) for row, own in enumerate(copies)}
        for rect, own in zip(rects, copies, strict=True):
            if rect.id is not None:
                if not isinstance(rect.id, str):
                    raise TypeError(
                        f"the id {rect.id!r} must be a str: an int in `after` is an index"
                    )
                indices.setdefault(rect.id, []).extend(own)
        blocks = {key for row in self._blocks for key in (row, rects[row].id)}
        waiting = [
            (row, name)
            for row, key in waiting
            for name in (split_ids(key, indices) if isinstance(key, str) else [key])
        ]
        for row, key in waiting:
            if row in self._blocks or key in blocks:
                raise InputError(
                    f"{_label(row, rects[row])} comes after {key!r}, but a block has no precedences"
                )
            if key not in indices:
                raise InputError(f"{_label(row, rects[row])} comes after {key!r}, which is unknown")
            for later, earlier in itertools.product(copies[row], indices[key]):
                self.call(lib.snugpack_add_after, later, earlier)


def _length(rect: Rect, name: str, label: str) -> tuple[int, int]:
    return fraction(getattr(rect, name), f"the {name} of {label}")


def _label(index: int, rect: Rect) -> str:
    return f"rectangle {index}" if rect.id is None else f'rectangle "{rect.id}"'
