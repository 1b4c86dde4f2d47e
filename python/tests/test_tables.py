"""Frames, dicts and arrays go in, and plain dicts and columns come out."""

import json
import subprocess
import sys
from collections import namedtuple
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import snugpack
from snugpack import InputError, Rect

COLUMNS = {"height": [4, 2], "width": [3, 5]}
FRAME = pd.DataFrame(COLUMNS)
Upright = namedtuple("Upright", ["height", "width"])


def sizes(rects, **settings):
    return [(at.id, at.width, at.height) for at in snugpack.pack(rects, **settings).best.placements]


@pytest.mark.parametrize(
    "rects",
    [
        COLUMNS,
        FRAME,
        FRAME.astype("Int64"),
        FRAME.to_dict("records"),
        FRAME.to_records(index=False),
        FRAME.rename(columns=str.title),
        FRAME.rename(columns={"width": "duration", "height": "demand"}),
        FRAME.rename(columns={"width": "length", "height": "width"}),
        [row for _, row in FRAME.iterrows()],
        [Upright(4, 3), Upright(2, 5)],
        {"w": np.array([3, 5]), "h": FRAME["height"]},
    ],
)
def test_sizes_are_read_by_their_names(rects):
    assert sizes(rects) == [(None, 3, 4), (None, 5, 2)]


@pytest.mark.parametrize(
    "rects",
    [
        {"h": (3, 4), "door": (5, 2)},
        {"h": Rect(3, 4), "door": {"width": 5, "height": 2}},
        FRAME.set_axis(["h", "door"]),
        FRAME.assign(name=["h", "door"]),
    ],
)
def test_keys_and_labels_are_ids(rects):
    assert sizes(rects) == [("h", 3, 4), ("door", 5, 2)]


def test_a_narrow_float_counts_as_it_prints():
    frame = pd.DataFrame({"width": [0.1], "height": [1]}, dtype="float32")
    assert sizes(frame) == [(None, Fraction(1, 10), 1)]


@pytest.mark.parametrize("convert", [pd.DataFrame.copy, pd.DataFrame.convert_dtypes])
def test_an_empty_cell_is_no_constraint(convert):
    jobs = pd.DataFrame(
        [
            {"id": "cut", "duration": 2, "demand": 1, "count": 3},
            {"id": "glue", "duration": 1, "demand": 1, "after": 0, "rotate": False},
            {"duration": 1, "demand": 2, "release": 6, "after": 1},
        ]
    )
    plan = pd.DataFrame(snugpack.pack(convert(jobs), height=2, cumulative=True).to_columns())
    assert plan["id"].tolist()[:4] == ["cut", "cut", "cut", "glue"]
    assert plan["x"][:3].max() + 2 <= plan["x"][3] < plan["x"][4] == 6


def test_a_column_that_is_ignored_gets_one_warning():
    with pytest.warns(UserWarning, match=r"\['deadine'\] are ignored") as caught:
        snugpack.pack(FRAME.assign(deadine=9))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("rects", "message"),
    [
        (FRAME.assign(length=9), "a length, a width and a height"),
        (FRAME.assign(w=9), "'width' and 'w' both"),
        (FRAME[["width", "width", "height"]], "'width' and 'width' both"),
        (FRAME[["width"]][:0], "is named 'height'"),
        (FRAME.assign(width=[3, None]), "width of rectangle 1 is missing"),
        (FRAME.assign(count=[1, -2]), "count of rectangle 1 is -2"),
        # A number in `after` could mean a label or a position.
        (FRAME.set_axis([1, 0]).assign(after=[None, 0]), "must be a str"),
        ({"width": [1, 2], "height": [1]}, "differ in length"),
        ({"width": 1, "height": 2}, "column 'width' is 1"),
    ],
)
def test_a_doubtful_table_is_refused(rects, message):
    with pytest.raises((InputError, TypeError), match=message):
        snugpack.pack(rects)


def test_a_result_is_plain_json_with_nothing_rounded():
    result = snugpack.pack([Rect("1/3", 0.1, id=np.int64(7), x=2)])
    plain = json.loads(json.dumps(result.to_dict()))
    assert plain == result.to_dict()
    assert plain.pop("stats").keys() == {"seconds", "nodes", "boxes_tested", "answers"}
    at = {"id": 7, "x": 2, "y": 0, "width": "1/3", "height": 0.1, "rotated": False}
    assert plain == {
        "status": "optimal",
        "stop": "complete",
        "objective": "7/30",
        "lower_bound": "7/30",
        "detail": "",
        "solutions": [{"width": "7/3", "height": 0.1, "placements": [at]}],
    }


def test_columns_make_a_numeric_frame():
    frame = pd.DataFrame(snugpack.pack({"a": ("1/2", 1), "b": (2, 1)}).to_columns())
    assert list(frame) == ["id", "x", "y", "width", "height", "rotated"]
    assert frame["width"].dtype == float and frame["width"].tolist() == [0.5, 2]
    nothing = pd.DataFrame(snugpack.pack([(2, 2)], width=1).to_columns())
    assert nothing.empty and list(nothing) == list(frame)


def test_numpy_and_pandas_are_not_imported():
    code = f"import snugpack, sys; snugpack.pack({COLUMNS}).to_columns(); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "snugpack" in modules and not {"numpy", "pandas"} & set(modules)
