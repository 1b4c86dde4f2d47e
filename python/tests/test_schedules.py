"""Further resources, blocks, waiting and tardiness, hints and conflicts."""

import json
import pickle
from collections import namedtuple
from dataclasses import asdict, replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from snugpack import InputError, Job, Rect, pack

MEMORY = {"resources": {"memory": "2/3"}}
TABLE = {"duration": [2, 3, 0, 4], "Memory": ["1/3", "2/3", 9, None]}
# Every order of these is optimal, so only a hint decides it.
EQUALS = [Job("1/2", 1, id=name) for name in "abc"]
STARTS = [Fraction(1, 2), 1, 0]


def starts(result):
    return [at.x for at in result.best.placements]


@pytest.mark.parametrize(
    "jobs",
    [
        [Job(2, demands={"memory": "1/3"}), Job(3, demands=pd.Series({"memory": "2/3"})), Job(0)],
        TABLE,
        pd.DataFrame(TABLE),
        pd.DataFrame(TABLE).itertuples(index=False),
        [{"duration": 2, "memory": 0.5}, {"duration": 3, "demands": {"memory": 0.5}}, {"w": 1}],
        [namedtuple("Task", "memory duration")(0.5, duration) for duration in (2, 3)],
    ],
)
def test_a_further_resource_binds(jobs):
    result = pack(jobs, minimize="makespan", **MEMORY)
    assert (result.status, result.objective) == ("optimal", 5)


def test_a_block_is_no_job():
    rows = pd.DataFrame(
        [
            {"id": "repair", "duration": 1.5, "demand": 1, "start": 7, "blocked": "yes"},
            {"id": "work", "duration": 5, "demand": 4, "count": 2, "blocked": "no"},
            {"id": "done", "duration": 0, "demand": 0, "after": 1},
        ]
    )
    result = pack(rows, height=4, cumulative=True)
    assert (result.objective, result.to_columns()["id"]) == (13.5, ["work", "work", "done"])
    flaw = Rect(1, 1, x=0, y=0, blocked=np.True_)
    assert starts(pack([flaw, (3, 2)], height=2, max_width=4)) == [1]


def test_weights_and_due_dates_count_only_where_they_are_minimised():
    jobs = {"duration": [2, 2], "demand": [1, 1], "weight": [None, "1/3"], "due": [2, "2/3"]}
    assert pack(jobs, height=1, minimize="tardiness").objective == Fraction(10, 9)
    with pytest.warns(UserWarning, match=r"\['due'\] are ignored"):
        assert pack(jobs, height=1, minimize="wait").objective == Fraction(2, 3)
    with pytest.warns(UserWarning, match=r"\['weight', 'due'\]|\['due', 'weight'\]"):
        assert pack(jobs, height=1).objective == 4
    assert pack(jobs | {"due": [None, None]}, height=2, resources={"weight": 1}).objective == 2
    assert pack([asdict(Rect(2, 1))]).objective == 2


@pytest.mark.parametrize(
    "form",
    [
        lambda result: result,
        lambda result: result.best,
        lambda result: reversed(result.best.placements),
        lambda result: json.loads(json.dumps(result.to_dict())),
        lambda result: result.best.to_dict(),
        lambda result: result.to_columns(),
        lambda result: pd.DataFrame(result.to_columns()).set_index("id"),
        lambda result: pd.Series({"c": 0, "a": 0.5}),
        lambda result: {"a": np.array([0.5, 0]), "b": None, "c": (0, 0, False)},
    ],
)
def test_a_hint_comes_in_many_forms(form):
    earlier = pack(EQUALS, height=1, hint=dict(zip("abc", STARTS, strict=True)))
    assert starts(earlier) == starts(pack(EQUALS, height=1, hint=form(earlier))) == STARTS


def test_a_hint_serves_when_jobs_come_and_go():
    earlier = pack(EQUALS, height=1, hint={"a": 0.5, "b": 1, "c": 0})
    with pytest.warns(UserWarning, match="not in the problem") as caught:
        assert starts(pack([*EQUALS[1:], Job("1/2", 1)], height=1, hint=earlier)) == [1, 0, 0.5]
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(UserWarning, match="no placement"):
        assert pack(EQUALS, height=1, hint=pack(EQUALS, width=1, height=1)).objective == 1.5
    assert starts(pack([(1, 1)] * 3, height=1, hint=np.array([1, 2, 0]))) == [1, 2, 0]


