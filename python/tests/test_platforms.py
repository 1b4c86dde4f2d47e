"""What the wheel and CMake call the library on each platform, and a system that is locked down."""

import runpy
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LINUX = {"CMAKE_SYSTEM_NAME": "Linux", "CMAKE_CROSSCOMPILING": 1}
# What CMake knows of each target, and its name in `sys.platform`.
TARGETS = {
    "aarch64-unknown-linux-gnu": (
        LINUX | {"CMAKE_SYSTEM_PROCESSOR": "arm64", "CMAKE_C_COMPILER_TARGET": "aarch64-linux-gnu"},
        "linux",
    ),
    "aarch64-apple-darwin": (
        {"CMAKE_SYSTEM_NAME": "Darwin", "APPLE": 1, "CMAKE_OSX_ARCHITECTURES": "arm64"},
        "darwin",
    ),
    "x86_64-pc-windows-msvc": (
        {"WIN32": 1, "MSVC": 1, "CMAKE_C_COMPILER_ARCHITECTURE_ID": "x64"},
        "win32",
    ),
    "x86_64-pc-windows-gnu": ({"WIN32": 1, "MINGW": 1, "CMAKE_SYSTEM_PROCESSOR": "AMD64"}, "win32"),
}


def output(*command):
    run = subprocess.run(command, input="", capture_output=True, text=True)
    return run.stdout + run.stderr


def cmake_says(folder, variables, text):
    lines = [f"set({name} {value})" for name, value in variables.items()]
    lines += [f'include("{ROOT}/cmake/platform.cmake")', f'message("{text}")']
    (folder / "ask.cmake").write_text("\n".join(["cmake_policy(VERSION 3.21)", *lines]))
    return output("cmake", "-P", folder / "ask.cmake")


@pytest.mark.parametrize("target", TARGETS)
def test_the_names_are_those_that_rust_gives(target, tmp_path):
    variables, platform = TARGETS[target]
    kinds = ["--crate-name=snugpack", "--crate-type=cdylib,staticlib,bin"]
    names = output("rustc", "--print=file-names", *kinds, "--target", target, "-").split()
    asked = "${rust_target} ${built_name} ${static_name} ${command_name}"
    assert cmake_says(tmp_path, variables, asked).split() == [target, *names]

    source = (ROOT / "python/snugpack/_library.py").read_text()
    line = next(line for line in source.splitlines() if line.startswith("NAME = "))
    code = f"import sys; sys.platform = {platform!r}; {line}; print(NAME)"
    assert output(sys.executable, "-c", code).split() == names[:1]


def test_cargo_links_as_the_toolchain_does(tmp_path):
    variables = TARGETS["aarch64-unknown-linux-gnu"][0] | {
        "CMAKE_C_COMPILER": "/opt/clang",
        "CMAKE_C_COMPILE_OPTIONS_TARGET": "--target=",
        "CMAKE_SYSROOT": '"/opt/arm root"',
    }
    flags = ["-Clink-arg=--target=aarch64-linux-gnu", "-Clink-arg=--sysroot=/opt/arm root"]
    assert tomllib.loads(cmake_says(tmp_path, variables, "${cargo_config}"))["target"] == {
        "aarch64-unknown-linux-gnu": {"linker": "/opt/clang", "rustflags": flags}
    }


def test_an_unknown_target_is_not_taken_for_the_host(tmp_path):
    variables = LINUX | {"CMAKE_SYSTEM_PROCESSOR": "mips"}
    assert "SNUGPACK_RUST_TARGET" in cmake_says(tmp_path, variables, "")


@pytest.mark.parametrize(
    ("target", "library", "macos", "tag"),
    [
        ("x86_64-unknown-linux-gnu", b"\0GLIBC_2.34\0GLIBC_2.9\0", "", "manylinux_2_34_x86_64"),
        ("aarch64-unknown-linux-gnu", b"\0GLIBC_2.2.5\0", "", "manylinux_2_17_aarch64"),
        ("aarch64-apple-darwin", b"", "", "macosx_11_0_arm64"),
        ("x86_64-apple-darwin", b"", "13.4", "macosx_13_0_x86_64"),
        ("x86_64-pc-windows-msvc", b"", "", "win_amd64"),
    ],
)
def test_the_wheels_tag_follows_its_library(target, library, macos, tag, monkeypatch):
    monkeypatch.setenv("MACOSX_DEPLOYMENT_TARGET", macos)
    hook = runpy.run_path(str(ROOT / "python/hatch_build.py"))
    assert hook["platform_tag"](target, library) == tag


def test_cargo_is_asked_for_a_shared_library_on_musl(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    """This compiler notes and answers Cargo's questions about a target, and builds nothing."""
    wrapper, calls = tmp_path / "rustc", tmp_path / "calls"
    wrapper.write_text(f"""#!/bin/sh
case "$*" in *--print=* | *-vV*) echo "$*" >> '{calls}'; exec "$@";; esac
exit 1""")
    wrapper.chmod(0o755)
    monkeypatch.delenv("RUSTFLAGS", raising=False)
    monkeypatch.setenv("RUSTC_WRAPPER", str(wrapper))
    monkeypatch.setenv("CARGO_TARGET_DIR", str(tmp_path / "target"))
    monkeypatch.setenv("CARGO_BUILD_TARGET", "x86_64-unknown-linux-musl")
    with pytest.raises(subprocess.CalledProcessError):
        runpy.run_path(str(ROOT / "python/hatch_build.py"))["build_library"](ROOT)
    last = [line for line in calls.read_text().splitlines() if "--target" in line][-1]
    answer = output(*last.split())
    assert "lib___.so" in answer and "crt-static" not in answer and "dropping" not in answer


def test_a_build_with_no_shared_library_says_what_to_do(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    (tmp_path / "cargo").symlink_to(shutil.which("true"))
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RuntimeError, match="no shared library.*-crt-static"):
        runpy.run_path(str(ROOT / "python/hatch_build.py"))["build_library"](ROOT)


WITHOUT_EXECUTABLE_MEMORY = """
import ctypes, snugpack, sys
PR_SET_MDWE, REFUSE_EXEC_GAIN = 65, 1
if sys.platform != "linux" or ctypes.CDLL(None).prctl(PR_SET_MDWE, REFUSE_EXEC_GAIN, 0, 0, 0):
    sys.exit("cannot deny")
print(snugpack.pack([(3, 4), (5, 2)]).objective)
try:
    snugpack.pack([(3, 4), (5, 2)], on_progress=print)
except MemoryError as error:
    print(error)
"""


def test_only_callbacks_need_executable_memory():
    printed = output(sys.executable, "-c", WITHOUT_EXECUTABLE_MEMORY)
    if printed == "cannot deny\n":
        pytest.skip("it needs Linux 6.3 or later")
    assert printed.startswith("30\n") and "`pack` works without callbacks" in printed
