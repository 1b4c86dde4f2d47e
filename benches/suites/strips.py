"""The classic strips: least height at a given width, beside CP-SAT."""

from .. import cpsat
from ..harness import Run, data, header, row, rows, sizes_in, snugpack

SECONDS = 60
PEER_SECONDS = 10
ROTATED_SECONDS = 2
THREADS = 2
# A strip that is proved this soon, and with rotation at all, gets no row.
EASY_SECONDS = 0.1
# The three largest get a short run, and are left out of the counts.
LARGEST = ("HT10", "HT11", "HT12")


def solve(entry: dict[str, str], seconds: float) -> Run:
    """Solves a row of strip.csv, and fails if the result contradicts it."""
    run = snugpack(
        *("pack", data("strip") / f"{entry['name']}.csv", "--width", entry["strip_width"]),
        *("--threads", THREADS, "--time-limit", seconds),
        *(["--rotate"] if entry["rotate"] == "yes" else []),
    )
    found, bound = run.json["objective"], run.json["lower_bound"]
    if found < int(entry["optimal_height"] or 0) or bound > int(entry["best_known"] or bound):
        raise RuntimeError(f"{entry} is contradicted: found {found}, bound {bound}")
    return run


def height(run: Run) -> str:
    """The height found, after its lower bound if that is less."""
    found, bound = run.json["objective"], run.json["lower_bound"]
    return str(found) if found == bound else f"{bound} to {found}"


def run() -> None:
    """One row for each strip that is not easy, and the counts of proofs."""
    entries = {(entry["name"], entry["rotate"]): entry for entry in rows(data("strip.csv"))}
    header("strip", "height", "s", "CP-SAT height", "its s", "height with rotation")
    times, peer_proofs = [], 0
    for name in [name for name, rotate in entries if rotate == "no"]:
        entry, turning = entries[name, "no"], entries.get((name, "yes"))
        ours = solve(entry, ROTATED_SECONDS if name in LARGEST else SECONDS)
        rotated = turning and height(solve(turning, ROTATED_SECONDS))
        if name in LARGEST:
            row(name, height(ours), ours.seconds, None, None, rotated)
            continue
        sizes = sizes_in(data("strip") / f"{name}.csv")
        best, proved, seconds = cpsat.strip(sizes, int(entry["strip_width"]), PEER_SECONDS, THREADS)
        times += [ours.seconds] if ours.json["status"] == "optimal" else []
        peer_proofs += proved
        if ours.seconds > EASY_SECONDS or " to " in (rotated or ""):
            row(name, height(ours), ours.seconds, best if proved else f"≤ {best}", seconds, rotated)
    within = [sum(time <= limit for time in times) for limit in (3, PEER_SECONDS)]
    print(
        f"\nWithout rotation and leaving out {LARGEST[0]} to {LARGEST[-1]}, {len(times)} are"
        f" proved in {SECONDS} s, {within[1]} in {PEER_SECONDS} s and {within[0]} in 3 s."
        f" CP-SAT proves {peer_proofs} in {PEER_SECONDS} s. Runs with rotation get"
        f" {ROTATED_SECONDS} s. No published height is contradicted."
    )
