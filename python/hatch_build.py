"""Builds the C library with Cargo, and puts it in the wheel beside its cffi declarations."""

import json
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

import cffi
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The oldest glibc and macOS that Rust supports.
LEAST_GLIBC_MINOR = 17
LEAST_MACOS = {"aarch64": (11, 0), "x86_64": (10, 12)}
LINUX_MACHINES = {"armv7": "armv7l", "powerpc64le": "ppc64le", "riscv64gc": "riscv64"}
WINDOWS_TAGS = {"aarch64": "win_arm64", "i686": "win32", "x86_64": "win_amd64"}


def build_library(root: Path) -> tuple[Path, str]:
    """The shared library, and the target that Cargo built it for."""
    cargo = shutil.which("cargo")
    if cargo is None:
        raise RuntimeError("building snugpack needs Rust, and `cargo` was not found: see rustup.rs")
    command = [cargo, "build", "--release", "--locked", "--lib", "--no-default-features"]
    command += ["--config=cmake/musl.toml", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=root, stdout=subprocess.PIPE, check=True).stdout
    messages = list(map(json.loads, output.splitlines()))
    libraries = [
        Path(name)
        for message in messages
        if message.get("target", {}).get("name") == "snugpack"
        for name in message.get("filenames", ())
        if name.endswith((".so", ".dylib", ".dll"))
    ]
    if not libraries:
        raise RuntimeError(
            "Cargo built no shared library, as when Rust links the C library in: "
            "add -Ctarget-feature=-crt-static to RUSTFLAGS"
        )
    variables = dict(pair for message in messages for pair in message.get("env", ()))
    return libraries[0], variables["SNUGPACK_BUILD_TARGET"]


def platform_tag(target: str, library: bytes) -> str:
    """Says where the library runs. That can differ from where this Python does."""
    machine = target.split("-")[0]
    if "-linux-gnu" in target:
        # The library names each version of glibc from which it needs a symbol.
        needed = map(int, re.findall(rb"\0GLIBC_2\.(\d+)", library))
        minor = max([LEAST_GLIBC_MINOR, *needed])
        return f"manylinux_2_{minor}_{LINUX_MACHINES.get(machine, machine)}"
    if target.endswith("-apple-darwin"):
        asked = (os.environ.get("MACOSX_DEPLOYMENT_TARGET") or "0") + ".0"
        major, minor = max(LEAST_MACOS[machine], tuple(map(int, asked.split(".")[:2])))
        # From macOS 11 on, pip knows only tags that end in 0.
        version = f"{major}_{minor if major < 11 else 0}"
        return f"macosx_{version}_{machine.replace('aarch64', 'arm64')}"
    if "-windows-" in target:
        return WINDOWS_TAGS[machine]
    return re.sub(r"[-.]", "_", sysconfig.get_platform())


def declarations(header: str) -> str:
    """The header less what cffi cannot read: every directive but the integer constants."""
    header = re.sub(r"(?s)#ifdef __cplusplus.*?#endif", "", header)
    return re.sub(r"(?m)^#(?!define \w+ -?\d+$).*", "", header)


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        built, target = build_library(root)
        library, module = f"python/snugpack/{built.name}", "python/snugpack/_ffi.py"
        (root / library).unlink(missing_ok=True)  # A running Python may have the old one mapped.
        shutil.copy(built, root / library)

        ffi = cffi.FFI()
        ffi.cdef(declarations((root / "include/snugpack.h").read_text()))
        ffi.set_source("snugpack._ffi", None)
        ffi.emit_python_code(str(root / module))

        # The library is loaded at run time, so one wheel serves every version of Python.
        platform = platform_tag(target, built.read_bytes())
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
        build_data["artifacts"] += [library, module]
