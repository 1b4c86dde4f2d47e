"""The C library that the wheel carries. cffi releases the GIL for each call to it."""

from pathlib import Path
from typing import Any

from ._ffi import ffi

__all__ = ["ffi", "lib", "text", "version"]

lib: Any = ffi.dlopen(str(Path(__file__).with_name("_library.bin")))


def text(pointer: Any) -> str:
    return str(ffi.string(pointer), "utf-8")


def version() -> str:
    return text(lib.snugpack_version())
