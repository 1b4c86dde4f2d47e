"""What each rule is worth: the time, and the nodes, with it off over those with it on."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from .. import families, parts
from ..harness import binary, data, header, row, snugpack
from ..jobs import instances
from ..shops import shops
from . import allocation, sawing, schedules, traces
from .everyday import seeded

# A solve is stopped after this long, and its ratios are then floors.
SECONDS = 5
SHORT_SECONDS = 0.5
# The machine's speed drifts, so each time is the least of this many passes over the rules.
PASSES = 3
# A rule gets a row if it changes some time or count of nodes by this factor.
NOTABLE = 1.25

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
    return " ".join([name, str(n), *(f"`{it}`" for it in options)]), partial(
        solve_all, [(command, families.instance(name, n))]
    )


def everyday() -> tuple[str, Workload]:
    """Seeded lists of 10 rectangles that may turn."""
    tables = ("".join(f"{w}x{h}\n" for w, h in seeded(10, seed)) for seed in range(10))
    return "everyday lists", partial(solve_all, [(["pack", "-", "--rotate"], it) for it in tables])


def quick(solves: list[tuple[list[object], str]]) -> Workload:
    """Those of the solves that are not slow with all rules on."""
    solves = [([*command, "--time-limit", SHORT_SECONDS], text) for command, text in solves]
    return partial(solve_all, [it for it in solves if solve_all([it], "")[0] < SHORT_SECONDS / 5])


def jobs(name: str, is_contiguous: bool, *options: str) -> tuple[str, Workload]:
    """The schedules of one mode from their suite."""
    command = ["schedule", "-", *options, *["--contiguous"] * is_contiguous]
    cases = map(schedules.generate, range(is_contiguous, 200, 2))
    return name, quick([([*command, "--capacity", case.capacity], case.csv()) for case in cases])


def shared_out(name: str, folder: str, every: int) -> tuple[str, Workload]:
    """Some of a published set of sheets or subsets."""
    return name, quick([it.question() for it in parts.instances(folder, rotate=False)][::every])


def sawn(name: str, folder: str) -> tuple[str, Workload]:
    """Half a sample of a published set with guillotine cuts."""
    return name, quick([case.question() for case in sawing.sample(folder, parity=0)])


def buffers() -> tuple[str, Workload]:
    """MiniMalloc's challenging files."""
    command = ["allocate", "-", "--capacity", allocation.CAPACITY, "--time-limit", SHORT_SECONDS]
    files = sorted(data("allocation").glob("*.csv"))
    return "allocations", partial(solve_all, [(command, path.read_text()) for path in files])


def table(rules: str, *workloads: tuple[str, Workload]) -> None:
    """The seconds with all rules on, then a row for each notable one. Two programs run at once."""

    def measure(off: str) -> list[tuple[float, int, bool]]:
        return [workload(off) for _, workload in workloads]

    with ThreadPoolExecutor(2) as pool:
        passes = [list(pool.map(measure, ["", *rules.split()])) for _ in range(PASSES)]
    base, *results = (list(map(min, *tries)) for tries in zip(*passes, strict=True))
    header("off", *(name for name, _ in workloads))
    row("nothing", *(f"{seconds:.2f} s" for seconds, _, _ in base))
    for rule, result in zip(rules.split(), results, strict=True):
        ratios = [
            ("" if has_ended else "> ", seconds / on[0], nodes / on[1])
            for (seconds, nodes, has_ended), on in zip(result, base, strict=True)
        ]
        if any(not 1 / NOTABLE < it < NOTABLE for _, *both in ratios for it in both):
            row(f"`{rule}`", *(f"{mark}{time:.1f} ({nodes:.2f})" for mark, time, nodes in ratios))
    print()


def run() -> None:
    """The default strategy, the paper's, schedules, sheets, subsets and allocation."""
    binary()
    table(
        "sweep largest-k learning dual-feasible heuristic side-sums core-sums lift spanning "
        "mirror small-rates lopsided twins left-shift small-last wider-first coarse-grid probes "
        "outline-check comb",
        family("squares", 24),
        family("consecutive", 21),
        family("equal-perimeter", 20),
        family("double-perimeter", 15),
        family("high-precision", 14),
    )
    table(
        "all-boxes rows taller-first small-last left-shift mirror",
        everyday(),
    )
    table(
        "paper-wasted-space paper-dominance paper-intervals paper-prefixes paper-mirror "
        "paper-duplicates paper-pairs paper-tall-items paper-subset-sum-x paper-subset-sum-sides "
        "paper-incompatible-sides paper-widen paper-learning",
        family("squares", 21, "--strategy=paper"),
        family("equal-perimeter", 15, "--strategy=paper"),
        family("high-precision", 11, "--strategy=paper"),
    )
    table(
        "learning cutset-search learning-overload learning-twins learning-mirror-x "
        "learning-mirror-y schedule-dual-feasible schedule-cutset schedule-energy "
        "schedule-compulsory schedule-left-shift schedule-headroom schedule-drop",
        jobs("cumulative", False),
        jobs("contiguous", True),
    )
    table("schedule-penalty schedule-lagrangian", jobs("waiting", False, "--minimize=wait"))
    table(
        "learning-keep-clauses learning-near-best learning-tabu "
        "learning-precedences learning-edge-finding",
        ("job shops", quick([case.question() for case in shops("job-shop")])),
        ("projects", quick([case.question() for case in instances("psplib-j30")][::2])),
    )
    table(
        "parts-dual-feasible parts-knapsack parts-pairs parts-prefixes sheets-dead-ends "
        "sheets-maximal sheets-prices",
        shared_out("sheets", "classes", every=10),
        shared_out("subsets", "knapsack", every=2),
    )
    table(
        "cuts-lengths cuts-order cuts-verdicts parts-bottom-up sheets-diving sheets-scales",
        family("squares", 13, "--guillotine"),
        sawn("sawn sheets", "cutting-stock"),
        sawn("sawn subsets", "guillotine-knapsack"),
    )
    table(
        "allocate-restarts allocate-basins allocate-columns allocate-dead-ends allocate-full-span "
        "padding learning",
        buffers(),
        ("aligned lists", quick([(["allocate", "-"], it) for it in traces.short_lists(5000)][:40])),
    )
