"""Buffers with gaps and shared offsets, in pools and spilled, and edges on multiples."""

import pickle
from fractions import Fraction
from pathlib import Path
from typing import Any

import pandas as pd
import pytest

from snugpack import InputError, Rect, pack

THREE = {"id": ["a", "b", "c"], "lower": [0] * 3, "upper": [4] * 3, "size": [600, 500, 400]}


@pytest.mark.parametrize(
    ("gaps", "least"),
    [
        (None, 112),
        ("3-7", 64),
        ("1-2 3-7@0:0x20", 80),
        ([(Fraction(7, 2), 7)], 64),
        ([(3, 7, 24, 40)], 88),
    ],
)
def test_a_gap_frees_all_of_a_buffer_or_a_part(gaps: Any, least: int) -> None:
    result = pack([Rect(10, 64, x=0, gaps=gaps), Rect(2, 48, x=4)], width=10)
    assert (result.status, result.objective) == ("optimal", least)


def test_the_headings_of_allocate_are_read() -> None:
    frame = pd.read_csv(Path(__file__).parents[2] / "examples/layers.csv")
    result = pickle.loads(pickle.dumps(pack(frame)))
    assert result.objective == 136 * 1024
    assert "weights: a gap from 3 to 7" in result.to_svg()
    assert "at the offset of conv" in result.to_svg()
    rows = [
        {"buffer_id": 7, "start": 0, "end": 9, "bytes": 8, "gaps": "4-4", "offset": -1},
        {"buffer_id": 8, "start": 4, "end": 4, "bytes": 8, "gaps": "", "offset": 0},
        {"buffer_id": 9, "start": 0, "end": 2, "bytes": 8, "share_with": 7.0},
    ]
    assert pack(rows).objective == 8


def test_the_peak_of_a_pool_that_is_any_is_minimised() -> None:
    result = pack(THREE, pools={"fast": 1024, "slow": "any"})
    assert (result.objective, result.to_columns()["pool"]) == (500, ["fast", "slow", "fast"])
    assert ">slow<" in result.best.to_svg()
    assert (
        pack(THREE | {"pool": ["slow", None, None]}, pools={"fast": 1024, "slow": "any"}).objective
        == 600
    )


def test_the_cheapest_buffers_are_spilled() -> None:
    result = pack(THREE, height=1024, spill=True)
    assert (result.objective, result.best.left_out) == (500, ("b",))
    result = pack(THREE | {"skip_cost": [None, "never", "1K"]}, height=1024, spill=True)
    assert (result.objective, result.best.left_out) == (600, ("a",))


@pytest.mark.parametrize(
    ("fields", "error", "message"),
    [
        ({"gaps": "3-12"}, InputError, '"b" has a gap from 3 to 12'),
        ({"gaps": "7-Mar"}, InputError, "not a gap such as"),
        ({"gaps": (3, 7)}, TypeError, r"a list such as \[\(3, 7\)\]"),
        ({"share_with": "z"}, InputError, "'z', which names no buffer"),
        ({"gaps": "3-7", "y": 0, "blocked": True}, InputError, "cannot have `gaps`"),
    ],
)
def test_a_faulty_buffer_is_named(fields: Any, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        pack([Rect(10, 8, x=0, id="a"), Rect(10, 8, x=0, id="b", **fields)], width=10)


def test_edges_lie_on_multiples() -> None:
    assert pack([(5, 5)] * 4, width=13, align=4).objective == 13
    assert pack([Rect(3, 1, align_x=4)] * 2, height=1).objective == 7
    with pytest.warns(UserWarning, match=r"\['align_x', 'gaps'\]"):
        assert pack([{"w": 3, "h": 1, "align_x": "left", "gaps": 2}] * 2, height=1).objective == 6
