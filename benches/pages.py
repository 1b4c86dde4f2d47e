"""Puts a suite's output on its page: a section of docs/benchmarks.md, or a file in `results`.

A page has the method first. All from its first table on is output, and is replaced.
"""

from .harness import ROOT

MANUAL = ROOT / "docs" / "benchmarks.md"
RESULTS = ROOT / "benches" / "results"


def _with_output(section: str, output: str) -> str:
    method, _, _ = section.partition("\n|")
    return f"{method.rstrip()}\n\n{output.strip()}\n"


def save(suite: str, output: str) -> None:
    """A suite that has no page yet gets a file."""
    path, title = RESULTS / f"{suite}.md", suite.replace("_", " ").capitalize()
    before, heading, rest = MANUAL.read_text("utf-8").partition(f"\n## {title}\n")
    if heading:
        section, next_heading, after = rest.partition("\n## ")
        text = before + heading + _with_output(section, output) + next_heading + after
        MANUAL.write_text(text, "utf-8")
    else:
        page = path.read_text("utf-8") if path.exists() else f"# {title}\n"
        path.write_text(_with_output(page, output), "utf-8")
