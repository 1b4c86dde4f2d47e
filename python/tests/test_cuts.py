"""Guillotine cuts, offcuts, patterns and flaws on one sheet."""

import json
import pickle
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pandas as pd
import pytest

from snugpack import Cut, InputError, Offcut, Rect, Sheet, pack

# These fill a square of 5 only as a pinwheel, which no saw can cut.
PINWHEEL = [(3, 2), (3, 2), (2, 3), (2, 3), (1, 1)]
ORDER = {"id": ["pane", "strip"], "w": [6, 4], "h": [5, 10], "count": [2 * 10**10, 10**10]}


def test_optimal_means_among_sawable_layouts():
    assert pack(PINWHEEL, sheets=[(5, 5)]).objective == 1
    assert pack(PINWHEEL, sheets=[(5, 5)], guillotine=True).objective == 2
    assert pack(PINWHEEL, width=5, height=5, guillotine=True).status == "infeasible"
    assert pack(PINWHEEL, width=5, height=5, select=True, guillotine=True).objective == 19


@pytest.mark.parametrize(
    ("rule", "height"),
    [
        ({"first_cut": "horizontal"}, 3),
        ({"first_cut": "horizontal", "exact": True}, 5),
        ({"first_cut": "vertical", "exact": True}, 3),
    ],
)
def test_stages_are_counted_from_the_first_cut(rule, height):
    assert pack([(2, 3), (3, 2)], width=5, stages=2, **rule).objective == height


def test_cuts_and_offcuts_are_exact_in_every_form():
    result = pack([(4, 6)], sheets=[(11, 7)], trim=0.5, gap="1/3", stages=2, min_offcut=(1, 1))
    plan = pickle.loads(pickle.dumps(result)).best
    half = Fraction(1, 2)
    assert [replace(cut, stage=1) for cut in plan.cuts] == [Cut(0, 1, "vertical", 4.5, half, 6)]
    assert plan.offcuts == (Offcut(0, Fraction(29, 6), half, Fraction(17, 3), 6),)
    values = json.loads(json.dumps(plan.to_dict()))
    assert (values["cuts"][0]["x"], values["offcuts"][0]["width"]) == (4.5, "17/3")
    for words in ("cut off: (1) 4", "17/3 × 6", "The kerf is 1/3", "trim 0.5"):
        assert words in plan.to_svg()


@pytest.mark.parametrize("rule", [{}, {"stages": 2}])
def test_an_order_is_answered_in_patterns(rule):
    reports = []
    question = {"sheets": [(10, 10)], "patterns": True, **rule}
    result = pack(ORDER, on_progress=reports.append, **question)
    assert (result.status, result.objective) == ("optimal", 10**10)
    plan, made = pickle.loads(pickle.dumps(result)).best, Counter()
    for pattern in plan.patterns:
        assert bool(pattern.cuts) == bool(rule)
        for at in pattern.placements:
            made[at.id, at.row] += pattern.repeat
    assert made == {("pane", 0): 2 * 10**10, ("strip", 1): 10**10}
    assert (plan.placements, plan.sheets, plan.left_out) == ((), (), ())
    assert pd.DataFrame(plan.to_columns())["repeat"].sum() == 3 * 10**10
    assert json.loads(json.dumps(plan.to_dict()))["patterns"][0]["repeat"] == 10**10
    assert "cut 10000000000 times" in result.to_svg()
    assert "100.0% full, optimal" in result.to_svg()
    assert all(report.best is None or report.best.patterns for report in reports)
    assert pack(ORDER, checkpoint=result.checkpoint, **question).objective == 10**10
    with pytest.raises(InputError, match="in patterns"):
        pack([(1, 1)], hint=result)


def test_a_flaw_may_be_on_one_sheet():
    stock = [Sheet(10, 10, 1, cost) for cost in (1, 2, 4)]
    rows = [{"w": 9, "h": 9, "count": 2}, {"w": 1, "h": 1, "x": 5, "y": 5, "blocked": "yes"}]
    assert pack(rows, sheets=stock).status == "infeasible"
    rows[1]["sheet"] = 1
    for rects in rows, pd.DataFrame(rows):
        result = pack(rects, sheets=stock)
        assert (result.objective, sorted(result.best.stock)) == (5, [0, 2])
        assert "blocked at" not in result.to_svg()


def test_the_sheets_of_an_earlier_plan_are_no_flaws():
    with pytest.warns(UserWarning, match="'sheet'"):
        assert pack({"w": [1, 1], "h": [1, 1], "sheet": [0, 1]}, sheets=[(2, 1)]).objective == 1


@pytest.mark.parametrize(
    ("rects", "settings", "words"),
    [
        (PINWHEEL, {"stages": 0}, "stages"),
        (PINWHEEL, {"stages": 2, "first_cut": "across"}, "first_cut is 'across'"),
        (PINWHEEL, {"exact": True}, "guillotine"),
        (PINWHEEL, {"patterns": True}, "sheets"),
        (PINWHEEL, {"sheets": [(5, 5)], "min_offcut": (1, -1)}, "offcut"),
        (PINWHEEL, {"guillotine": True, "cumulative": True}, "cumulative"),
        ([Rect(1, 1, id="lid", sheet=0)], {"sheets": [(5, 5)]}, '"lid" names a sheet'),
        ([(1, 1), Rect(1, 1, x=0, y=0, blocked=True, sheet=3)], {"sheets": [(5, 5)]}, "stock"),
        (ORDER | {"count": [10**12, 1]}, {"sheets": [(10, 10)], "patterns": True}, "at most"),
    ],
)
def test_bad_input_is_named(rects, settings, words):
    with pytest.raises(InputError, match=words):
        pack(rects, **settings)


@pytest.mark.parametrize("size", [5, "1x1", (1, 2, 3), {1, 2}])
def test_the_least_offcut_is_a_pair(size):
    with pytest.raises(TypeError, match="min_offcut"):
        pack(PINWHEEL, sheets=[(5, 5)], min_offcut=size)
