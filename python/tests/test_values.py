"""Each value that a caller gives is understood or refused, whatever library made it."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import snugpack
from snugpack import InputError, Rect

BARS = [(3, 1), (2, 1)]
SEVEN = [(side, side) for side in range(1, 8)]


def makespan(after):
    return snugpack.pack([Rect(3, 1, id="a"), Rect(2, 1, after=after)], height=2).objective


@pytest.mark.parametrize(
    "after",
    [
        0,
        0.0,
        np.int64(0),
        np.array(0),
        np.array([0]),
        np.array([0, 0]),
        np.array(["a", "a"]),
        pd.Series([0], index=[7]),
        pd.Index([0]),
    ],
    ids=repr,
)
def test_no_precedence_is_dropped(after):
    assert makespan(after) == 5


@pytest.mark.parametrize("after", [np.array([]), pd.Series([])], ids=repr)
def test_an_empty_array_is_no_precedence(after):
    assert makespan(after) == 3


@pytest.mark.parametrize(
    "after", [True, [False], np.array([False, False]), b"\0", 0.5, float("nan"), -1], ids=repr
)
def test_what_is_no_id_or_index_is_refused(after):
    with pytest.raises((TypeError, InputError), match="`after` of rectangle 1"):
        makespan(after)


@pytest.mark.parametrize("name", ["on_solution", "on_progress", "on_checkpoint"])
@pytest.mark.parametrize("answer", [np.True_, np.array(True), np.array([True])], ids=repr)
def test_numpys_true_stops_a_search(name, answer):
    rects = SEVEN if name == "on_solution" else [(side, side) for side in range(1, 41)]
    options = {name: lambda _: answer, "checkpoint_interval": 0, "node_limit": 100_000}
    assert snugpack.pack(rects, **options).stop == "callback"


@pytest.mark.parametrize("no", ["no", "False", "0"])
def test_a_word_for_no_is_not_true(no):
    assert snugpack.pack(BARS, height=3, rotate=no).objective == 3
    assert snugpack.pack([Rect(3, 1, rotate=no)], height=3, rotate=True).objective == 3
    assert snugpack.pack(BARS, cumulative=no).best.placements[0].y is not None


def test_numbers_of_any_kind_are_read():
    assert snugpack.pack([(np.array(0.1, np.float32), 1)]).objective == Fraction(1, 10)
    settings = {"node_limit": 1e6, "threads": np.float64(1), "time_limit": Decimal(1000)}
    assert snugpack.pack(SEVEN, **settings).objective == 154


def test_the_interval_is_checked_by_name():
    with pytest.raises(InputError, match="checkpoint_interval is -1"):
        snugpack.pack(BARS, on_checkpoint=print, checkpoint_interval=-1)
    assert snugpack.pack(BARS, on_checkpoint=print, checkpoint_interval=None).objective == 5


@pytest.mark.parametrize(
    ("rects", "settings", "message"),
    [
        ([Rect(1, 2, rotate=float("nan"))], {}, "`rotate` of rectangle 0 is nan"),
        ([Rect(1, 2, rotate=pd.NA)], {}, "`rotate` of rectangle 0 is <NA>"),
        ([frozenset({1, 2})], {}, "rectangle 0"),
        ([bytearray(b"34")], {}, "rectangle 0"),
        (7, {}, "the rectangles are 7"),
        (BARS, {"rotate": [False, False]}, "rotate is"),
        (BARS, {"rotate": np.array([True, False])}, "rotate is"),
        (BARS, {"cumulative": "contiguous"}, "cumulative is 'contiguous'"),
        (BARS, {"threads": True}, "threads is True"),
        (BARS, {"node_limit": 2.5}, "node_limit is 2.5"),
        (BARS, {"time_limit": False}, "time limit is False"),
        (BARS, {"time_limit": "soon"}, "time limit is 'soon'"),
        (BARS, {"time_limit": np.timedelta64(5, "ns")}, "time limit is"),
        (BARS, {"strategy": ["auto"]}, "strategy is"),
        (BARS, {"cancel": True}, "cancel is True"),
        (BARS, {"on_checkpoint": "saved.bin"}, "on_checkpoint is 'saved.bin'"),
    ],
)
def test_doubtful_values_are_refused_by_name(rects, settings, message):
    with pytest.raises((TypeError, InputError), match=message):
        snugpack.pack(rects, **settings)


def test_a_checkpoint_does_not_override_the_box_in_silence():
    checkpoint = snugpack.pack(SEVEN, height=11).checkpoint
    assert snugpack.pack([], checkpoint=checkpoint, height=11).objective == 14
    with pytest.raises(InputError, match="another problem"):
        snugpack.pack([], checkpoint=checkpoint, height=7)


def test_an_id_that_is_a_number_can_be_drawn():
    assert ">17</text>" in snugpack.pack([Rect(1, 1, id=17)]).best.to_svg()
