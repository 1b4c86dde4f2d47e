"""The published sets for layouts that a saw can cut, and how each program is asked.

A variant is named as in the data: `U` for any number of stages, or the number with `E` (exact),
`N` (with a trimming cut) or `H` (exact, one kind in a stack) and the first cut, `H`, `V` or `A` for
either. It ends in `O` for oriented parts or `R` for rotation. Both programs are asked `E` for `H`.
"""

from collections import defaultdict
from dataclasses import dataclass

from .harness import Run, data, rows, snugpack
from .parts import THREADS, Part, as_table, ask_packingsolver, parts_by_instance


@dataclass(frozen=True)
class Case:
    """A question of sheets or of a subset, for a saw. The sheets cost their area."""

    name: str
    variant: str
    sheets: list[tuple[int, int]]
    parts: list[Part]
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
        return ["pack", "-", *options], as_table(self.parts, self.is_subset)

    def ours(self, seconds: float, is_free: bool = False) -> Run:
        command, text = self.question(is_free)
        return snugpack(*command, "--time-limit", seconds, "--threads", THREADS, stdin=text)

    def peer(self, seconds: float) -> tuple[int | None, bool] | None:
        """PackingSolver's objective, if it has one, and whether that is proved."""
        return ask_packingsolver(vars(self), seconds)

    def beats(self, one: int, other: int) -> bool:
        return one > other if self.is_subset else one < other


def cases(folder: str) -> list[list[Case]]:
    """For each row of the index, a case for each variant that has a best known value."""
    parts, sheets = parts_by_instance(folder), defaultdict(list)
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
