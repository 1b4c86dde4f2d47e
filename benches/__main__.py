"""Runs benchmark suites and prints each as a Markdown table."""

import argparse
import importlib
import multiprocessing
from pathlib import Path

from .harness import Skipped, machine


def run_suite(name: str) -> None:
    try:
        importlib.import_module(f"benches.suites.{name}").run()
    except Skipped as reason:
        print(f"Skipped: {reason}", flush=True)


def main() -> None:
    folder = Path(__file__).parent / "suites"
    names = sorted(path.stem for path in folder.glob("[a-z]*.py"))
    parser = argparse.ArgumentParser(prog="python3 -m benches", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"default: all of {', '.join(names)}")
    chosen = parser.parse_args().suites or names
    if unknown := set(chosen) - set(names):
        parser.error(f"no suite is named {', '.join(sorted(unknown))}")
    print(machine())
    has_failed = False
    for name in chosen:
        print(f"\n## {name}\n", flush=True)
        # A child's peak memory is never reported below its parent's, so each suite starts small.
        suite = multiprocessing.get_context("fork").Process(target=run_suite, args=(name,))
        suite.start()
        suite.join()
        has_failed |= suite.exitcode != 0
    raise SystemExit(has_failed)


if __name__ == "__main__":
    main()
