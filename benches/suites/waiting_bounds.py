"""What the Lagrangian bound adds to the bound on waiting."""

from ..harness import header, row, snugpack
from ..jobs import instances

SECONDS = 3


def run() -> None:
    """One row for each instance, on one thread."""
    header("instance", "waiting", "bound", "waiting without it", "bound without it")
    for name, contiguous in (("berths", True), ("job-trace", False)):
        for case in instances(name):
            (command, text), cells = case.question(), []
            command += ["--minimize=wait", "--threads", 1, "--time-limit", SECONDS]
            command += ["--contiguous"] * contiguous
            for off in ("", "schedule-lagrangian"):
                result = snugpack(*command, stdin=text, env={"SNUGPACK_DISABLE": off}).json
                cells += [result["objective"], result["lower_bound"]]
            if max(cells[1::2]) > min(cells[::2]):
                raise RuntimeError(f"{case.name}: a bound passes a schedule in {cells}")
            row(case.name, *cells)
