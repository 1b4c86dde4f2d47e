"""Large orders in patterns: in three stages beside PackingSolver, free, and with more copies."""

from dataclasses import replace

from ..cuts import cases
from ..harness import data, header, row, rows
from ..parts import THREADS

SECONDS = 10
FACTOR = 1000


def run() -> None:
    """Three rows for each order."""
    titles = ("sheets", "lower bound", "patterns", "seconds", "MB", "to compare")
    header("order", "kinds", "layouts", *titles)
    for (case,), entry in zip(cases("orders"), rows(data("orders") / "index.csv"), strict=True):
        larger = replace(case, parts=[(w, h, FACTOR * n, value) for w, h, n, value in case.parts])
        peer = case.peer(SECONDS)
        peer_sheets = f"{peer[0]:,}" if peer and peer[0] else "none"
        for name, own, is_free, other in [
            ("3 stages", case, False, peer and f"PackingSolver: {peer_sheets}"),
            (f"3 stages, copies × {FACTOR:,}", larger, False, None),
            ("free", case, True, f"a76d4ed: {int(entry['released_sheets']):,}"),
        ]:
            done = own.ours(SECONDS, is_free)
            patterns = done.json["solutions"][0]["patterns"]
            counts = (f"{done.json[key]:,}" for key in ("objective", "lower_bound"))
            cells = (len(patterns), done.seconds, done.peak_mb, other)
            row(case.name, len(case.parts), name, *counts, *cells)
    print(f"\n{SECONDS} s and {THREADS} threads each.")
