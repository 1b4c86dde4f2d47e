"""Short seeded lists with gaps, judged by MiniMalloc.

SNUGPACK_MINIMALLOC_VALIDATOR names a program that takes a capacity as its argument, reads a CSV
from standard input, and exits with 0 if MiniMalloc's `Validate` accepts it.
"""

import random
import tempfile
from collections import Counter
from pathlib import Path

from ..buffers import Rows, is_verified, minimalloc, with_gaps, write
from ..harness import Run, Skipped, header, peer, row, rows, snugpack, timed

LISTS = 1000
SECONDS = 1


def draw(seed: int) -> Rows:
    """Every other list has partial gaps, and every third has alignments."""
    rng, buffers = random.Random(seed), []
    most = rng.choice((4, 16, 1000))
    for index in range(rng.randint(3, 12)):
        lower = rng.randrange(12)
        cells = {
            "id": index,
            "lower": lower,
            "upper": lower + rng.randint(2, 10),
            "size": rng.randint(1, most),
            "alignment": 1 if seed % 3 else rng.choice((1, 2, 4, 8)),
        }
        buffers.append({name: str(cell) for name, cell in cells.items()})
    return with_gaps(buffers[:1], rng, 1, seed % 2) + with_gaps(buffers[1:], rng, 0.6, seed % 2 / 2)


def allocate(validator: Path, path: Path, *options: object) -> Run:
    """An allocation. It is an error if there is none, or if either checker refuses it."""
    output, limits = path.with_name("own.csv"), ("--threads", 1, "--time-limit", SECONDS)
    run = snugpack("allocate", path, "--output", output, *limits, *options)
    if not is_verified(path, run):
        raise RuntimeError(f"{run.json['status']} with {options} for\n{path.read_text()}")
    if [one["gaps"] for one in rows(output)] != [one["gaps"] for one in rows(path)]:
        raise RuntimeError(f"the gaps have changed in\n{output.read_text()}")
    if timed([validator, run.json["solutions"][0]["height"]], output.read_text()).code != 0:
        raise RuntimeError(f"the validator refuses\n{output.read_text()}")
    return run


def run() -> None:
    program, validator = peer("SNUGPACK_MINIMALLOC"), peer("SNUGPACK_MINIMALLOC_VALIDATOR")
    if not program or not validator:
        raise Skipped("SNUGPACK_MINIMALLOC or SNUGPACK_MINIMALLOC_VALIDATOR is unset")
    titles = "accepted", "proved", "MiniMalloc allocates", "snugpack fits that", "needs less"
    header("gaps", *titles)
    for parity, name in enumerate(("whole", "whole and partial")):
        counts: Counter[str] = Counter()
        for seed in range(parity, LISTS, 2):
            with tempfile.TemporaryDirectory() as folder:
                path = write(Path(folder) / "in.csv", buffers := draw(seed))
                own = allocate(validator, path).json
                counts.update({"accepted": 1, "proved": own["status"] == "optimal"})
                ample = sum(int(one["size"]) + int(one["alignment"]) for one in buffers)
                flags = "--minimize_capacity", "--validate", f"--timeout={SECONDS}s"
                if minimalloc(program, path, ample, *flags, seconds=5 * SECONDS).code != 0:
                    continue
                theirs = rows(path.with_name("peer.csv"))
                capacity = max(int(one["offset"]) + int(one["size"]) for one in theirs)
                if capacity < own["lower_bound"]:
                    raise RuntimeError(f"list {seed} fits in {capacity}, below the bound")
                allocate(validator, path, "--capacity", capacity)
                counts.update(titles[2:4])
                counts["needs less"] += own["objective"] < capacity
        row(name, *(counts[title] for title in titles))
