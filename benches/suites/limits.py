"""How soon each limit is refused, with the address space capped at 1 GiB."""

import tempfile
from pathlib import Path

from ..harness import binary, header, row, timed

MIB = 1 << 20

# The first bytes of a file, the bytes that follow and how many times, and what the refusal names.
CASES = {
    "a count of 10^11": (b"w,h,count\n1,1,100000000000\n", b"", 0, "1000000"),
    "1,000,001 rows": (b"", b"1,1\n", 1_000_001, "1000000"),
    "255 MiB of rows": (b"", b"1,1\n", 255 * MIB // 4, "1000000"),
    "255 MiB in Windows-1252": (b"id,w,h\n", b"\x80,1,1\n", 255 * MIB // 6, "line"),
    "255 MiB that triple in UTF-8": (b"w,h\n", b"\x80", 255 * MIB, "memory"),
    "10^11 precedences": (
        b"id,w,h,count,after\na,1,1,400000,\nb,1,1,250000,a\n",
        b"",
        0,
        "10000000",
    ),
    "255 MiB in one line": (b"w,h\n", b"1", 255 * MIB, "4 MiB"),
    "a file of 257 MiB": (b"", b"1,1\n", 257 * MIB // 4, "256 MiB"),
    "an exponent of 10^9": (b"w,h\n1e1000000000,1\n", b"", 0, "1e1000000000"),
    "an exponent of -10^9": (b"w,h\n1e-1000000000,1\n", b"", 0, "1e-1000000000"),
    "a million digits": (b"w,h\n1,0.", b"3", 10**6, "round"),
    "sides that sum past 2^62": (b"w,h,count\n10000000000001,1,1000000\n", b"", 0, "2^62"),
}


def run() -> None:
    """A run that does not end in a refusal which names its cause is an error."""
    header("input", "s", "peak MB")
    for name, (start, unit, count, cause) in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "input.csv"
            with path.open("wb") as file:
                file.write(start)
                file.writelines(unit * min(MIB, count - done) for done in range(0, count, MIB))
            result = timed(["sh", "-c", 'ulimit -v 1048576; exec "$0" pack "$1"', binary(), path])
        if result.code != 2 or cause not in result.notes:
            raise RuntimeError(f"{name}: exit code {result.code}, and {result.notes[:300]}")
        row(name, result.seconds, result.peak_mb)