def test_a_conflict_names_ids_or_rows():
    jobs = [Job(1, 1, x=9, y=0, blocked=True), Job(9, 1), Job(2, 2, id="a", deadline=3)]
    jobs.append(Job(2, 2, deadline=3))
    assert pack(jobs, height=3, explain="no").conflict is None
    result = pack(jobs, height=3, explain=True)
    assert (result.conflict, result.conflict_minimal) == (("a", 3), True)
    assert result.to_dict()["conflict"] == ["a", 3]


@pytest.mark.parametrize(
    ("jobs", "settings", "message"),
    [
        ([Rect(1, 0, demands={"memory": 1})], MEMORY, "height of rectangle 0 is 0"),
        ([Job(1, demands={"memroy": 1})], MEMORY, "demand on 'memroy'"),
        ([Job(1, demands={"memory": -1})], MEMORY, '"memory" is -1'),
        ([Job(1, demands=[1])], MEMORY, "`demands` of rectangle 0"),
        ([{"duration": 1, "memory": 1, "demands": {"memory": 2}}], MEMORY, "two demands"),
        (pd.DataFrame({"duration": [1]}), MEMORY, "no column is named 'memory'"),
        (EQUALS, {"resources": [4]}, "resources is"),
        (EQUALS, {"resources": {"disk": -4}}, '"disk" is -4'),
        (EQUALS, {"minimize": "lateness"}, "'lateness'"),
        (EQUALS, {"explain": []}, "explain is"),
        ([Job(1, weight=-2)], {"minimize": "wait"}, "weight of rectangle 0 is -2"),
        ([Job(1, weight=2)], {}, "has a weight"),
        ([Job(2**58, 1, weight=2**62 + i) for i in range(3)], {"minimize": "wait"}, "overflow"),
        ([Job(1, blocked=True)], {}, "needs an x"),
        ([Job(1, x=0, y=-1, blocked=True)], {}, "is -1"),
        ([Job(1, x=0, release=0, blocked=True)], {}, "cannot have `release`"),
        ([Job(1, x=0, blocked=True), Job(1, after=0)], {}, "a block has no precedences"),
        (EQUALS, {"hint": {"z": 0}}, "other rectangles, such as 'z'"),
        (EQUALS, {"hint": [0, 1]}, "2 positions with no id"),
        (EQUALS, {"hint": {"a": (0, -1)}}, '"a" is -1'),
        (EQUALS, {"hint": {"a": {"start": 0}}}, "has no x"),
        (EQUALS, {"hint": "plan.json"}, "not a result"),
    ],
)
def test_bad_input_is_named(jobs, settings, message):
    with pytest.raises((InputError, TypeError), match=message):
        pack(jobs, height=1, **settings)


def test_a_checkpoint_holds_the_schedule():
    checkpoint = pack(TABLE, minimize="wait", node_limit=0, **MEMORY).checkpoint
    assert pack([], checkpoint=checkpoint, **MEMORY).objective == 2
    for jobs, settings in ([], {"resources": {"memory": 1}}), ([Job(1, x=0, blocked=True)], {}):
        with pytest.raises(InputError, match="another problem"):
            pack(jobs, checkpoint=checkpoint, **settings)


def test_the_picture_keeps_its_loads_blocks_and_late_jobs():
    demands = {"memory": 0.5}
    jobs = [Job(3, 1, due=1, demands=demands, after=iter([])), Job(2, 1, id="fix", x=0, blocked=1)]
    best = pack(jobs, height=1, cumulative=True, minimize="tardiness", **MEMORY).best
    demands["disk"] = 1
    svg = pickle.loads(pickle.dumps(best)).to_svg()
    assert ">memory<" in svg and ">fix<" in svg and "late by 4" in svg
    assert "memory" not in replace(best, placements=()).to_svg()


def test_an_old_pickle_gets_the_new_fields():
    rect, result = pickle.loads((Path(__file__).parent / "released/result.pickle").read_bytes())
    assert (rect.weight, result.conflict) == (None, None) and "<svg" in result._repr_svg_()
