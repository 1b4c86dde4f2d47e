"""Sheets, subsets and powers of two."""

import json
import pickle
from fractions import Fraction

import pandas as pd
import pytest

from snugpack import InputError, Job, Rect, Sheet, pack

PARTS = [(6, 10)] * 2 + [(4, 3)] * 4
CARTONS = {"id": ["big", "small"], "w": [3, 2], "h": [3, 1], "count": [1, "any"], "value": [9, 1.5]}


@pytest.mark.parametrize(
    ("sheets", "cost"),
    [
        (Sheet(10, 10), 2),
        ([(10, 10), (10, 12)], 200),
        ([(10, 10, None, "7.5"), {"width": 16, "height": 12, "count": 1, "cost": 14}], 14),
        (
            pd.DataFrame({"w": [10], "h": [10], "n": [None], "cost": [0.1]}).to_numpy(),
            Fraction(1, 5),
        ),
    ],
)
def test_the_cheapest_sheets_are_used(sheets, cost):
    result = pack(PARTS, sheets=sheets)
    assert (result.status, result.objective, result.lower_bound) == ("optimal", cost, cost)


def test_a_plan_has_its_sheets_in_every_form():
    result = pack(PARTS, sheets=[(11, 11)], trim=0.5)
    result = pickle.loads(pickle.dumps(result))
    assert result.best.sheets == ((11, 11), (11, 11))
    assert result.to_columns()["sheet"] == [0, 1, 0, 0, 0, 1]
    assert json.loads(json.dumps(result.best.to_dict()))["sheets"][1] == {"width": 11, "height": 11}
    assert "79.3% full" in result.best.to_svg()


def test_too_little_stock_is_named():
    result = pack(PARTS, sheets=[Sheet(10, 10, count=1)])
    assert result.status == "infeasible"
    assert "1 of sheet 10x10" in result.detail


def test_the_most_valuable_are_chosen():
    result = pack(CARTONS, width=5, height=3, select=True)
    assert (result.objective, result.upper_bound, result.lower_bound) == (13.5, 13.5, None)
    assert [at.row for at in result.best.placements] == [0, 1, 1, 1]
    assert set(result.best.left_out) == {"small"}
    assert "small" in result.best.to_svg()
    assert result.to_dict()["upper_bound"] == 13.5


def test_a_chosen_job_needs_those_that_it_comes_after():
    jobs = [Job(2, 1, id="set", value=0), Job(2, 1, id="run", value=9, after="set"), Job(3, 1)]
    for horizon, left_out in ((3, ("set", "run")), (4, (2,))):
        assert pack(jobs, width=horizon, height=1, select=True).best.left_out == left_out


def test_a_search_goes_on_from_its_checkpoint():
    parts = [(side, 15 - side % 7) for side in range(3, 15)]
    for question in ({"sheets": [(20, 21)]}, {"width": 20, "height": 21, "select": True}):
        result = pack(parts, node_limit=1, **question)
        resumed = pack(parts, checkpoint=result.checkpoint, **question)
        assert (resumed.status, resumed.objective) == ("optimal", pack(parts, **question).objective)


def test_free_sides_are_powers_of_two():
    best = pack([(128, 128)] * 5, max_aspect=1, power_of_two=True).best
    assert (best.width, best.height) == (512, 512)


@pytest.mark.parametrize(
    ("rects", "settings", "words"),
    [
        (PARTS, {"sheets": []}, "sheets is empty"),
        (PARTS, {"sheets": [(10, 10, 1, -1)]}, "cost of sheet 0"),
        (PARTS, {"sheets": [(10, 10, -1)]}, "count of sheet 0"),
        (PARTS, {"sheets": [(10, 10)], "width": 10}, "size of the box"),
        (PARTS, {"select": True}, "both sides"),
        ([Rect(1, 1, value=2)], {}, "no subset is selected"),
        ({"w": [1], "h": [1], "count": ["any"]}, {"width": 2, "height": 2}, "select"),
    ],
)
def test_bad_input_is_named(rects, settings, words):
    with pytest.raises(InputError, match=words):
        pack(rects, **settings)


@pytest.mark.parametrize("sheets", [(10, 10), "10x10", 5])
def test_sheets_are_a_list_of_sizes(sheets):
    with pytest.raises(TypeError, match="sheet"):
        pack(PARTS, sheets=sheets)
