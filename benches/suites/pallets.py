"""Pallets of 20 to 50 copies of one or two rotatable parts, built from known layouts."""

import random
import statistics
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ..harness import header, row, snugpack

CASES = 10
SECONDS = 10

Part = tuple[int, int]


@dataclass(frozen=True)
class Layout:
    """A box, and parts that are known to fit in it."""

    width: int
    height: int
    parts: tuple[Part, ...]

    def fill(self) -> float:
        """The share of the box that the parts cover."""
        return sum(w * h for w, h in self.parts) / (self.width * self.height)

    def turned(self) -> "Layout":
        """The same after a quarter turn."""
        return Layout(self.height, self.width, self.parts)


def block(rng: random.Random, parts: Sequence[Part]) -> Layout:
    """A grid of one part."""
    part, columns, rows = rng.choice(parts), rng.randint(1, 4), rng.randint(1, 4)
    grid = Layout(columns * part[0], rows * part[1], (part,) * (columns * rows))
    return grid.turned() if rng.random() < 0.5 else grid


def bands(rng: random.Random, parts: Sequence[Part]) -> Layout:
    """Three blocks side by side."""
    blocks = [block(rng, parts) for _ in range(3)]
    width, height = sum(one.width for one in blocks), max(one.height for one in blocks)
    return Layout(width, height, tuple(part for one in blocks for part in one.parts))


def around(middle: Layout, first: Layout, second: Layout) -> Layout:
    """Two blocks, each in two opposite corners, that turn around `middle` if it has room."""
    hole = (first.width - second.width, second.height - first.height)
    has_room = middle.width <= hole[0] and middle.height <= hole[1]
    parts = 2 * (first.parts + second.parts) + (middle.parts if has_room else ())
    return Layout(first.width + second.width, first.height + second.height, parts)


def arms(rng: random.Random, parts: Sequence[Part]) -> tuple[Layout, Layout]:
    """Two blocks, of which the first is wider and lower, so that no straight cut parts them."""
    while True:
        first, second = block(rng, parts), block(rng, parts)
        if first.width > second.width and first.height < second.height:
            return first, second


def pinwheel(rng: random.Random, parts: Sequence[Part]) -> Layout:
    """Four blocks around a fifth, or around a hole."""
    return around(block(rng, parts), *arms(rng, parts))


def nested(rng: random.Random, parts: Sequence[Part]) -> Layout:
    """A pinwheel within a pinwheel, whose arms are single rows of parts."""
    inner = pinwheel(rng, parts)
    first, second = rng.choice(parts), rng.choice(parts)
    (a, b), (c, d) = rng.sample(first, 2), rng.sample(second, 2)
    across, up = -(-(inner.width + c) // a), -(-(inner.height + b) // d)
    return around(
        inner, Layout(across * a, b, (first,) * across), Layout(c, up * d, (second,) * up)
    )


def pallets(
    build: Callable[[random.Random, Sequence[Part]], Layout], kinds: int
) -> Iterator[Layout]:
    """Seeded layouts that fill 95% or more, with sides up to 20, 400 or a million."""
    rng = random.Random(kinds)
    for case in range(CASES):
        most = (20, 400, 10**6)[case % 3]
        while True:
            parts = [
                (rng.randint(most // 2, most), rng.randint(most // 5, most // 2 - 1))
                for _ in range(kinds)
            ]
            layout = build(rng, parts)
            is_pallet = 20 <= len(layout.parts) <= 50 and len(set(layout.parts)) == kinds
            if is_pallet and layout.fill() >= 0.95:
                yield layout
                break


def seconds_to_pack(layout: Layout) -> float | None:
    """The time that two threads take to find a packing, if they do."""
    lines = [f"{w},{h},{count}\n" for (w, h), count in Counter(layout.parts).items()]
    result = snugpack(
        *("pack", "-", "--rotate", "--width", layout.width, "--height", layout.height),
        *("--threads", 2, "--time-limit", SECONDS),
        stdin="width,height,count\n" + "".join(lines),
    )
    if result.json["status"] == "infeasible":
        raise RuntimeError(f"{layout} was called infeasible")
    return result.seconds if result.code == 0 else None


def run() -> None:
    """One row for each family of layouts."""
    header("layout", "parts", "mean fill", f"packed in {SECONDS} s", "median s", "slowest s")
    for build in (bands, pinwheel, nested):
        for kinds in (1, 2):
            layouts = list(pallets(build, kinds))
            times = [time for time in map(seconds_to_pack, layouts) if time is not None]
            row(
                build.__name__,
                kinds,
                f"{statistics.mean(layout.fill() for layout in layouts):.1%}",
                f"{len(times)} of {len(layouts)}",
                statistics.median(times) if times else None,
                max(times, default=None),
            )
