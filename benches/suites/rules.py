"""What each rule is worth: the time, and the nodes, with it off over those with it on."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from .. import families
from ..harness import binary, data, header, row, snugpack
from . import allocation, schedules

# A solve is stopped after this long, and its ratios are then floors.
SECONDS = 5
SHORT_SECONDS = 0.5

# Solves with some rules off. Gives the seconds, the nodes, and whether all solves ended.
Workload = Callable[[str], tuple[float, int, bool]]


def solve_all(solves: list[tuple[list[object], str]], off: str) -> tuple[float, int, bool]:
    """Each solve is a command and its input."""
    env = {"SNUGPACK_DISABLE": off}
    results = [snugpack(*args, "--threads", 1, stdin=text, env=env).json for args, text in solves]
    seconds = sum(float(result["stats"]["seconds"]) for result in results)
    nodes = sum(result["stats"]["nodes"] for result in results)
    return seconds, nodes, all(result["stop"] == "complete" for result in results)


def family(name: str, n: int, *options: str) -> tuple[str, Workload]:
    command = ["pack", "-", "--time-limit", SECONDS, *options]
    return f"{name} {n}", partial(solve_all, [(command, families.instance(name, n))])


def jobs(is_contiguous: bool) -> tuple[str, Workload]:
    """The first 20 of one mode from the suite of schedules."""
    command = ["schedule", "-", "--time-limit", SHORT_SECONDS, *["--contiguous"] * is_contiguous]
    cases = map(schedules.generate, range(is_contiguous, 40, 2))
    solves = [([*command, "--capacity", case.capacity], case.csv()) for case in cases]
    return "contiguous" if is_contiguous else "cumulative", partial(solve_all, solves)


def buffers() -> tuple[str, Workload]:
    """MiniMalloc's challenging files."""
    command = ["allocate", "-", "--capacity", allocation.CAPACITY, "--time-limit", SHORT_SECONDS]
    files = sorted(data("allocation").glob("*.csv"))
    return "allocations", partial(solve_all, [(command, path.read_text()) for path in files])


def table(rules: str, *workloads: tuple[str, Workload]) -> None:
    """A row for each rule, after one of seconds with all on. Two programs run at any time."""

    def measure(off: str) -> list[tuple[float, int, bool]]:
        return [workload(off) for _, workload in workloads]

    with ThreadPoolExecutor(2) as pool:
        first, again, *results = pool.map(measure, ["", "", *rules.split()])
    base = [((a[0] + b[0]) / 2, max(a[1], 1)) for a, b in zip(first, again, strict=True)]
    header("off", *(name for name, _ in workloads))
    row("nothing", *(f"{seconds:.2f} s" for seconds, _ in base))
    for rule, result in zip(rules.split(), results, strict=True):
        cells = (
            f"{'' if has_ended else '> '}{seconds / on[0]:.1f} ({nodes / on[1]:.2f})"
            for (seconds, nodes, has_ended), on in zip(result, base, strict=True)
        )
        row(f"`{rule}`", *cells)
    print()


def run() -> None:
    """The default strategy, the paper's, schedules and allocation."""
    binary()
    table(
        "sweep largest-first largest-k learning scales heuristic side-sums core-sums lift spanning "
        "mirror small-rates lopsided twins left-shift small-last wider-first coarse-grid probes "
        "comb valley counting wall-dominance",
        family("squares", 22),
        family("consecutive", 21),
        family("equal-perimeter", 20),
        family("double-perimeter", 15),
        family("high-precision", 14),
    )
    table(
        "paper-wasted-space paper-dominance paper-intervals paper-stages paper-mirror "
        "paper-duplicates paper-pairs paper-tall-items paper-subset-sum-x paper-subset-sum-sides "
        "paper-incompatible-sides paper-widen paper-learning",
        family("squares", 20, "--strategy", "paper"),
        family("equal-perimeter", 14, "--strategy", "paper"),
        family("high-precision", 10, "--strategy", "paper"),
    )
    table(
        "learning cutset-search learning-overload learning-twins learning-mirror-x "
        "learning-mirror-y schedule-scales schedule-cutset schedule-energy schedule-compulsory "
        "schedule-left-shift schedule-headroom schedule-drop",
        jobs(is_contiguous=False),
        jobs(is_contiguous=True),
    )
    table(
        "allocate-backjumping allocate-restarts allocate-duplicates allocate-stacks "
        "allocate-basins allocate-full-span",
        buffers(),
    )
