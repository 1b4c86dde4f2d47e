"""Runs benchmark suites and prints each as a Markdown table."""

import argparse
import contextlib
import importlib
import io
import multiprocessing
from pathlib import Path

from .harness import Skipped, machine

RESULTS = Path(__file__).parent / "results"


def run_suite(name: str, saves: bool) -> None:
    """If it `saves`, the output takes the place of the tables in the suite's file of results."""
    suite, path = importlib.import_module(f"benches.suites.{name}"), RESULTS / f"{name}.md"
    try:
        if not saves or not path.exists():
            suite.run()
            return
        with contextlib.redirect_stdout(io.StringIO()) as output:
            suite.run()
        method, _, _ = path.read_text().partition("\n|")
        path.write_text(f"{method}\n{output.getvalue()}")
        print(output.getvalue(), end="", flush=True)
    except Skipped as reason:
        print(f"Skipped: {reason}", flush=True)


def main() -> None:
    folder = Path(__file__).parent / "suites"
    names = sorted(path.stem for path in folder.glob("[a-z]*.py"))
    parser = argparse.ArgumentParser(prog="python3 -m benches", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"default: all of {', '.join(names)}")
    parser.add_argument("--save", action="store_true", help="update the files in benches/results")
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
