"""Reads a caller's single values. Each is understood or refused, and none is tested for truth.

NumPy and pandas are recognised by their behaviour, so that neither has to be installed.
"""

import math
import numbers
import re
from collections.abc import Collection, Container, Iterable
from typing import Any

from ._headings import spellings
from ._library import ffi, lib
from ._problem import InputError

FLAG_WORDS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def plain(value: Any) -> Any:
    """The Python value in a NumPy scalar or an array of one element. Others stay as they are."""
    is_single = hasattr(value, "item") and math.prod(getattr(value, "shape", [0])) == 1
    return value.item() if is_single else value


def is_missing(cell: Any) -> bool:
    """Whether this is one of the values that tables put in an empty cell."""
    if isinstance(cell, str):
        return not cell.strip()
    if isinstance(cell, numbers.Number):
        return bool(cell != cell)
    return cell is None or type(cell).__name__ in ("NAType", "NaTType")


def asks_to_stop(answer: object) -> bool:
    """Only a boolean stops a search, since a callback may return the count of a `write`."""
    return plain(answer) is True


def flag(value: Any, what: str) -> bool:
    value = plain(value)
    if isinstance(value, str):
        if (word := value.strip().lower() or "no") in FLAG_WORDS:
            return FLAG_WORDS[word]
        raise InputError(f"{what} is {value!r}, not one of {list(FLAG_WORDS)}")
    if not isinstance(value, numbers.Number) or is_missing(value):
        raise TypeError(f"{what} is {value!r}, not True or False")
    return bool(value)


def _number_text(value: Any, what: str) -> str:
    """Every kind of number prints exactly. A float32 prints 0.1, though its `item` does not."""
    if getattr(value, "shape", None) == ():
        value = value[()]
    if isinstance(value, bool) or not isinstance(value, numbers.Number | str):
        raise TypeError(f"{what} is {value!r}, which is not a number")
    return str(value)


def fraction(value: Any, what: str) -> tuple[int, int]:
    """An exact number, as the numerator and the denominator that C takes."""
    if type(value) is int and abs(value) < 2**63:
        return value, 1
    # The library parses the text, because it refuses 1e999999999 at once.
    text = c_text(_number_text(value, what))
    out = ffi.new("snugpack_fraction *")
    code = lib.snugpack_fraction_parse(text, out)
    if code == lib.SNUGPACK_ERROR_TOO_LARGE:
        raise InputError(f"{what} is {value}, which has too many digits to hold exactly; round it")
    if code:
        raise InputError(f"{what} is {value!r}, which is not a finite number")
    return out.numerator, out.denominator


def whole(value: Any, what: str, bits: int = 64) -> int:
    """A count that fits so many bits. It may be a float such as 1e6."""
    value = plain(value)
    if isinstance(value, bool) or not isinstance(value, int):
        numerator, denominator = fraction(value, what)
        if denominator != 1:
            raise TypeError(f"{what} is {value!r}, which is not a whole number")
        value = numerator
    if not 0 <= value < 2**bits:
        raise InputError(f"{what} is {value}, which is out of range")
    return int(value)


def is_any(value: Any) -> bool:
    return isinstance(value, str) and value.strip().lower() == "any"


def count_or_any(value: Any, what: str) -> int:
    """A count, or `SNUGPACK_ANY` for the word "any"."""
    return int(lib.SNUGPACK_ANY) if is_any(value) else whole(value, what, bits=63)


def duration(value: Any, what: str) -> float:
    text = _number_text(value, what)
    try:
        # A Fraction prints as "1/2", which `float` does not read.
        time = float(value if "/" in text else text)
    except ValueError:
        raise InputError(f"{what} is {value!r}, which is not a number of seconds") from None
    if not time >= 0:
        raise InputError(f"{what} is {value}, but must be 0 or more seconds")
    return time


def references(after: Any, what: str) -> list[str | int]:
    """The ids and indices in an `after`, which is one of them or a collection."""
    if isinstance(after, bytes | bytearray):
        raise TypeError(f"{what} is {after!r}, not an id or an index")
    if not isinstance(after, tuple | list):
        after = plain(after)
        if after is None or after is False or (isinstance(after, str) and not after):
            return []
        if isinstance(after, str) or not isinstance(after, Iterable):
            after = [after]
    return [key if isinstance(key, str) else whole(key, what) for key in after]


def id_text(name: Any) -> str:
    """An id as text. A frame makes floats of the whole numbers in a column with empty cells."""
    name = plain(name)
    return str(int(name) if isinstance(name, float) and name.is_integer() else name)


def split_ids(text: str, ids: Container[object]) -> list[str]:
    """The ids in a cell such as "a b", "a, b" or "['a', 'b']". One that is an id stays whole."""
    if text in ids:
        return [text]
    if text.strip().lower() in spellings("none"):
        return []
    parts = [part.strip(" '\"") for part in re.split("[,;]", text.strip(" []{}()"))]
    return [name for part in parts for name in ([part] if part in ids else part.split())]


def split_lag(name: Any, ids: Container[object]) -> tuple[Any, str | None, str | None]:
    """The id, the kind of link and the lag in a word such as "7FS+3". An id stays whole."""
    is_whole = name in ids or not isinstance(name, str)
    match = None if is_whole else re.fullmatch(r"(.+)(FS|SS|FF|SF)([+-][\d./]+)?", name)
    return (match[1], match[2], match[3]) if match else (name, None, None)


def names(given: Any, known: Container[object], what: str) -> list[str]:
    """The machines or pools in one name, a text that lists several, or a collection of names."""
    given = plain(given)
    if given is None:
        return []
    if isinstance(given, str | numbers.Number) and not isinstance(given, bool):
        return split_ids(id_text(given), known)
    if isinstance(given, bytes | bytearray) or not isinstance(given, Collection):
        raise TypeError(f"{what} is {given!r}, not a name or a list of names")
    return list(map(id_text, given))


def by_resource(amounts: Any, what: str) -> dict[str, Any]:
    """A copy of a dict, or of a series of pandas, whose keys name resources."""
    copy = dict(amounts) if hasattr(amounts, "keys") else None
    if copy is None or not all(isinstance(key, str) for key in copy):
        raise TypeError(f"{what} is {amounts!r}, not a dict whose keys name resources")
    return copy


def c_text(name: object) -> bytes:
    """Any value as the UTF-8 text that C takes."""
    return str(name).replace("\0", "?").encode(errors="replace")
