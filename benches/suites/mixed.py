"""Seeded random instances: `auto` against the sweep alone, rectpack and CP-SAT."""

import random
import statistics
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from .. import cpsat, rectpack
from ..harness import Run, binary, header, row, snugpack

# A run is stopped after this long and counts with this time, so ratios to peers are floors.
SECONDS, PEER_SECONDS = 15, 60
# Each single search, as what to switch off. The heuristic stays on.
SINGLES = {"sweep": "learning"}


@dataclass(frozen=True)
class Case:
    """An instance: the width, the height and whether each rectangle may rotate."""

    name: str
    rectangles: list[tuple[int, int, bool]]

    def csv(self) -> str:
        """The input for `pack`."""
        lines = (f"{w},{h},{turns}\n" for w, h, turns in self.rectangles)
        return "width,height,rotate\n" + "".join(lines)


def near_square(rng: random.Random) -> tuple[int, int, bool]:
    """Sides of up to 30 that differ by 2 at most."""
    side = rng.randint(1, 28)
    return side + rng.randint(0, 2), side + rng.randint(0, 2), False


def sliver(rng: random.Random) -> tuple[int, int, bool]:
    """One side of up to 7 and one of 12 to 30, either way round."""
    w, h = rng.sample([rng.randint(1, 7), rng.randint(12, 30)], 2)
    return w, h, False


def mixed_rotation(rng: random.Random) -> tuple[int, int, bool]:
    """Half of them may rotate."""
    return rng.randint(2, 40), rng.randint(2, 40), rng.random() < 0.5


def large(rng: random.Random) -> tuple[int, int, bool]:
    """Sides in the thousands."""
    return rng.randint(500, 5000), rng.randint(500, 5000), False


KINDS: dict[str, tuple[Callable[[random.Random], tuple[int, int, bool]], tuple[int, ...]]] = {
    "near-squares": (near_square, (19, 22, 25)),
    "slivers": (sliver, (14, 16, 18)),
    "mixed rotation": (mixed_rotation, (13, 15, 17)),
    "large sizes": (large, (12, 13, 14)),
}


def cases() -> Iterator[Case]:
    """Three sizes of each kind."""
    for kind, (draw, counts) in KINDS.items():
        for count in counts:
            rng = random.Random(count)
            yield Case(f"{kind} {count}", [draw(rng) for _ in range(count)])


def solve(case: Case, off: str = "") -> Run:
    """One thread."""
    limits = ("--threads", 1, "--time-limit", SECONDS)
    return snugpack("pack", "-", *limits, stdin=case.csv(), env={"SNUGPACK_DISABLE": off})


def peers(case: Case, area: int) -> tuple[float | None, float]:
    """The seconds of rectpack, which has no mixed rotation, and of CP-SAT."""
    sizes = [(w, h) for w, h, _ in case.rectangles]
    is_fixed = not any(turns for _, _, turns in case.rectangles)
    packer = rectpack.pack(sizes, rotate=False, timeout=PEER_SECONDS) if is_fixed else None
    model = cpsat.least_area(case.rectangles, PEER_SECONDS, workers=1)
    if (model.best or area) < area or model.bound > area:
        raise RuntimeError(f"{case.name}: the least area is {area}, but CP-SAT has {model}")
    if packer and packer.solved and packer.least_area() < area:
        raise RuntimeError(f"{case.name}: the least area is {area}, but rectpack has less")
    has_time = packer and (packer.solved or packer.seconds >= PEER_SECONDS)
    return packer.seconds if packer and has_time else None, model.seconds


def measure(case: Case) -> tuple[Case, Run, list[Run], float | None, float]:
    """`auto`, the single searches, and the peers' seconds."""
    auto, singles = solve(case), [solve(case, off) for off in SINGLES.values()]
    proved = {one.json["objective"] for one in (auto, *singles) if one.json["stop"] == "complete"}
    if len(proved) != 1 or auto.json["stop"] != "complete":
        raise RuntimeError(f"{case.name}: the proved areas are {proved}")
    return case, auto, singles, *peers(case, auto.json["objective"])


def run() -> None:
    """One row for each instance, and the geometric means. Two programs run at any time."""
    binary()
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(measure, cases()))
    header("instance", "auto s", *(f"{name} s" for name in SINGLES), "rectpack s", "CP-SAT s")
    losses, over_packer, over_model = [], [], []
    for case, auto, singles, packer, model in results:
        row(case.name, auto.seconds, *(one.seconds for one in singles), packer, model)
        losses.append(auto.seconds / min(one.seconds for one in singles))
        over_packer += [packer / auto.seconds] if packer else []
        over_model.append(model / auto.seconds)
    print(f"\n`auto` takes at most {max(losses):.2f}× the time of the sweep alone.")
    for name, ratios in (("rectpack", over_packer), ("CP-SAT", over_model)):
        if ratios:
            print(f"Its geometric mean beats {name} by {statistics.geometric_mean(ratios):.0f}×.")
    print(f"A solve is stopped after {SECONDS} s, and a peer after {PEER_SECONDS} s.")
