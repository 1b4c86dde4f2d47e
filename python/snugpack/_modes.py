"""Gathers the rows that are the modes of one job."""

from dataclasses import replace
from typing import Any

from ._input import Row
from ._problem import ATTRIBUTES, InputError, label
from ._values import flag, fraction, id_text, references

JOB_FIELDS = (*(name for name in ATTRIBUTES if name != "mode_cost"), "rotate")
LISTS = ("after", "successors")


def group_modes(rows: list[Row]) -> list[list[int]]:
    """The numbers of the rows that share an id and differ in their modes, for each such id."""
    by_id: dict[str, list[int]] = {}
    if any(rect.mode is not None for rect, _ in rows):
        for number, (rect, count) in enumerate(rows):
            if rect.id is not None and count:
                by_id.setdefault(id_text(rect.id), []).append(number)
    groups = []
    for numbers in by_id.values():
        rects = [rows[number][0] for number in numbers]
        names = {None if rect.mode is None else id_text(rect.mode) for rect in rects}
        if len(names) == 1:
            continue
        if None in names or len(names) < len(rects):
            modes = [rect.mode for rect in rects]
            raise InputError(f"{label(0, rects[0])} has the modes {modes}: each needs its own name")
        groups.append(numbers)
    return groups


def whole_job(modes: list[Row]) -> Row:
    """The first mode, with what belongs to the whole job. That stands on one, or alike on all."""
    first = modes[0][0]

    def agreed(name: str, given: dict[Any, Any]) -> Any:
        if len(given) > 1:
            values = list(given.values())
            raise InputError(f"the modes of {label(0, first)} disagree on `{name}`: {values}")
        return next(iter(given.values()), None)

    changes = {}
    for name in JOB_FIELDS:
        read = fraction if name in ATTRIBUTES else flag
        values = [value for rect, _ in modes if (value := getattr(rect, name)) is not None]
        what = f"the {name} of {label(0, first)}"
        changes[name] = agreed(name, {read(value, what): value for value in values})
    for name in LISTS:
        lists = [
            references(getattr(rect, name), f"`{name}` of {label(0, first)}") for rect, _ in modes
        ]
        changes[name] = agreed(name, {frozenset(keys): keys for keys in lists if keys})
    if any(rect.gaps is not None or rect.share_with is not None for rect, _ in modes):
        raise InputError(f"{label(0, first)} has modes, so it cannot have `gaps` or `share_with`")
    count = agreed("count", {count: count for _, count in modes if count != 1})
    return replace(first, **changes), count or 1
