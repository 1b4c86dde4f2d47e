"""An exact rectangle packer: finds every smallest box, and proves that none is smaller.

>>> import snugpack
>>> snugpack.pack([(3, 4), (5, 2)]).objective
30
"""

from ._library import version as _version
from ._problem import InputError, Job, Length, Rect, Settings
from ._result import Exact, Interrupted, Placement, Progress, Result, Solution, Stats, Status, Stop
from ._search import Search, pack, solutions

__version__ = _version()

__all__ = [
    "Exact",
    "InputError",
    "Interrupted",
    "Job",
    "Length",
    "Placement",
    "Progress",
    "Rect",
    "Result",
    "Search",
    "Settings",
    "Solution",
    "Stats",
    "Status",
    "Stop",
    "pack",
    "solutions",
]
