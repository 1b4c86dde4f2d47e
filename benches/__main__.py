"""Runs benchmark suites and prints each as a Markdown table."""

import argparse
import importlib
from pathlib import Path

from .harness import Skipped, machine


def main() -> None:
    folder = Path(__file__).parent / "suites"
    names = sorted(path.stem for path in folder.glob("[a-z]*.py"))
    parser = argparse.ArgumentParser(prog="python3 -m benches", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"default: all of {', '.join(names)}")
    chosen = parser.parse_args().suites or names
    if unknown := set(chosen) - set(names):
        parser.error(f"no suite is named {', '.join(sorted(unknown))}")
    print(machine())
    for name in chosen:
        print(f"\n## {name}\n", flush=True)
        try:
            importlib.import_module(f".suites.{name}", __package__).run()
        except Skipped as reason:
            print(f"Skipped: {reason}")


main()
