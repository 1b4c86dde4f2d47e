"""Buffers with gaps and shared offsets, in pools and spilled, and edges on multiples."""

import io
import pickle
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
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
    assert "% full" not in result.to_svg()
    rows = [
        {"buffer_id": 7, "start": 0, "end": 9, "bytes": 8, "gaps": "4-4", "offset": -1},
        {"buffer_id": 8, "start": 4, "end": 4, "bytes": 8, "gaps": "", "offset": 0},
        {"buffer_id": 9, "start": 0, "end": 2, "bytes": 8, "share_with": 7.0},
    ]
    assert pack(rows).objective == 8
    assert "<title>capacity 1500<" in pack(THREE).to_svg()


def table(text: str) -> pd.DataFrame:
    return pd.read_csv(io.StringIO("id,lower,upper,size" + text.replace("|", "\n")))


@pytest.mark.parametrize(
    ("text", "least"),
    [
        (",share_with|-1,0,4,6,|b,0,4,5,-1", 6),
        (",share_with|a,0,4,6,-|b,0,4,5,-1", 11),
        (",blocked,offset,gaps,share_with|a,0,9,6,yes,0,-,-|b,0,5,6,,-,,", 12),
        ("|a,0,1,512 B|b,0,1,2 KB|c,0,1,0x10", 2576),
    ],
)
def test_cells_mean_what_they_do_to_the_command(text: str, least: int) -> None:
    assert pack(table(text)).objective == least


def test_the_ids_of_buffers_are_text() -> None:
    frame = table("|7,0,4,6|8,0,4,5|9,0,4,4").set_index("id")
    frame["share_with"] = [np.array([8, 9]), [], None]
    result = pack(frame)
    assert (result.objective, result.to_columns()["id"]) == (6, ["7", "8", "9"])
    assert pack(frame, height=1, spill=True).best.left_out == ("7", "8", "9")


def test_limits_on_a_table_of_buffers_may_be_sizes() -> None:
    assert pack(THREE, pools={"fast": "1K", "slow": "any"}, cutoff="0x200").objective == 500
    assert pack(THREE, height="1K", spill=True).objective == 500


@pytest.mark.parametrize(
    ("columns", "settings", "message"),
    [
        ({"lower": [0, None, 0]}, {}, 'the lower of buffer "b" is missing'),
        ({"size": [1, "-", 1]}, {}, 'the size of buffer "b" is missing'),
        ({"lower": [0, 5, 0]}, {}, 'buffer "b" ends at 4'),
        ({"x": [1, 2, 3]}, {}, "'lower' and 'x' both give"),
        ({}, {"rotate": True}, "rotate is not for buffers"),
        ({"offset (KB)": [None, "1M", None]}, {}, "of buffer \"b\" is '1M', but the column"),
        ({"offset (KB)": [None] * 3}, {"height": "1M"}, "is not in bytes"),
        ({"offset (KB)": [None] * 3, "align (bytes)": [1] * 3}, {}, "different units"),
    ],
)
def test_a_faulty_table_is_refused(columns: Any, settings: Any, message: str) -> None:
    with pytest.raises(InputError, match=message):
        pack(THREE | columns, **settings)


def test_the_peak_of_a_pool_that_is_any_is_minimised() -> None:
    result = pack(THREE, pools={"fast": 1024, "slow": "any"})
    assert (result.objective, result.to_columns()["pool"]) == (500, ["fast", "slow", "fast"])
    assert ">slow<" in result.best.to_svg()
    assert "% full" not in result.to_svg()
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
        ({"gaps": zip([3], [7], strict=True)}, TypeError, "a list such as"),
        ({"share_with": iter(["a"])}, TypeError, "make it a list"),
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
    with pytest.raises(InputError, match="'4x'"):
        pack({"width": [3, 3], "height": [1, 1], "align_x": [4, "4x"]}, height=1)
    with pytest.warns(UserWarning, match=r"\['align_x', 'gaps'\]"):
        assert pack([{"w": 3, "h": 1, "align_x": "left", "gaps": 2}] * 2, height=1).objective == 6
