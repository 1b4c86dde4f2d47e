"""Decides which column of a table plays which role, and reads a row by those roles."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import fields
from typing import Any, TypeAlias

from ._headings import Spelling, check_units, look_up
from ._problem import ATTRIBUTES, InputError, Job, Rect
from ._values import (
    FLAG_WORDS,
    by_resource,
    count_or_any,
    flag,
    fraction,
    id_text,
    is_missing,
    plain,
    references,
    split_ids,
    split_lag,
)

Record: TypeAlias = Mapping[Any, Any]

COLUMNS = [field.name for field in fields(Rect)] + ["count"]
ALIASES = {"w": "width", "h": "height", "duration": "width", "demand": "height", "name": "id"}
ALIASES |= {"min_offset": "min_y", "max_offset": "max_y"}
SIDES = ("length", "width", "height")


def word(header: object) -> str:
    return str(header).strip().lower()


def id_header(headers: Iterable[Any], *, has_names: bool) -> Any:
    """The header that holds the ids, or `None`. Only `id` and `name` overrule an index."""
    found = _spelled(headers, "pack")
    usual = [header for header in found if word(header) in ("id", "name")]
    others = [header for header in found if found[header].meaning == "id" and not has_names]
    return next(iter(usual + others), None)


def _spelled(headers: Iterable[Any], *scopes: str) -> dict[Any, Spelling]:
    """The headers that one of `scopes` knows, with the preferred spellings first."""
    found = {}
    for header in headers:
        if known := [spelling for scope in scopes if (spelling := look_up(header, scope))]:
            found[header] = known[0]
    return dict(sorted(found.items(), key=lambda entry: entry[1]))


class Layout:
    """Which header holds each field, and the amounts of each further resource and budget.

    The names of the fields and their aliases always have their roles. Any other of the command's
    spellings takes a role that is still free, if the cells of `records` suit it. `ids` are those
    of all the rows, as text. `resources` has "demands" for the name of each further resource, and
    "amounts" for that of each budget. `has_names` says that an index or a dict's keys give some.
    """

    def __init__(
        self,
        headers: tuple[Any, ...],
        resources: Mapping[str, str],
        records: Sequence[Record] = (),
        ids: Set[str] = frozenset(),
        *,
        has_names: bool = False,
    ) -> None:
        self.roles: dict[str, Any] = {}
        self.demands: dict[str, Any] = {}
        # A resource takes its column first, so that one may be named "weight".
        named = {word(name): name for name in resources}
        for header in headers:
            if word(header) in named:
                name = header if header in resources else named[word(header)]
                _assign(self.demands, name, header)
        words = {header: word(header) for header in headers if word(header) not in named}
        self._fields = resources
        has_resources = "demands" in resources.values()
        self.sizes = ["width"] if has_resources else ["width", "height"]
        spelled_sizes = _spelled_sizes(words, self.sizes)
        words |= spelled_sizes
        aliases = _aliases(set(words.values()))
        for header in headers:
            if header in words and (role := aliases.get(words[header], words[header])) in COLUMNS:
                _assign(self.roles, role, header)
        # Only a heading that cannot be a side says that the jobs may do without a demand.
        is_timed = "width" in self.roles and not look_up(self.roles["width"], "pack")
        self.lacks_demand = is_timed and not has_resources and "height" not in self.roles
        if self.lacks_demand:
            self.sizes = ["width"]
        for role in self.sizes:
            if role not in self.roles:
                raise InputError(f"none of the columns {list(headers)} is named {role!r}")
        self.kind = Job if has_resources or words[self.roles["width"]] == "duration" else Rect
        self._has_length = words[self.roles["width"]] == "length"
        self._adopted: set[str] = set()
        self._ids = ids
        self._adopt([header for header in words if header not in self.roles.values()], records)
        if "successors" in self.roles:
            cells = _column(records, self.roles["successors"])
            if not self._suits("successors", cells):
                del self.roles["successors"]
            elif any(map(self._listed_ids, filter(self._lists_ids, cells))):
                self._adopted.add("successors")
        # A heading such as `align_x` may also say "left" or "right".
        steps = _column(records, self.roles["align_x"]) if "align_x" in self.roles else []
        if steps and not any(_is_read_by(fraction, cell) for cell in steps):
            del self.roles["align_x"]
        if "id" not in self.roles and (header := id_header(words, has_names=has_names)):
            self._adopt_ids(header, records, is_foreign=bool(spelled_sizes))
        self.ignored = [header for header in words if header not in self.roles.values()]
        along_x = ["width", "x", "release", "deadline", "due", "align_x"]
        along_y = ["height", "y", "align", "min_y", "max_y"]
        for axis in [along_x, along_y] if self.kind is Job else [along_x + along_y]:
            measured = (self.roles[role] for role in axis if role in self.roles)
            check_units(measured, are_sides=self.kind is Rect)

    def _adopt(self, free: list[Any], records: Sequence[Record]) -> None:
        """Gives the `free` headers the roles that the command would give them."""
        # A `start` or an `offset` is as likely to be that of an earlier plan.
        free = [header for header in free if word(header) not in ("start", "offset")]
        guarded = _spelled(free, "schedule-guarded", "pack-guarded")
        # `read_rows` decides whether the other guarded roles are read.
        guarded = {header: one for header, one in guarded.items() if one.meaning != "release"}
        spelled = _spelled(free, "schedule", "pack")
        for header, (_, _, role) in (spelled | guarded | spelled).items():
            if records and role not in self.roles and self._suits(role, _column(records, header)):
                self.roles[role] = header
                self._adopted.add(role)

    def _adopt_ids(self, header: Any, records: Sequence[Record], *, is_foreign: bool) -> None:
        """Beside the usual sizes, a header such as `Description` must be referred to."""
        after = _column(records, self.roles["after"]) if "after" in self.roles else []
        is_numbered = not all(isinstance(cell, str) for cell in _column(records, header))
        if is_numbered and after and "after" not in self._adopted:
            return  # A number under `after` counts rows, so it must not seem to be an id.
        is_main = _spelled([header], "pack")[header].is_main
        if is_main or is_foreign or any(map(self._lists_ids, after)):
            self.roles["id"] = header
            self._adopted.add("id")

    def _suits(self, role: str, cells: list[Any]) -> bool:
        match role:
            case "mode" | "machine" | "pool":
                return True
            case "after" | "successors":
                # A few unknown ids are slips, which the model will name.
                return 2 * sum(map(self._lists_ids, cells)) >= len(cells)
            case "rotate" | "oriented" | "enabled":
                return all(map(_is_flag, cells))
            case "grain":
                return self.kind is Rect and all(self._grain(cell) is not None for cell in cells)
            case "count":
                return all(_is_read_by(count_or_any, cell) for cell in cells)
            case _ if role in ATTRIBUTES:
                return all(_is_read_by(fraction, cell) for cell in cells)
        return False

    def _listed_ids(self, cell: Any) -> list[str]:
        keys = references(cell, "a list of ids")
        return [name for key in keys for name in split_ids(str(key), self._ids)]

    def _lists_ids(self, cell: Any) -> bool:
        is_list = _is_read_by(references, cell)
        return is_list and all(
            split_lag(name, self._ids)[0] in self._ids for name in self._listed_ids(cell)
        )

    def _grain(self, cell: Any) -> str | None:
        """Whether the grain runs "along" x, "across" it, or "nowhere", if the cell is clear."""
        if _is_flag(cell):
            return "along" if flag(cell, "the grain") else "nowhere"
        if not split_ids(str(cell), ()):
            return "nowhere"
        side = look_up(cell, "grain")
        if side is None or not (self._has_length or side.is_main):
            return None
        sides = SIDES[:2] if self._has_length else SIDES[1:]
        return dict(zip(sides, ("along", "across"), strict=True)).get(side.meaning)

    def require(self) -> None:
        """A whole table needs a column for each resource and budget. A row may leave one out."""
        for name, field in self._fields.items():
            if name not in self.demands and field not in self.roles:
                kind = "resources" if field == "demands" else "budgets"
                raise InputError(f"no column is named {name!r}, as one of the {kind} is")

    def cells(self, record: Record, index: int, name: Any) -> dict[str, Any]:
        """The cells of a row that are not empty, by their roles. `name` serves if it has no id."""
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
        for resource, amount in demands.items():
            field = self._fields[resource]
            others = by_resource(cells.get(field, {}), f"`{field}` of rectangle {index}")
            if resource in others:
                raise InputError(f"rectangle {index} has two {field} on {resource!r}")
            cells[field] = others | {resource: amount}
        cells["id"] = plain(cells.get("id", name))
        if self._adopted:
            self._translate(cells)
        return cells

    def _translate(self, cells: dict[str, Any]) -> None:
        """Turns the cells of the command's columns into fields, with the command's meanings."""
        if cells["id"] is not None and not self._adopted.isdisjoint(("id", "after", "successors")):
            cells["id"] = id_text(cells["id"])
        for role in self._adopted & cells.keys() & {"after", "successors"}:
            cells[role] = self._listed_ids(cells[role])
        if not flag(cells.pop("enabled", True), "enabled"):
            cells["count"] = 0
        grain = self._grain(cells.pop("grain", False))
        if flag(cells.pop("oriented", False), "oriented") or grain != "nowhere":
            cells["rotate"] = False
        if grain == "across":
            cells["width"], cells["height"] = cells["height"], cells["width"]


def _assign(table: dict[str, Any], role: str, header: Any) -> None:
    if role in table:
        raise InputError(f"the columns {table[role]!r} and {header!r} both give the {role}")
    table[role] = header


def _column(records: Sequence[Record], header: Any) -> list[Any]:
    return [record[header] for record in records if not is_missing(record[header])]


def _is_flag(cell: Any) -> bool:
    cell = plain(cell)
    return word(cell) in FLAG_WORDS or (isinstance(cell, float) and cell in (0, 1))


def _is_read_by(read: Callable[[Any, str], object], cell: Any) -> bool:
    try:
        read(cell, "a cell")
    except (InputError, TypeError):
        return False
    return True


def _spelled_sizes(words: dict[Any, str], sizes: list[str]) -> dict[Any, str]:
    """The usual word for each size that is missing under that word, by the header that has it."""
    aliases = _aliases(set(words.values()))
    if {aliases.get(name, name) for name in words.values()} >= set(sizes):
        return {}
    for scope in ("pack", "schedule"):
        found = _spelled(words, scope)
        sides: dict[str, Any] = {}
        for header, (tier, _, side) in found.items():
            # A spelling yields to one that is preferred, and clashes with its equal.
            if side in SIDES and (side not in sides or found[sides[side]].tier == tier):
                _assign(sides, side, header)
        if scope == "pack" and len(sides) > 1:
            return {header: side for side, header in sides.items()}
    return {header: "duration" if side == "width" else "demand" for side, header in sides.items()}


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
