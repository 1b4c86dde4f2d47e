"""Runs benchmark suites and prints each as a Markdown table."""

import argparse
import contextlib
import importlib
import io
import multiprocessing
import sys
from pathlib import Path

from . import pages
from .harness import Skipped, machine


class Transcript(io.StringIO):
    """Keeps what is printed, and shows it at once, so that a suite that fails loses no row."""

    def __init__(self) -> None:
        super().__init__()
        self.shown = sys.stdout

    def write(self, text: str) -> int:
        print(text, end="", file=self.shown, flush=True)
        return super().write(text)


def run_suite(name: str, saves: bool) -> None:
    """If it `saves` and the suite runs to its end, the output goes on the suite's page."""
    suite = importlib.import_module(f"benches.suites.{name}")
    try:
        with contextlib.redirect_stdout(Transcript()) as output:
            suite.run()
    except Skipped as reason:
        print(f"Skipped: {reason}", flush=True)
        return
    if saves:
        pages.save(name, f"{output.getvalue().strip()}\n\nMeasured on {machine()}.")


def main() -> None:
    folder = Path(__file__).parent / "suites"
    names = sorted(path.stem for path in folder.glob("[a-z]*.py"))
    parser = argparse.ArgumentParser(prog="python3 -m benches", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"default: all of {', '.join(names)}")
    parser.add_argument("--save", action="store_true", help="put the tables on the suites' pages")
    arguments = parser.parse_args()
    chosen = arguments.suites or names
    if unknown := set(chosen) - set(names):
        parser.error(f"no suite is named {', '.join(sorted(unknown))}")
    print(machine())
    has_failed = False
    for name in chosen:
        print(f"\n## {name}\n", flush=True)
        # A child's peak memory is never reported below its parent's, so each suite starts small.
        suite = multiprocessing.get_context("fork").Process(
            target=run_suite, args=(name, arguments.save)
        )
        suite.start()
        suite.join()
        has_failed |= suite.exitcode != 0
    raise SystemExit(has_failed)


if __name__ == "__main__":
    main()
