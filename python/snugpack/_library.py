"""The C library that the wheel carries. cffi releases the GIL for each call to it."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._ffi import ffi

__all__ = ["CallbacksDenied", "callback", "ffi", "lib", "members", "text", "version"]

NAME = {"darwin": "libsnugpack.dylib", "win32": "snugpack.dll"}.get(sys.platform, "libsnugpack.so")

lib: Any = ffi.dlopen(str(Path(__file__).with_name(NAME)))


class CallbacksDenied(MemoryError):
    """The system gives no executable memory, which cffi needs for a callback."""


def callback(kind: str, function: Callable[..., int], on_error: Any = None) -> Any:
    """`function` as a C function. An exception in it stops the search."""
    try:
        return ffi.callback(f"snugpack_{kind}_fn", function, error=1, onerror=on_error)
    except MemoryError as error:
        raise CallbacksDenied(
            "this system denies the executable memory that callbacks, `solutions` and Dask need; "
            "`pack` works without callbacks, and `time_limit` or `cancel` can stop it"
        ) from error


def members(enum: str) -> dict[str, int]:
    """The values of a C enum, by their last words in lower case."""
    relements = ffi.typeof(f"snugpack_{enum}").relements
    return {name.lower().removeprefix(f"snugpack_{enum}_"): n for name, n in relements.items()}


def text(pointer: Any) -> str:
    return str(ffi.string(pointer), "utf-8")


def version() -> str:
    return text(lib.snugpack_version())
