"""The clock, move costs, modes, machines, pools, budgets and links."""

import json
import pickle
from dataclasses import asdict, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

from snugpack import InputError, Job, JobPlacement, Link, Rect, Result, pack

SAMPLES = Path(__file__).parents[2] / "tests" / "samples"

# "cast" is quick only on the new press, in the large pool and with all the fuel.
JOBS = [
    Job(6, 1, id="cast", mode="slow", mode_cost=10, release=1),
    Job(1, 1, id="trim", amounts={"fuel": 1}, skip_cost="4.5"),
    Job(2, 3, id="cast", mode="quick", machine=["new press"], amounts={"fuel": 2}),
    Job(1, 2, id="ship", after="cast"),
]
TABLE = {
    "id": ["cast", "trim", "cast", "ship"],
    "duration": [6, 1, 2, 1],
    "demand": [1, 1, 3, 2],
    "mode": ["slow", None, "quick", None],
    "Machine": [None, None, ["new press"], None],
    "fuel": [None, 1, 2, 0],
    "mode_cost": [10, None, None, None],
    "skip_cost": [None, 4.5, None, None],
    "release": [1, None, 1, None],
    "after": [None, None, None, "cast"],
}
SHOP: dict[str, Any] = {
    "pools": {"small": 1, "large": 3},
    "budgets": {"fuel": 2},
    "minimize": "cost",
}


def starts(result: Result) -> list[Any]:
    return result.to_columns()["x"]


@pytest.mark.parametrize("jobs", [JOBS, TABLE, pd.DataFrame(TABLE), list(map(asdict, JOBS))])
def test_a_placement_says_what_was_chosen(jobs: Any) -> None:
    result = pack(jobs, **SHOP)
    assert (result.status, result.objective) == ("optimal", Fraction(9, 2))
    cast, ship = result.best.placements
    assert cast == JobPlacement("cast", cast.x, 0, 2, 3, False, 2, "quick", "new press", "large")
    assert (ship.row, ship.mode, ship.machine, ship.pool) == (3, None, None, "large")
    assert result.best.left_out == ("trim",) and ship.x >= cast.x + 2 >= 3


def test_results_and_problems_survive_pickles_json_and_callbacks() -> None:
    heard: list[Any] = []
    jobs, link = pickle.loads(pickle.dumps((JOBS, Link("cast", "ship", "SS", 3))))
    result = pack(jobs, links=link, on_solution=heard.append, **SHOP)
    again = pickle.loads(pickle.dumps(result))
    assert heard == [result.best] and again == result
    assert (
        json.loads(json.dumps(result.to_dict()))["solutions"][0]["placements"][0]["pool"] == "large"
    )
    assert "trim" in again.best.to_svg()
    renamed = tuple(replace(at, pool="gone") for at in result.best.placements)
    assert "trim" not in replace(result.best, placements=renamed).to_svg()


def test_a_table_with_machines_needs_no_demands() -> None:
    table = {"id": list("abc"), "duration": [3, 4, 2], "machine": ["1 2", 1.0, np.int64(2)]}
    result = pack(table)
    assert (result.objective, result.to_columns()["machine"]) == (5, ["2", "1", "2"])
    repair = {"duration": 9, "machine": 2, "x": 2, "blocked": True}
    assert pack([*pd.DataFrame(table).to_dict("records"), repair]).objective == 7
    with pytest.warns(UserWarning, match="each job takes 1"):
        assert pack({"duration": [3, 4, 2]}, height=2).objective == 5


def test_a_call_from_before_choices_keeps_its_meaning() -> None:
    table = {"duration": [3, 4], "demand": [1, 1], "machine": ["saw", "saw"], "mode": ["a", "b"]}
    with pytest.warns(UserWarning, match=r"'machine'.* are ignored.*list them in `machines`"):
        assert type(pack(table, height=2).best.placements[0]) is not JobPlacement
    assert pack(table, height=2, machines=["saw"]).objective == 7
    parts = {"id": ["a", "a"], "width": [2, 2], "height": [2, 2], "mode": ["cnc", "saw"]}
    with pytest.warns(UserWarning, match=r"\['mode'\] are ignored"):
        assert pack(parts, sheets=[(2, 2)]).objective == 2
    assert pack(parts).objective == 4
    with pytest.warns(UserWarning, match="'max_y'.* are ignored"):
        assert pack([{"w": 2, "h": 2, "max_x": 1, "max_y": 1}]).objective == 4


