"""Builds the C library with Cargo, and puts it in the wheel beside its cffi declarations."""

import json
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

import cffi
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build_library(root: Path) -> Path:
    cargo = shutil.which("cargo")
    if cargo is None:
        raise RuntimeError("building snugpack needs Rust, and `cargo` was not found: see rustup.rs")
    command = [cargo, "build", "--release", "--locked", "--lib", "--no-default-features"]
    command.append("--message-format=json-render-diagnostics")
    output = subprocess.run(command, cwd=root, stdout=subprocess.PIPE, check=True).stdout
    return next(
        Path(name)
        for message in map(json.loads, output.splitlines())
        if message.get("target", {}).get("name") == "snugpack"
        for name in message.get("filenames", ())
        if name.endswith((".so", ".dylib", ".dll"))
    )


def declarations(header: str) -> str:
    """The header less what cffi cannot read: every directive but the integer constants."""
    header = re.sub(r"(?s)#ifdef __cplusplus.*?#endif", "", header)
    return re.sub(r"(?m)^#(?!define \w+ -?\d+$).*", "", header)


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        library, module = "python/snugpack/_library.bin", "python/snugpack/_ffi.py"
        (root / library).unlink(missing_ok=True)  # A running Python may have the old one mapped.
        shutil.copy(build_library(root), root / library)

        ffi = cffi.FFI()
        ffi.cdef(declarations((root / "include/snugpack.h").read_text()))
        ffi.set_source("snugpack._ffi", None)
        ffi.emit_python_code(str(root / module))

        # The library is loaded at run time, so one wheel serves every version of Python.
        platform = re.sub(r"[-.]", "_", sysconfig.get_platform())
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
        build_data["artifacts"] += [library, module]
