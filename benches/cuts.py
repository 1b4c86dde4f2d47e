"""The published sets for layouts that a saw can cut, and how each program is asked.

A variant is named as in the data: `U` for any number of stages, or the number with `E` (exact),
`N` (with a trimming cut) or `H` (exact, one kind in a stack) and the first cut, `H`, `V` or `A` for
either. It ends in `O` for oriented parts or `R` for rotation. Both programs are asked `E` for `H`.
"""

import json
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from .harness import Run, data, peer, rows, snugpack, timed

THREADS = 2


@dataclass(frozen=True)
class Case:
    """Each part has a width, a height, a count and a value. The sheets cost their area."""

    name: str
    variant: str
    sheets: list[tuple[int, int]]
    parts: list[tuple[int, int, int, int]]
    is_subset: bool = False
    best_known: int | None = None
    bound: int | None = None

    def question(self, is_free: bool = False) -> tuple[list[object], str]:
        """The command with no limits, and its input. A free one has no rule on cuts."""
        options: list[object] = ["--rotate"] if self.variant.endswith("R") else []
        if self.is_subset:
            options += ["--select", "--width", self.sheets[0][0], "--height", self.sheets[0][1]]
        else:
            options += ["--patterns", *(f"--sheet={w}x{h}" for w, h in self.sheets)]
        if not is_free:
            options += ["--guillotine"]
        if not is_free and self.variant[0] != "U":
            stages, trimming, first, _ = list(self.variant)
            options += ["--stages", stages, *["--exact"] * (trimming != "N")]
            if first != "A":
                options += ["--first-cut", "horizontal" if first == "H" else "vertical"]
        table = [("width", "height", "count", "value"), *self.parts]
        text = "".join(",".join(map(str, line[: 3 + self.is_subset])) + "\n" for line in table)
        return ["pack", "-", *options], text

    def ours(self, seconds: float, is_free: bool = False) -> Run:
        command, text = self.question(is_free)
        return snugpack(*command, "--time-limit", seconds, "--threads", THREADS, stdin=text)

    def peer(self, seconds: float) -> tuple[int | None, bool] | None:
        """PackingSolver's objective, if it has one, and whether that is proved."""
        if not (python := peer("PACKINGSOLVER_PYTHON")):
            return None
        script = Path(__file__).with_name("ask_packingsolver.py")
        run = timed([python, script], json.dumps({**vars(self), "seconds": seconds}), timeout=600)
        if run.code != 0:
            raise ChildProcessError(f"PackingSolver failed on {self.name}: {run.notes}")
        best, is_proved = run.json
        return best, is_proved

    def beats(self, one: int, other: int) -> bool:
        return one > other if self.is_subset else one < other


def cases(folder: str) -> list[list[Case]]:
    """For each row of the index, a case for each variant that has a best known value."""
    parts, sheets = defaultdict(list), defaultdict(list)
    for item in rows(data(folder) / "items.csv"):
        cells = (int(item.get(key, 1)) for key in ("width", "height", "count", "value"))
        width, height, count, value = cells
        parts[item["instance"]].append((width, height, count, value))
    if (path := data(folder) / "sheets.csv").exists():
        for sheet in rows(path):
            sheets[sheet["instance"]].append((int(sheet["width"]), int(sheet["height"])))
    found = []
    for entry in rows(data(folder) / "index.csv"):
        name, is_subset = entry["instance"], "box_width" in entry
        box = "box" if is_subset else "bin"
        sizes = sheets[name] or [(int(entry[f"{box}_width"]), int(entry[f"{box}_height"]))]
        own = []
        for key, best in entry.items():
            kind, _, variant = key.partition("_")
            if kind == "best" and best:
                bound = entry.get(f"bound_{variant}") if variant[1] != "H" else None
                known = (int(best), int(bound) if bound else None)
                own.append(Case(name, variant, sizes, parts[name], is_subset, *known))
        found.append(own or [Case(name, "3NHR", sizes, parts[name], is_subset)])
    return found
