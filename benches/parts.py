"""The published sets for sheets and subsets, and how each program is asked."""

import json
import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .harness import data, peer, rows, snugpack, timed

SECONDS = 3
THREADS = 2

# A width, a height, a count and a value.
Part = tuple[int, int, int, int]


def as_table(parts: list[Part], has_values: bool) -> str:
    """The input for `pack`."""
    table = [("width", "height", "count", "value"), *parts]
    return "".join(",".join(map(str, line[: 3 + has_values])) + "\n" for line in table)


def parts_by_instance(folder: str) -> dict[str, list[Part]]:
    """The file of items of a published set."""
    parts = defaultdict(list)
    for item in rows(data(folder) / "items.csv"):
        cells = (int(item.get(key, 1)) for key in ("width", "height", "count", "value"))
        width, height, count, value = cells
        parts[item["instance"]].append((width, height, count, value))
    return parts


def ask_packingsolver(question: dict[str, Any], seconds: float) -> tuple[Any, bool] | None:
    """Its objective and whether that is proved. `None` without the peer."""
    if not (python := peer("PACKINGSOLVER_PYTHON")):
        return None
    script = Path(__file__).with_name("ask_packingsolver.py")
    run = timed([python, script], json.dumps({**question, "seconds": seconds}), timeout=600)
    if run.code != 0:
        raise ChildProcessError(f"PackingSolver failed on {question['name']}: {run.notes}")
    best, is_proved = run.json
    return best, is_proved


@dataclass(frozen=True)
class Instance:
    """A question of sheets or of a subset, with free layouts."""

    name: str
    sheet: tuple[int, int]
    parts: list[Part]
    is_subset: bool
    rotate: bool
    best_known: int | None

    def question(self) -> tuple[list[object], str]:
        """The command with no limits, and its input."""
        width, height = self.sheet
        box = ["--select", "--width", width, "--height", height]
        options = box if self.is_subset else ["--sheet", f"{width}x{height}"]
        text = as_table(self.parts, self.is_subset)
        return ["pack", "-", *options, *["--rotate"] * self.rotate], text

    def ours(self) -> Any:
        """Snugpack's result. If it beats the best known, it goes to the folder `SNUGPACK_KEEP`."""
        command, text = self.question()
        run = snugpack(*command, "--time-limit", SECONDS, "--threads", THREADS, stdin=text)
        if self.gain(run.json["objective"]) > 0 and (folder := os.environ.get("SNUGPACK_KEEP")):
            Path(folder, f"{self.name}{'-rotated' * self.rotate}.json").write_text(run.output)
        return run.json

    def gain(self, objective: int) -> int:
        """By how much `objective` beats the best known."""
        difference = objective - (self.best_known or objective)
        return difference if self.is_subset else -difference

    def peer(self) -> tuple[int, bool] | None:
        """PackingSolver's objective and whether it is proved, if the peer is there."""
        return ask_packingsolver(vars(self), SECONDS)


def instances(folder: str, rotate: bool) -> Iterator[Instance]:
    """The instances of `classes` or `knapsack`, in the order of the index."""
    parts, is_subset = parts_by_instance(folder), folder == "knapsack"
    box, best = ("box", "best") if is_subset else ("bin", "best_bins")
    for entry in rows(data(folder) / "index.csv"):
        name, known = entry["instance"], entry[f"{best}_{'rotated' if rotate else 'oriented'}"]
        sheet = (int(entry[f"{box}_width"]), int(entry[f"{box}_height"]))
        yield Instance(name, sheet, parts[name], is_subset, rotate, int(known) if known else None)
