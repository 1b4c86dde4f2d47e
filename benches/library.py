"""The C library, through ctypes."""

import ctypes
import sys
from ctypes import c_int64, c_void_p
from pathlib import Path

NAME = "libsnugpack.dylib" if sys.platform == "darwin" else "libsnugpack.so"


def beside(program: Path) -> ctypes.CDLL:
    """The library that was built with a command."""
    library = ctypes.CDLL(str(program.with_name(NAME)))
    library.snugpack_solver_new.restype = c_void_p
    return library


class Handle:
    """A solver with these rectangles and settings."""

    def __init__(
        self, library: ctypes.CDLL, sizes: list[tuple[int, int]], turn: bool, **settings: int
    ) -> None:
        self.library, self.handle = library, c_void_p(library.snugpack_solver_new())
        for width, height in sizes:
            self.call("add_rect", c_int64(width), c_int64(height), int(turn), None)
        for setting, value in settings.items():
            self.call(f"set_{setting}", c_int64(value))

    def call(self, name: str, *arguments: object) -> None:
        if code := getattr(self.library, f"snugpack_{name}")(self.handle, *arguments):
            raise RuntimeError(f"{name} gave the error {code}")

    def free(self) -> None:
        self.library.snugpack_solver_free(self.handle)
