"""The default strategy against rectpack on the paper's families, and on each kernel."""

import statistics
from concurrent.futures import ThreadPoolExecutor

from .. import families, rectpack
from ..harness import Run, binary, data, header, row

# Slowest first, by rectpack's time.
INSTANCES = (
    ("consecutive", 24),
    ("equal-perimeter", 20),
    ("squares", 26),
    ("high-precision", 12),
    ("double-perimeter", 15),
    ("squares", 25),
    ("high-precision", 11),
    ("double-perimeter", 14),
    ("consecutive", 23),
    ("equal-perimeter", 18),
    ("consecutive", 22),
)

# The default, and then the slower ones.
KERNELS = ("", "avx2", "simd128", "portable")


def ours(name: str, n: int, kernel: str = "") -> Run | None:
    """One thread. A run of under two seconds is the median of five. `None` without the kernel."""
    try:
        runs = [families.solve(name, n, env={"SNUGPACK_KERNEL": kernel})]
    except ChildProcessError:
        if not kernel:
            raise
        return None
    while runs[0].seconds < 2 and len(runs) < 5:
        runs.append(families.solve(name, n, env={"SNUGPACK_KERNEL": kernel}))
    median = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == median)


def run() -> None:
    """Two programs run at any time, so that both sides meet the same load."""
    binary(), data("paper.csv")
    with ThreadPoolExecutor(2) as pool:
        jobs = {
            case: (
                pool.submit(rectpack.family, *case),
                [pool.submit(ours, *case, kernel) for kernel in KERNELS],
            )
            for case in INSTANCES
        }
    slower = ("AVX2 s", "simd128 s", "portable s")
    header("instance", "s", "nodes", "peak MB", *slower, "rectpack s", "ratio")
    for (name, n), (peer_job, own_jobs) in sorted(jobs.items()):
        peer, (own, *others) = peer_job.result(), [job.result() for job in own_jobs]
        if peer and not peer.solved:
            raise RuntimeError(f"rectpack failed on {name} {n}")
        row(
            f"{name} {n}",
            own.seconds,
            f"{own.json['stats']['nodes']:,}",
            own.peak_mb,
            *(other and other.seconds for other in others),
            peer and peer.seconds,
            peer and f"{peer.seconds / own.seconds:,.0f}×",
        )
