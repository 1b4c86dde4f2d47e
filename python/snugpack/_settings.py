"""Checks the keyword arguments of a search, and gives each as a plain Python value."""

from collections.abc import Iterable, Mapping, Set
from typing import Any, cast

from ._library import members
from ._links import read_links
from ._problem import SWITCHES, InputError, Settings, Sheet
from ._values import by_resource, duration, flag, names, whole

CHECKPOINT_SECONDS = 10.0
DIRECTIONS = ("horizontal", "vertical")


def read_settings(settings: Settings) -> Settings:
    """The settings that are not `None`. Lengths and the hint stay as they are, to be read later."""
    if unknown := sorted(settings.keys() - Settings.__annotations__):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
    given = {name: _read(name, value) for name, value in settings.items() if value is not None}
    if both := sorted(given.get("resources", {}).keys() & given.get("budgets", {}).keys()):
        raise InputError(f"{both[0]!r} is both a resource and a budget")
    if given.get("spill") and given.setdefault("minimize", "cost") != "cost":
        raise InputError(f"spill minimises a cost, so minimize cannot be {given['minimize']!r}")
    return cast(Settings, given)


def _read(name: str, value: Any) -> Any:
    match name:
        case _ if name in SWITCHES:
            return flag(value, name)
        case "threads":
            return whole(value, name, bits=32)
        case "stages":
            return whole(value, name, bits=63)
        case "first_cut" if not isinstance(value, str) or value not in DIRECTIONS:
            raise InputError(f"first_cut is {value!r}, not one of {list(DIRECTIONS)}")
        case "min_offcut":
            is_sequence = isinstance(value, Iterable) and not isinstance(
                value, str | bytes | Set | Mapping
            )
            if not is_sequence or len(sides := tuple(value)) != 2:
                raise TypeError(f"min_offcut is {value!r}, not (width, height)")
            return sides
        case "node_limit" | "memory_limit":
            return whole(value, name)
        case "time_limit":
            return duration(value, "the time limit")
        case "sheets":
            return _read_sheets(value)
        case "resources" | "pools" | "budgets":
            return by_resource(value, name)
        case "machines":
            return list(dict.fromkeys(names(value, (), name)))
        case "links":
            return read_links(value)
        case "enumerate" | "strategy" | "minimize":
            words = [*members(name), *(["makespan"] if name == "minimize" else [])]
            if not isinstance(value, str) or value.replace("-", "_") not in words:
                raise InputError(f"{name} is {value!r}, not one of {sorted(words)}")
            return "box" if value == "makespan" else value.replace("-", "_")
        case "cancel" if not hasattr(value, "is_set"):
            raise TypeError(f"cancel is {value!r}, not a threading.Event")
        case "checkpoint":
            if not isinstance(value, bytes | bytearray | memoryview):
                raise TypeError(f"a checkpoint is bytes, not {type(value).__name__}")
            return bytes(value)
    return value


def _read_sheets(given: Any) -> list[Sheet]:
    """One `Sheet`, or a collection of them, of tuples or of dicts."""
    if isinstance(given, Sheet):
        return [given]
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise TypeError(f"sheets is {given!r}, not a list such as [(2440, 1220)]")
    sheets = []
    for item in given:
        if isinstance(item, Sheet | Mapping):
            sheets.append(item if isinstance(item, Sheet) else Sheet(**item))
        elif isinstance(item, str | bytes) or not isinstance(item, Iterable):
            raise TypeError(f"a sheet is {item!r}, not a Sheet or (width, height[, count[, cost]])")
        else:
            sheets.append(Sheet(*item))
    if not sheets:
        raise InputError("sheets is empty: give at least one size, or leave it out")
    return sheets


def read_interval(value: Any) -> float:
    return CHECKPOINT_SECONDS if value is None else duration(value, "checkpoint_interval")


def check_callbacks(**callbacks: object) -> None:
    """Refuses a wrong callback now. Its first call may come after hours of search."""
    for name, callback in callbacks.items():
        if callback is not None and not callable(callback):
            raise TypeError(f"{name} is {callback!r}, which cannot be called")


def is_limited(settings: Settings) -> bool:
    """Whether the caller has thought of how the search is to end."""
    return any(name in settings for name in ("time_limit", "node_limit", "cancel"))
