"""omnimalloc as a peer. `OMNIMALLOC_PYTHON` names a Python that has its package.

That Python runs this file with a trace and a time limit. It prints the capacity and the seconds.
"""

import csv
import importlib
import json
import sys
import time
from pathlib import Path


def main() -> None:
    peer = importlib.import_module("omnimalloc")
    search = importlib.import_module("omnimalloc.allocators.supermalloc").SupermallocAllocator
    lines = csv.DictReader(Path(sys.argv[1]).read_text().splitlines())
    buffers = tuple(
        peer.Allocation(
            id=index, size=int(it["size"]), start=int(it["lower"]), end=int(it["upper"])
        )
        for index, it in enumerate(lines)
    )
    allocator, start = search(timeout=float(sys.argv[2]), num_threads=1), time.perf_counter()
    pool = peer.allocate(peer.Pool(id="trace", allocations=buffers), allocator=allocator)
    print(json.dumps([pool.size, time.perf_counter() - start]))


if __name__ == "__main__":
    main()
