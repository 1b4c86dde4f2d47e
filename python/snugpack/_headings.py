"""Reads headings by the table of spellings that the command has too."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from ._problem import InputError

TIERS = ("main", "other", "weak")
UNACCENTED = str.maketrans("àáâäèéêíîóôöúûü×", "aaaaeeeiiooouuux")


class Spelling(NamedTuple):
    """One word of the table. Spellings sort with the preferred ones first."""

    tier: int
    rank: int
    meaning: str

    @property
    def is_main(self) -> bool:
        return self.tier == 0


@cache
def spellings(scope: str) -> dict[str, Spelling]:
    """The words that serve in `scope`, such as "pack" or "unit"."""
    found: dict[str, Spelling] = {}
    for line in (files(__package__) / "headings.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            scopes, meaning, tier, words = map(str.strip, line.split("|"))
            for word in words.split() if scope in scopes.split() else ():
                found[word] = Spelling(TIERS.index(tier), len(found), meaning)
    return found


def look_up(text: object, scope: str) -> Spelling | None:
    """What a heading or a word means, whatever its case, accents, punctuation and unit."""
    return spellings(scope).get(_bare(str(text)))


@lru_cache(maxsize=1024)
def _bare(text: str) -> str:
    name = _split(text.strip())[0].lower().translate(UNACCENTED)
    return "".join(filter(str.isalnum, name))


def unit_of(header: Any) -> str:
    return _split(str(header).strip())[1] or ""


def _split(heading: str) -> tuple[str, str | None]:
    """The name and the unit of a heading such as `Width (mm)`, `width_mm` or `Länge in mm`."""
    units = spellings("unit")
    if match := re.fullmatch(r"(?s)(.*?)[(\[](.*)", heading):
        name, rest = match[1], match[2].lower()
        parts = [part.strip().rstrip(".") for part in re.split(r"[()\[\],]", rest)]
        known = [units[part].meaning for part in parts if part in units]
        return name, known[-1] if known else rest.rstrip(")]").strip()
    if match := re.fullmatch(r"(.*?)(?: in| en)?[ _/-]([^ _/-]+)", heading):
        unit = units.get(match[2].lower())
        if unit and unit.is_main:
            return match[1], unit.meaning
    return heading, None


def check_units(headers: Iterable[Any], *, are_sides: bool) -> None:
    """Nothing is converted, so columns that are measured against each other must share a unit."""
    units: dict[str, Any] = {}
    for header in headers:
        name, unit = _split(str(header).strip())
        if unit is None:
            continue
        # The letter in `Width (W)` or `Height (H)` only stands for a side.
        is_symbol = name.lower().startswith("h") if unit == "h" else unit not in "ms"
        if not (are_sides and len(unit) == 1 and is_symbol):
            units.setdefault(unit, header)
    if len(units) > 1:
        one, other, *_ = units.values()
        raise InputError(f"the columns {one!r} and {other!r} are in different units")
