"""How soon long lists of different parts are on sheets that a saw can cut."""

import random

from ..harness import header, row, snugpack

WIDTH, HEIGHT, KERF = 2440, 1220, 3
RULES = ("", "--guillotine", "--stages 3", "--stages 2 --exact")
# The parts, and the seconds for the whole command.
LISTS = ((10_000, 1), (100_000, 10))


def parts(count: int) -> str:
    """No two are alike, even when turned."""
    rng = random.Random(count)
    sizes = rng.sample([(w, h) for w in range(50, 901) for h in range(50, w + 1)], count)
    return "".join(f"{w}x{h}\n" for w, h in sizes)


def run() -> None:
    """A node limit of 1 ends a solve at its first plan."""
    header("parts", "rule", "first plan, s", "its sheets", "whole run, s", "sheets", "lower bound")
    for count, seconds in LISTS:
        text = parts(count)
        for rule in RULES:
            line = f"pack - --sheet {WIDTH}x{HEIGHT} --gap {KERF} --rotate --threads 2 {rule}"
            off = {"SNUGPACK_DISABLE": "heuristic-consolidation"}
            first = snugpack(*line.split(), "--node-limit", 1, stdin=text, env=off)
            last = snugpack(*line.split(), "--time-limit", 0.8 * seconds, stdin=text)
            cells = (first.seconds, first.json["objective"], last.seconds, last.json["objective"])
            row(f"{count:,}", f"`{rule}`" if rule else "free", *cells, last.json["lower_bound"])
