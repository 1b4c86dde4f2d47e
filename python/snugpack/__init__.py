"""An exact rectangle packer: finds every smallest box, and proves that none is smaller.

>>> import snugpack
>>> snugpack.pack([(3, 4), (5, 2)]).objective
30
"""

from ._library import version as _version
from ._problem import InputError, Job, Length, Link, Rect, Settings, Sheet
from ._result import (
    ChosenPlacement,
    Cut,
    Exact,
    Interrupted,
    JobPlacement,
    Offcut,
    Pattern,
    Placement,
    Progress,
    Result,
    SheetPlacement,
    Solution,
    Stats,
    Status,
    Stop,
)
from ._search import Search, pack, solutions

__version__ = _version()

__all__ = [
    "ChosenPlacement",
    "Cut",
    "Exact",
    "InputError",
    "Interrupted",
    "Job",
    "JobPlacement",
    "Length",
    "Link",
    "Offcut",
    "Pattern",
    "Placement",
    "Progress",
    "Rect",
    "Result",
    "Search",
    "Settings",
    "Sheet",
    "SheetPlacement",
    "Solution",
    "Stats",
    "Status",
    "Stop",
    "pack",
    "solutions",
]
