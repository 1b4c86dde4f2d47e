"""Whether each goal keeps a limit of 1 s and has an answer by then, with each mix of features."""

import functools
import json
import math
import random
import re
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..harness import Run, header, row, snugpack

LIMIT = 1.0
COUNTS = (2_000, 20_000, 100_000)
# "hint" is for one row, and "hints" is the answer to the input without its blocks and its last row.
MIXES = (
    "",
    "hint",
    "hints",
    "blocks",
    "hint blocks",
    "hints blocks checkpoint",
    "groups",
    "crowds checkpoint",
    "hints blocks groups checkpoint",
    "hint blocks crowds",
)
# How many rows share a group.
GROUP_SIZES = {"groups": 10, "crowds": 1_000}
SHEET = (2800, 2070)

Rows = list[dict[str, object]]


def side(count: int) -> int:
    """The side of a square with the area of this many rectangles."""
    return math.isqrt(count * 55 * 55)


def rectangles(rng: random.Random, count: int, blocks: int) -> Rows:
    """Random sizes, and flaws all over the square that they would fill."""
    rows: Rows = [{"w": rng.randint(10, 100), "h": rng.randint(10, 100)} for _ in range(count)]
    for _ in range(blocks):
        x, y = rng.randrange(side(count)), rng.randrange(side(count))
        rows.append({"w": 20, "h": 30, "x": x, "y": y, "blocked": "yes"})
    return rows


def parts(rng: random.Random, count: int, blocks: int) -> Rows:
    """Random sizes, and up to 200 flaws on a sheet."""
    rows = rectangles(rng, count, 0)
    for _ in range(min(blocks, 200)):
        x, y = rng.randrange(SHEET[0]), rng.randrange(SHEET[1])
        rows.append({"w": 5, "h": 5, "x": x, "y": y, "blocked": "yes"})
    return rows


def jobs(rng: random.Random, count: int, blocks: int) -> Rows:
    """Jobs that arrive faster than a capacity of 64 can serve them, and outages all along."""
    rows: Rows = []
    for _ in range(count):
        release = rng.randrange(12 * count)
        duration, demand = rng.randint(1, 100), rng.randint(1, 40)
        rows.append({"duration": duration, "demand": demand, "release": release})
    for _ in range(blocks):
        start, demand = rng.randrange(17 * count), rng.randint(1, 64)
        outage = {"duration": 50, "demand": demand, "start": start, "offset": 64 - demand}
        rows.append({**outage, "blocked": "yes"})
    return rows


def buffers(rng: random.Random, count: int, blocks: int) -> Rows:
    """Random lifetimes and sizes, and reserved ranges among them."""
    rows: Rows = []
    for index in range(count + blocks):
        lower = rng.randrange(count)
        size = int(2 ** rng.uniform(4, 16))
        rows.append({"lower": lower, "upper": lower + rng.randint(1, 200), "size": size})
        if index >= count:
            rows[-1] |= {"offset": rng.randrange(1 << 19), "blocked": "yes"}
    return rows


@dataclass(frozen=True)
class Goal:
    """A command line, in which `{side}` and the like follow the size, and its kind of rows."""

    line: str
    rows: Callable[[random.Random, int, int], Rows]

    def arguments(self, count: int) -> list[str]:
        """The command's words, for problems of this many rows."""
        sizes = {"side": side(count) + 100, "roomy": 2 * side(count), "time": 10 * count}
        return self.line.format(**sizes).split()

    def takes(self, mix: str) -> bool:
        """Sheets and subsets refuse hints."""
        return "hint" not in mix or not ("--sheet" in self.line or "--select" in self.line)


GOALS = {
    "least area": Goal("pack --rotate", rectangles),
    "powers of two": Goal("pack --power-of-two", rectangles),
    "least height": Goal("pack --width {side}", rectangles),
    "least width": Goal("pack --rotate --height {side}", rectangles),
    "fit": Goal("pack --width {side} --height {roomy}", rectangles),
    "sheets": Goal(f"pack --rotate --sheet {SHEET[0]}x{SHEET[1]}", parts),
    "subset": Goal("pack --select --width {side} --height {side}", rectangles),
    "makespan": Goal("schedule --capacity 64", jobs),
    "makespan, contiguous": Goal("schedule --capacity 64 --contiguous", jobs),
    "wait": Goal("schedule --capacity 64 --minimize wait", jobs),
    "tardiness, contiguous": Goal("schedule --capacity 64 --contiguous --minimize tardiness", jobs),
    "subset of jobs": Goal("schedule --capacity 64 --select --horizon {time}", jobs),
    "least memory": Goal("allocate", buffers),
    "given memory": Goal("allocate --capacity 4000000", buffers),
}


