"""States a problem to one C solver."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, cast

from ._buffers import gap_arrays, shared_pairs
from ._input import Row
from ._library import ffi, lib, members, text
from ._links import ordered_pairs
from ._modes import group_modes, whole_job
from ._problem import (
    ATTRIBUTES,
    LENGTHS,
    SWITCHES,
    InputError,
    Job,
    Link,
    Rect,
    Settings,
    Sheet,
    label,
)
from ._values import (
    by_resource,
    c_text,
    count_or_any,
    flag,
    fraction,
    id_text,
    is_any,
    is_missing,
    names,
    whole,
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
        # For the first row of a job with several modes, the row of each.
        self.mode_rows = {numbers[0]: numbers for numbers in group_modes(rows)}
        self._settings = settings
        self._blocks = {
            number: (rect, count)
            for number, (rect, count) in enumerate(rows)
            if rect.blocked is not None
            and (_is_drain(rect) or flag(rect.blocked, f"`blocked` of {label(number, rect)}"))
        }
        self.configure()
        jobs, copies = list(rows), [range(0)] * len(rows)
        for first, *others in self.mode_rows.values():
            jobs[first] = whole_job([rows[number] for number in (first, *others)])
            for number in others:
                jobs[number] = replace(rows[number][0], after=(), successors=()), 0
        for number, (rect, count) in enumerate(jobs):
            what, numbers = label(number, rect), self.mode_rows.get(number, [number])
            if count == lib.SNUGPACK_ANY and (number in self._blocks or not settings.get("select")):
                raise InputError(f'the count of {what} is "any", which only `select` chooses from')
            if count and number not in self._blocks:
                added = self._add([rect, *(rows[row][0] for row in numbers[1:])], what, count)
                self.row_numbers += [number] * len(added)
                for row in numbers:
                    copies[row] = added
        # The rows again, with a number for each "any".
        self.rows = [
            (rect, count if count >= 0 else len(own))
            for (rect, count), own in zip(rows, copies, strict=True)
        ]
        links = cast(list[Link], settings.get("links", []))
        pairs = ordered_pairs([rect for rect, _ in jobs], copies, self._blocks, links)
        for earlier, later, lags in pairs:
            if lags is None:
                self.call(lib.snugpack_add_after, later, earlier)
            else:
                kind, least, most = lags
                limit = ffi.NULL if most is None else [most]
                self.call(lib.snugpack_add_link, earlier, later, kind, least, limit)
        for pair in shared_pairs([rect for rect, _ in jobs], copies):
            self.call(lib.snugpack_add_shared_offset, *pair)

    def call(self, function: Any, *arguments: object) -> None:
        if code := function(self.handle, *arguments):
            kind = ERRORS.get(code, InputError)
            raise kind(text(lib.snugpack_solver_detail(self.handle)))

    def label(self, index: int) -> str:
        """How a message refers to the solver's rectangle at `index`."""
        return label(self.row_numbers[index], Rect(1, 1, id=self.ids[index]))

    def configure(self) -> None:
        """States everything but the rectangles, in place of what the solver has."""
        for name, value in self._settings.items():
            if name in LENGTHS:
                self.call(lib.snugpack_set_by_name, name.encode(), [fraction(value, name)])
            elif name in CHOICES:
                self.call(getattr(lib, f"snugpack_set_{name}"), members(name)[str(value)])
            elif name == "first_cut":
                self.call(lib.snugpack_set_first_cut, members("direction")[str(value)])
            elif name == "min_offcut":
                for side, length in zip(("width", "height"), cast(Any, value), strict=True):
                    least = fraction(length, f"the {side} of min_offcut")
                    self.call(lib.snugpack_set_by_name, f"min_offcut_{side}".encode(), [least])
            elif name in (*OPTIONS, "stages"):
                self.call(getattr(lib, f"snugpack_set_{name}"), value)
            elif name in SWITCHES and name not in ("rotate", "spill"):
                self.call(lib.snugpack_set_by_name, name.encode(), [(value, 1)])
        self._set_capacities()
        if "sheets" in self._settings:
            self._set_sheets(cast(Iterable[Sheet], self._settings["sheets"]))
        if self._blocks:
            self.call(lib.snugpack_clear_blocks)
        for number, (block, count) in self._blocks.items():
            for _ in range(count):
                self._add_block(block, label(number, block))

    def _set_capacities(self) -> None:
        """States the further resources, pools, budgets and machines, and notes their indices."""
        self.indices: dict[str, dict[str, int]] = {}
        for kind, add, change in (
            ("resource", None, lib.snugpack_set_resource_capacity_fraction),
            ("pool", lib.snugpack_add_pool, lib.snugpack_set_pool_capacity),
            ("budget", lib.snugpack_add_budget, lib.snugpack_set_budget_total),
        ):
            given = cast(dict[str, Any], self._settings.get(f"{kind}s", {}))
            self.indices[kind] = {name: index for index, name in enumerate(given)}
            for index, (name, value) in enumerate(given.items()):
                is_new = index == getattr(lib, f"snugpack_solver_{kind}_count")(self.handle)
                if add is None:
                    if is_new:
                        self.call(lib.snugpack_add_resource, 0, ffi.NULL)
                    self.call(lib.snugpack_set_resource_name, index, c_text(name))
                elif is_new:
                    self.call(add, c_text(name), (0, 1), ffi.NULL)
                if kind == "pool" and is_any(value):
                    self.call(lib.snugpack_set_pool_unlimited, index)
                else:
                    self.call(change, index, fraction(value, f"the capacity of {name!r}"))
        # A checkpoint may have brought machines and pools.
        for kind in ("machine", "pool"):
            count = getattr(lib, f"snugpack_solver_{kind}_count")(self.handle)
            held = {self.name_of(kind, index) or "": index for index in range(count)}
            self.indices[kind] = held | self.indices.get(kind, {})
        for name in self._settings.get("machines") or ():
            if name not in self.indices["machine"]:
                self._add_machine(name)

    def name_of(self, kind: str, *indices: int) -> str | None:
        """The name of a "machine" or a "pool", or of a rectangle's "mode", if it has one."""
        start, size = ffi.new("const char **"), ffi.new("size_t *")
        if getattr(lib, f"snugpack_get_{kind}_name")(self.handle, *indices, start, size):
            return None
        return str(ffi.unpack(start[0], size[0]), "utf-8")

    def mode_count(self, index: int) -> int:
        count = ffi.new("size_t *")
        self.call(lib.snugpack_get_mode_count, index, count)
        return int(count[0])

    def choice(self, index: int, at: Any) -> list[int | None]:
        """The indices of the mode, machine and pool that `at` names for the rectangle at `index`.

        Each is `SNUGPACK_NONE` where it names none, and `None` where the problem has no such name.
        """
        modes = range(0 if is_missing(at.mode) else self.mode_count(index))
        known = self.indices | {"mode": {self.name_of("mode", index, k) or "": k for k in modes}}
        return [
            lib.SNUGPACK_NONE if is_missing(name) else known[kind].get(id_text(name))
            for kind, name in (("mode", at.mode), ("machine", at.machine), ("pool", at.pool))
        ]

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

    def _amounts(self, rect: Rect, field: str, what: str) -> dict[int, tuple[int, int]]:
        """Its "demands" on further resources, or its "amounts" of budgets, by index."""
        if getattr(rect, field) is None:
            return {}
        kind, noun = ("resource", "demand") if field == "demands" else ("budget", "amount")
        known, amounts = self.indices[kind], {}
        for name, amount in by_resource(getattr(rect, field), f"`{field}` of {what}").items():
            if name not in known:
                article = "a" if noun == "demand" else "an"
                claim = f"{what} has {article} {noun} on {name!r}"
                raise InputError(f"{claim}, but the {kind}s are {list(known)}")
            amounts[known[name]] = fraction(amount, f"the {noun} of {what} on {name!r}")
        return amounts

    def _places(self, rect: Rect, kind: str, what: str) -> tuple[int, list[int]]:
        """The number and the indices of its machines, or of its pools."""
        known = self.indices[kind]
        wanted = names(getattr(rect, kind), known, f"the {kind} of {what}")
        for name in wanted:
            if name in known:
                continue
            if kind == "pool" or "machines" in self._settings:
                raise InputError(
                    f"{what} names the {kind} {name!r}, but the {kind}s are {list(known)}"
                )
            self._add_machine(name)
        return len(wanted), [known[name] for name in wanted]

    def _add_machine(self, name: str) -> None:
        self.call(lib.snugpack_add_machine, c_text(name), ffi.NULL)
        self.indices["machine"][name] = lib.snugpack_solver_machine_count(self.handle) - 1

    def _add(self, modes: list[Rect], what: str, count: int) -> range:
        """Adds the copies of a job, and returns their indices."""
        rect, index = modes[0], len(self.ids)
        rotate = self._settings.get("rotate") is True
        if rect.rotate is not None:
            rotate = flag(rect.rotate, f"`rotate` of {what}")
        # The name comes first, so that a refusal of the size can use it.
        add = lib.snugpack_add_job if isinstance(rect, Job) else lib.snugpack_add_rect
        self.call(add, 1, 1, lib.SNUGPACK_ROTATABLE if rotate else 0, ffi.NULL)
        if rect.id is not None:
            self.call(lib.snugpack_set_rect_name, index, c_text(rect.id))
        for name in ATTRIBUTES:
            if getattr(rect, name) is not None:
                value = _length(rect, name, what)
                self.call(lib.snugpack_set_rect_by_name, index, name.encode(), [value])
        for number, mode in enumerate(modes):
            self._set_mode(index, number, mode, what)
        if rect.gaps is not None:
            arrays = gap_arrays(rect.gaps, what)
            self.call(lib.snugpack_set_rect_gaps, index, len(arrays[0]), *arrays)
        if rect.sheet is not None:
            raise InputError(f"{what} names a sheet, which only a block may")
        if count > 0 and self._settings.get("patterns"):
            self.call(lib.snugpack_set_rect_copies, index, count)
        elif count != 1:
            self.call(lib.snugpack_add_copies, index, count - 1 if count > 0 else count)
        self.ids += [rect.id] * (lib.snugpack_solver_rect_count(self.handle) - index)
        return range(index, len(self.ids))

    def _set_mode(self, index: int, number: int, mode: Rect, what: str) -> None:
        size = _length(mode, "width", what), _length(mode, "height", what)
        if number == 0:
            self.call(lib.snugpack_set_rect_size_fraction, index, *size)
        elif not isinstance(mode, Job) and (0, 1) in size:
            raise InputError(f"mode {mode.mode!r} of {what} has a size of 0, which only a Job may")
        else:
            self.call(lib.snugpack_add_mode, index, *size, ffi.NULL)
        if mode.mode is not None:
            self.call(lib.snugpack_set_mode_name, index, number, c_text(id_text(mode.mode)))
        if mode.mode_cost is not None:
            self.call(lib.snugpack_set_mode_cost, index, number, [_length(mode, "mode_cost", what)])
        for entry in self._amounts(mode, "demands", what).items():
            self.call(lib.snugpack_set_mode_demand, index, number, *entry)
        for entry in self._amounts(mode, "amounts", what).items():
            self.call(lib.snugpack_set_mode_amount, index, number, *entry)
        if mode.machine is not None:
            self.call(
                lib.snugpack_set_mode_machines, index, number, *self._places(mode, "machine", what)
            )
        if mode.pool is not None:
            self.call(lib.snugpack_set_mode_pools, index, number, *self._places(mode, "pool", what))

    def _add_block(self, block: Rect, what: str) -> None:
        if block.x is None:
            raise InputError(f"{what} is blocked, so it needs an x")
        if block.rotate is not None and flag(block.rotate, f"`rotate` of {what}"):
            raise InputError(f"{what} is blocked, so it cannot rotate")
        for name in (*ATTRIBUTES, "mode", "amounts", "gaps", "share_with"):
            if name not in ("x", "y") and getattr(block, name) is not None:
                raise InputError(f"{what} is blocked, so it cannot have `{name}`")
        x, width, height = (_length(block, name, what) for name in ("x", "width", "height"))
        y = NO_Y if block.y is None else read_y(block.y, what)
        given = self._amounts(block, "demands", what)
        demands = [given.get(index, (0, 1)) for index in self.indices["resource"].values()]
        title = ffi.NULL if block.id is None else c_text(block.id)
        self.call(
            lib.snugpack_add_block_fraction, x, y, width, height, len(demands), demands, title
        )
        index = lib.snugpack_solver_block_count(self.handle) - 1
        self.call(lib.snugpack_set_block_drain, index, _is_drain(block))
        if block.sheet is not None:
            sheet = whole(block.sheet, f"the sheet of {what}", bits=63)
            self.call(lib.snugpack_set_block_sheet, index, sheet)
        self.call(lib.snugpack_set_block_machines, index, *self._places(block, "machine", what))
        self.call(lib.snugpack_set_block_pools, index, *self._places(block, "pool", what))


def _is_drain(rect: Rect) -> bool:
    return isinstance(rect.blocked, str) and rect.blocked.strip().lower() == "drain"


def _length(rect: Rect, name: str, what: str) -> tuple[int, int]:
    return fraction(getattr(rect, name), f"the {name} of {what}")
