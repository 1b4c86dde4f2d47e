"""What the suites share: timed processes, the data folder, peers and tables."""

import csv
import functools
import json
import os
import platform
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent


class Skipped(Exception):
    """Something that the suite needs is missing."""


@dataclass(frozen=True)
class Run:
    """One finished process. `seconds` is wall-clock time, start-up included."""

    output: str
    notes: str
    code: int
    seconds: float
    cpu_seconds: float
    peak_mb: float

    @functools.cached_property
    def json(self) -> Any:
        """The output as JSON, with decimals read exactly."""
        return json.loads(self.output, parse_float=Fraction)


def timed(
    command: Sequence[object],
    stdin: str = "",
    env: Mapping[str, str] | None = None,
    timeout: float = 3600,
) -> Run:
    """Runs a command to its end, or kills it at `timeout`."""
    with (
        tempfile.TemporaryFile("w+") as source,
        tempfile.TemporaryFile("w+") as sink,
        tempfile.TemporaryFile("w+") as notes,
    ):
        source.write(stdin)
        source.seek(0)
        start = time.perf_counter()
        process = subprocess.Popen(
            [str(part) for part in command],
            stdin=source,
            stdout=sink,
            stderr=notes,
            env={**os.environ, **(env or {})},
        )
        killer = threading.Timer(timeout, process.kill)
        killer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        killer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        sink.seek(0)
        notes.seek(0)
        cpu, peak_mb = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
        return Run(sink.read(), notes.read(), process.returncode, seconds, cpu, peak_mb)


@functools.cache
def binary() -> Path:
    """The command under test: `SNUGPACK_BIN`, or else a fresh release build."""
    if path := os.environ.get("SNUGPACK_BIN"):
        return Path(path)
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release" / "snugpack"


def snugpack(*args: object, stdin: str = "", env: Mapping[str, str] | None = None) -> Run:
    """Runs a solving command with `--json`."""
    run = timed([binary(), *args, "--json"], stdin, env)
    if run.code not in (0, 1, 3):
        raise ChildProcessError(f"snugpack {args} exited with {run.code}")
    return run


def data(name: str) -> Path:
    """A file or folder of the published data."""
    folder = os.environ.get("SNUGPACK_DATA")
    if not folder:
        raise Skipped("SNUGPACK_DATA is unset")
    return Path(folder) / name


def rows(path: Path) -> list[dict[str, str]]:
    """The rows of a CSV file with a header."""
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def sizes_in(path: Path) -> list[tuple[int, int]]:
    """The rectangles of a published instance."""
    return [(int(entry["width"]), int(entry["height"])) for entry in rows(path)]


def peer(variable: str) -> Path | None:
    """A peer's binary, from the environment variable that names it."""
    path = os.environ.get(variable)
    return Path(path) if path else None


def header(*titles: str) -> None:
    """Starts a Markdown table."""
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    """Prints a row at once. A float gets three significant digits, and `None` a dash."""
    print("| " + " | ".join(map(_cell, cells)) + " |", flush=True)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3g}" if value < 100 else f"{value:,.0f}"
    return "–" if value is None else str(value)


def machine() -> str:
    """A few words on the hardware: `SNUGPACK_MACHINE`, or else what the system says."""
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    names = re.findall(r"model name\s*: (.*)", text) or [platform.machine()]
    vectors = " with AVX-512" if "avx512bw" in text else " with AVX2" if "avx2" in text else ""
    return os.environ.get("SNUGPACK_MACHINE") or f"{os.cpu_count()} cores of {names[0]}{vectors}"