@functools.lru_cache(maxsize=6)
def table(goal: Goal, count: int, size: int, has_blocks: bool) -> list[str]:
    """The lines for `count` rows in groups of `size`, with blocks for a hundredth or more."""
    rows: Rows = []
    for group in range(count // size):
        own = goal.rows(random.Random(group), size, has_blocks * max(size // 100, 1))
        for index, entry in enumerate(own):
            entry |= {"id": f"r{group}-{index}", "batch": group}
            if "--contiguous" not in goal.line and "duration" in entry:
                entry.pop("offset", None)
            if "tardiness" in goal.line and "release" in entry:
                entry["due"] = int(str(entry["release"])) + 300
        rows += own
    headings = list(dict.fromkeys(key for entry in rows for key in entry))
    lines = [headings, *([entry.get(key, "") for key in headings] for entry in rows)]
    return [",".join(map(str, line)) + "\n" for line in lines]


def solving(run: Run) -> float:
    """The seconds that the library took, for all groups."""
    return sum(map(float, re.findall(r'"seconds": ([^,]+)', run.output)))


@dataclass(frozen=True)
class Case:
    """One goal at one size with one mix of features, whose files go in `folder`."""

    goal: Goal
    count: int
    mix: Sequence[str]
    folder: Path

    def solve(self, mix: Sequence[str], seconds: float, without: int = 0) -> Run:
        """Runs the command with some of the features, and `without` the last rows."""
        size = next((GROUP_SIZES[word] for word in mix if word in GROUP_SIZES), self.count)
        lines = table(self.goal, self.count, size, "blocks" in mix)
        path = self.folder / "input.csv"
        path.write_text("".join(lines[: len(lines) - without]))
        command, *options = self.goal.arguments(size)
        options += ["--group-by=batch"] * (size < self.count)
        options += [f"--checkpoint={self.folder / 'saved'}"] * ("checkpoint" in mix)
        options += [f"--hint={self.folder / 'hint.json'}"] * any("hint" in word for word in mix)
        return snugpack(command, path, *options, "--time-limit", seconds)

    def measure(self) -> tuple[float, bool]:
        """The seconds beyond reading and writing, and whether a feature cost the answer."""
        grouping = [word for word in self.mix if word in GROUP_SIZES]
        place = {"id": "r0-0", "x": 40, "y": 0}
        hint = json.dumps({"solutions": [{"placements": [place]}]})
        if "hints" in self.mix:
            hint = self.solve(grouping, LIMIT, without=1).output
        (self.folder / "hint.json").write_text(hint)
        run = self.solve(self.mix, LIMIT)
        seconds = solving(run)
        if grouping:
            # The command also works between the groups. A run with no time shows how long it takes
            # to read and to write, with a file for each group's checkpoint.
            for saved in self.folder.glob("saved*"):
                saved.unlink()
            idle = self.solve(self.mix, 0)
            seconds = max(seconds, run.seconds - (idle.seconds - solving(idle)))
        is_lost = run.code == 3 and self.solve(grouping, LIMIT / 2).code == 0
        return seconds, is_lost


def measure(goal: Goal, count: int, mix: str) -> tuple[float, bool]:
    """As `Case.measure`, in a new folder."""
    with tempfile.TemporaryDirectory() as folder:
        return Case(goal, count, mix.split(), Path(folder)).measure()


def run() -> None:
    """Each cell has the longest time of any mix. A miss is a tenth too long, or a lost answer."""
    header("goal", *(f"{count:,}, s" for count in COUNTS), "misses")
    for name, goal in GOALS.items():
        longest, misses = [], []
        for count in COUNTS:
            found = {mix: measure(goal, count, mix) for mix in MIXES if goal.takes(mix)}
            longest.append(max(seconds for seconds, _ in found.values()))
            for mix, (seconds, is_lost) in found.items():
                if is_lost or seconds > 1.1 * LIMIT:
                    misses.append(f"{count:,} with {mix or 'nothing'}")
        row(name, *longest, "; ".join(misses) or None)

    print()
    header("groups with checkpoints", "whole command, s", "resumed, s")
    for count in COUNTS:
        with tempfile.TemporaryDirectory() as folder:
            case = Case(GOALS["least area"], count, ["groups", "checkpoint"], Path(folder))
            row(count // 10, *(case.solve(case.mix, LIMIT).seconds for _ in range(2)))
