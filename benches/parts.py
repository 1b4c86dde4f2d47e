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


@dataclass(frozen=True)
class Instance:
    """Each part has a width, a height, a count and a value."""

    name: str
    sheet: tuple[int, int]
    parts: list[tuple[int, int, int, int]]
    is_subset: bool
    rotate: bool
    best_known: int | None

    def question(self) -> tuple[list[object], str]:
        """The command with no limits, and its input."""
        width, height = self.sheet
        box = ["--select", "--width", width, "--height", height]
        options = box if self.is_subset else ["--sheet", f"{width}x{height}"]
        table = [("width", "height", "count", "value"), *self.parts]
        text = "".join(",".join(map(str, line[: 3 + self.is_subset])) + "\n" for line in table)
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
        if not (python := peer("PACKINGSOLVER_PYTHON")):
            return None
        script = Path(__file__).with_name("ask_packingsolver.py")
        question = json.dumps({**vars(self), "seconds": SECONDS})
        run = timed([python, script], question, timeout=60)
        if run.code != 0:
            raise ChildProcessError(f"PackingSolver failed on {self.name}: {run.notes}")
        best, is_proved = run.json
        return best, is_proved


def instances(folder: str, rotate: bool) -> Iterator[Instance]:
    """The instances of `classes` or `knapsack`, in the order of the index."""
    parts, is_subset = defaultdict(list), folder == "knapsack"
    for item in rows(data(folder) / "items.csv"):
        cells = (int(item.get(key, 1)) for key in ("width", "height", "count", "value"))
        width, height, count, value = cells
        parts[item["instance"]].append((width, height, count, value))
    box, best = ("box", "best") if is_subset else ("bin", "best_bins")
    for entry in rows(data(folder) / "index.csv"):
        name, known = entry["instance"], entry[f"{best}_{'rotated' if rotate else 'oriented'}"]
        sheet = (int(entry[f"{box}_width"]), int(entry[f"{box}_height"]))
        yield Instance(name, sheet, parts[name], is_subset, rotate, int(known) if known else None)
