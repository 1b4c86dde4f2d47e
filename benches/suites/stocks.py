"""Whether a further size of sheet makes the answer at a time limit worse."""

import itertools
import random
from collections.abc import Iterator

from ..harness import data, header, row, sizes_in, snugpack

SECONDS = (0.2, 1)
LONGER = 5
CASES = 60
# No tuning used these seeds.
FIRST_SEED = 1000
SOURCES = {
    "four atlases": [
        "dejavu_all32",
        "flare_minotaur",
        "flare_wyvern",
        "hypersomnia_glyphs_gui",
    ],
    "five other atlases": [
        "dejavu_ascii48",
        "droid_cjk24",
        "hypersomnia_sprites",
        "hypersomnia_sprites_glyphs",
        "potpack_bench100",
    ],
    "seeded cut lists": [],
}
RULES = [[], [], ["--rotate"], ["--guillotine", "--rotate"], ["--stages", "3"]]

Sizes = list[tuple[int, int]]


def cut_list(rng: random.Random) -> Sizes:
    """15 to 80 kinds of part, each with up to 8 copies."""
    kinds = [(rng.randint(100, 900), rng.randint(60, 600)) for _ in range(rng.randint(15, 80))]
    return [kind for kind in kinds for _ in range(rng.randint(1, 8))]


def stock(rng: random.Random, sizes: Sizes) -> list[str]:
    """2 to 5 sizes, which hold from a 32nd of the parts to all of them."""
    area, longest = sum(w * h for w, h in sizes), max(map(max, sizes))
    spread, sheets = rng.choice([0, 0.1]), []
    for index in range(rng.choice([2, 2, 3, 4, 5])):
        own, aspect = area / 2 ** rng.uniform(-0.5, 5), 2 ** rng.uniform(0, 1)
        w, h = (max(longest, int((own * factor) ** 0.5)) for factor in (aspect, 1 / aspect))
        count = rng.choice(["", "", "", 2]) if index else ""
        sheets.append(f"{w}x{h}:{count}:{int(w * h * rng.uniform(1 - spread, 1 + spread))}")
    return sheets


def cost(sizes: Sizes, sheets: list[str], rules: list[str], seconds: float) -> float:
    """It is infinite if there is no plan in time."""
    table = "width,height\n" + "".join(f"{w},{h}\n" for w, h in sizes)
    offers = [word for sheet in sheets for word in ("--sheet", sheet)]
    limits = ("--threads", 1, "--time-limit", seconds)
    run = snugpack("pack", "-", *offers, *rules, *limits, stdin=table)
    return float(run.json["objective"] or "inf")


def changes(source: str, seconds: float) -> Iterator[tuple[float, bool]]:
    """By how many percent the last size of each stock raises the cost, and whether that lasts."""
    for seed in range(FIRST_SEED, FIRST_SEED + CASES):
        rng, names = random.Random(f"{source} {seed}"), SOURCES[source]
        sizes = sizes_in(data("atlases") / f"{rng.choice(names)}.csv") if names else cut_list(rng)
        sheets, rules = stock(rng, sizes), rng.choice(RULES)
        more, fewer = (cost(sizes, it, rules, seconds) for it in (sheets, sheets[:-1]))
        bar = 1.01 * fewer
        lasts = more > bar and cost(sizes, sheets, rules, LONGER * seconds) > bar
        yield 0 if more == fewer else 100 * (more / fewer - 1), lasts


def run() -> None:
    counts = ("stocks", "over 1% worse", f"also in {LONGER} times as long")
    header("parts", "limit s", *counts, "the worst, %", "mean change, %")
    for seconds, source in itertools.product(SECONDS, SOURCES):
        own, lasts = zip(*changes(source, seconds), strict=True)
        worse = sum(change > 1 for change in own)
        percents = (f"{it:+.2f}" for it in (max(own), sum(own) / len(own)))
        row(source, str(seconds), len(own), worse, sum(lasts), *percents)