def test_the_clock_keeps_ages_and_a_move_has_a_price() -> None:
    live: dict[str, Any] = {"height": 1, "now": 10, "minimize": "wait"}
    jobs = [Job(5, 1, id="old"), Job(1, 1, id="new", release=10)]
    plan = pack(jobs[:1], **live)
    assert starts(pack(jobs, hint=plan, move_cost=3.5, **live)) == [11, 10]
    kept = pack(jobs, hint=plan, move_cost=5, **live)
    assert (kept.objective, starts(kept)) == (15, [10, 15])
    assert pack(jobs, hint=plan, move_cost=5, checkpoint=kept.checkpoint, **live).objective == 15
    with pytest.raises(InputError, match="another problem"):
        pack(jobs, hint={"old": 11}, move_cost=5, checkpoint=kept.checkpoint, **live)
    assert pack(jobs, **live | {"minimize": "max-wait"}).objective == 10


@pytest.mark.parametrize("form", [lambda plan: plan, Result.to_dict, Result.to_columns])
def test_a_hint_carries_its_mode_and_pool(form: Any) -> None:
    plan = pack(
        [replace(job, mode_cost=20) if job.mode == "quick" else job for job in JOBS], **SHOP
    )
    assert plan.best.placements[0].mode == "slow"
    assert pack(JOBS, hint=form(plan), move_cost=9, **SHOP).best == plan.best
    with pytest.warns(UserWarning, match="modes, machines or pools") as caught:
        pack(JOBS[1:], hint=form(plan), **SHOP)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_hint_with_no_ids_may_leave_jobs_out() -> None:
    jobs = [Job(2, 1, deadline=2, skip_cost=cost) for cost in (1, 5)]
    plan = pack(jobs, height=1, minimize="cost")
    assert plan.best.left_out == (0,)
    assert pack(jobs, height=1, minimize="cost", hint=plan, move_cost=9).objective == 1


@pytest.mark.parametrize(
    ("more", "links"),
    [
        ({}, [("a", "b", "SS", 4)]),
        ({}, [Link(0, 1, min=1), Link("b", "a", "FF", -9, 0)]),
        ({}, pd.DataFrame({"From": ["a"], "To": ["b"], "kind": [None], "min": [1], "max": [None]})),
        ({}, {"from": ["a"], "to": ["b"], "kind": ["sf"], "min": ["6"]}),
        ({"after": [None, "aFS+1"]}, None),
        ({"Predecessors": [None, "aSS+4"]}, None),
        ({"successors": ["bFF+3", None]}, None),
        ({"id": [1, 2], "successors": ["2SS+4", None]}, None),
    ],
)
def test_links_come_in_many_forms(more: dict[str, Any], links: Any) -> None:
    assert pack({"id": ["a", "b"], "duration": [3, 2]} | more, links=links).objective == 6


def test_links_that_cannot_hold_are_explained() -> None:
    jobs = [Job(3, id="a", successors="c"), Job(1, id="b"), Job(2, id="c")]
    assert pack(jobs, links=[("a", "c", "SS", 0, 2)], explain=True).conflict == ("a", "c")


def test_gaps_offsets_drains_and_soft_dates() -> None:
    assert pack([(2, 1)] * 2, height=3, gap_y=1).objective == 2
    assert pack([(2, 1)] * 2, height=2, gap_y=1, gap_x="1/2").objective == Fraction(9, 2)
    ships = {"duration": [2, 2], "demand": [1, 1], "min_offset": [1, 1], "max_offset": [2, None]}
    assert pack(ships, height=2).objective == 4
    nodes = [Job(4, 2, x=0), Job(1, 2), Job(4, 1, x=2, blocked="drain")]
    assert pack(nodes, height=2, cumulative=True).objective == 7
    late = {"duration": [3, 1], "demand": [1, 1], "due": [3, None], "late_weight": [9, None]}
    assert pack(late, height=1, minimize="wait").objective == 3
    soft = [Rect(4, 1, id="a", mode="flat"), Rect(2, 2, id="a", mode="square"), Rect(2, 2)]
    assert pack(soft).objective == 8


TWO = [Job(1, 1, id="a", mode="x"), Job(2, 1, id="a", mode="y")]


@pytest.mark.parametrize(
    ("jobs", "settings", "message"),
    [
        ([replace(job, release=i) for i, job in enumerate(TWO)], {}, '"a" disagree on `release`'),
        ([replace(job, after=i) for i, job in enumerate(TWO)], {}, "disagree on `after`"),
        ([*TWO, TWO[0]], {}, "each needs its own name"),
        ([replace(job, x=0, blocked=True) for job in TWO], {}, "cannot have `mode`"),
        ([Rect(1, 1, id="a", mode="x"), Rect(0, 1, id="a", mode="y")], {}, "size of 0"),
        ([Job(1, 1, pool="dock")], {"pools": {"quay": 1}}, "pool 'dock', but the pools are"),
        ([Job(1, machine="saw")], {"machines": ["drill"]}, "machine 'saw'"),
        ([Job(1, machine=iter("a"))], {}, "not a name or a list"),
        ([Job(1, amounts={"oil": 1})], {"budgets": {"fuel": 1}}, "amount on 'oil'"),
        ({"duration": [1]}, {"budgets": {"fuel": 1}}, "no column is named 'fuel'"),
        (TWO, {"budgets": {"a": 1}, "resources": {"a": 1}}, "both a resource and a budget"),
        (TWO, {"pools": {"quay": -1}}, '"quay" is -1'),
        (TWO, {"pools": {"quay": 1}, "height": 1}, "pools cannot be combined"),
        (TWO, {"links": [("a", "z")]}, "link 0 names 'z', which is unknown"),
        (TWO, {"links": [("a", "a", "XX")]}, "'XX'"),
        (TWO, {"links": [{"from": "a", "to": "a", "lag": 1}]}, "'lag'"),
        (TWO, {"links": "links.csv"}, "not a list"),
        (TWO, {"height": 1, "move_cost": 1}, "move cost"),
        ([{"duration": 1, "demand": 1}, {"duration": 1}], {}, "is named 'height'"),
    ],
)
def test_bad_input_is_named(jobs: Any, settings: dict[str, Any], message: str) -> None:
    with pytest.raises((InputError, TypeError), match=message):
        pack(jobs, **settings)


def problem_lines(checkpoint: bytes) -> bytes:
    return checkpoint.partition(b"\nwork ")[0]


@pytest.mark.parametrize("name", ["squares", "jobs", "choices"])
def test_a_stored_problem_is_written_again_as_it_was(name: str) -> None:
    stored = (SAMPLES / f"{name}.checkpoint").read_bytes()
    assert problem_lines(pack([], checkpoint=stored, node_limit=0).checkpoint) == problem_lines(
        stored
    )


def test_the_problems_of_version_2_are_too() -> None:
    job, _, results = pickle.loads((Path(__file__).parent / "released/a76d4ed.pickle").read_bytes())
    assert (job.mode, job.successors) == (None, ())
    for stored in (result.checkpoint for result in results):
        assert problem_lines(pack([], checkpoint=stored).checkpoint) == problem_lines(stored)


def test_the_sample_with_choices_opens_whole() -> None:
    result = pack([], checkpoint=(SAMPLES / "choices.checkpoint").read_bytes(), time_limit=0)
    first = result.best.placements[0]
    assert (result.status, result.objective) == ("optimal", Fraction(33, 2))
    assert (first.mode, first.machine, first.pool) == ("quick", "new press", "large")
