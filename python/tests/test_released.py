"""Earlier releases' calls work as they did. Each test passes on its release: never edit one."""

import copy
import dataclasses
import pickle
import threading
from collections import namedtuple
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import snugpack
import snugpack.dask
from snugpack import Placement, Progress, Rect, Result, Solution, Stats, pack

SEVEN = [(side, side) for side in range(1, 8)]
ENDLESS = [(side, side) for side in range(1, 41)]
SETTINGS = {
    "width": None,
    "height": None,
    "max_width": 100,
    "max_height": "100",
    "max_aspect": 1.5,
    "gap": Decimal(0),
    "rotate": 1,
    "cumulative": np.False_,
    "enumerate": "first",
    "strategy": "paper",
    "threads": np.int64(1),
    "time_limit": Fraction(2001, 2),
    "node_limit": 2**64 - 1,
    "memory_limit": 2**30,
    "checkpoint": None,
    "cancel": threading.Event(),
}


def test_the_names_remain():
    names = "Exact InputError Interrupted Length Placement Progress Rect Result Search Settings"
    names += " Solution Stats Status Stop pack solutions"
    assert set(names.split()) <= set(snugpack.__all__) <= set(vars(snugpack))
    assert issubclass(snugpack.InputError, ValueError) and snugpack.__version__
    assert issubclass(snugpack.Interrupted, KeyboardInterrupt)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        (Rect, "width height id rotate x y release deadline after align"),
        (Placement, "id x y width height rotated"),
        (Solution, "width height placements"),
        (Stats, "seconds nodes boxes_tested answers"),
        (Progress, "best improved objective lower_bound gap stats"),
        (Result, "status stop objective lower_bound solutions detail stats checkpoint"),
    ],
)
def test_the_fields_keep_their_order(kind, names):
    assert [field.name for field in dataclasses.fields(kind)][: names.count(" ") + 1] == (
        names.split()
    )


@pytest.mark.filterwarnings("ignore")
def test_every_keyword_remains():
    heard = []
    callbacks = {"on_solution": heard.append, "on_progress": lambda _: None}
    result = pack(rects=SEVEN, on_checkpoint=len, checkpoint_interval=1, **callbacks, **SETTINGS)
    assert (result.status, result.objective, result.best.area) == ("optimal", 154, 154)
    with snugpack.solutions(rects=SEVEN, **SETTINGS) as search:
        assert list(search) == heard == [result.best]
    assert search.result.stop == "complete"
    options = {"client": None, "checkpoint_file": None, "unit_seconds": 1}
    assert snugpack.dask.pack(rects=SEVEN, **options, **callbacks, **SETTINGS).objective == 154


@pytest.mark.parametrize(
    "rects",
    [
        [[3, "4"], (Decimal(5), 2.0)],
        [namedtuple("Pair", "across up")(3, 4), Rect(5, 2, id=9)],
        iter([iter([3, 4]), range(5, 1, -3)]),
        np.array([[3, 4], [5, 2]], np.float32),
        np.array([(3, 4), (5, 2)], "i4,i4"),
        {(3, 4): "lid", Rect(5, 2): "door"},
    ],
)
def test_rectangles_come_in_the_same_forms(rects):
    assert [(at.width, at.height) for at in pack(rects).best.placements] == [(3, 4), (5, 2)]


@pytest.mark.parametrize(
    ("after", "makespan"),
    [(none, 3) for none in [(), [], "", None, False]]
    + [(some, 5) for some in ["ab", ["ab"], {0}, [0.0], [np.int64(0)], range(1), iter([0])]],
)
def test_after_comes_in_the_same_forms(after, makespan):
    assert pack([Rect(3, 1, id="ab"), Rect(2, 1, after=after)], height=2).objective == makespan


def test_constraints_and_exact_numbers():
    rects = [
        Rect("1/2", 3, id="a", x=1, y=0, rotate=False),
        Rect(2, 1, release=0.5, deadline=9, align=2, after=["a"]),
    ]
    result = pack(rects, height=3, time_limit="1000")
    assert (result.objective, result.lower_bound) == (Fraction(7, 2), Fraction(7, 2))
    assert result.best.placements[0] == Placement("a", 1, 0, Fraction(1, 2), 3, False)
    assert result.best.to_svg().startswith("<svg") and "optimal" in result._repr_svg_()


@pytest.mark.parametrize(
    ("answer", "stop"), [(True, "callback"), (1, "complete"), ("done", "complete")]
)
def test_only_true_stops_a_search(answer, stop):
    assert pack(SEVEN, on_solution=lambda _: answer).stop == stop


def test_a_result_is_a_frozen_dataclass_with_its_checkpoint():
    result = pack(ENDLESS, node_limit=10)
    for other in (pickle.loads(pickle.dumps(result)), copy.copy(result)):
        assert other == result and hash(other) == hash(result)
        assert type(other.checkpoint) is bytes and other.checkpoint == result.checkpoint
    assert dataclasses.asdict(result)["checkpoint"] == result.checkpoint
    assert dataclasses.replace(result, detail="mine").checkpoint == result.checkpoint
    assert Result("unknown", "cancelled", None, None, (), "", result.stats).checkpoint == b""
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.checkpoint = b""
    assert pack([], checkpoint=bytearray(result.checkpoint), node_limit=10).status == "feasible"


def test_its_pickles_load_and_their_checkpoints_resume():
    rect, result = pickle.loads((Path(__file__).parent / "released/result.pickle").read_bytes())
    assert rect == Rect(1, 2, id="a", after=["b"])
    assert (result.objective, result.best.placements[0].width) == (22, Fraction(1, 2))
    assert pack([], checkpoint=result.checkpoint).objective == 22


def test_the_pickles_of_a76d4ed_load_and_their_checkpoints_resume() -> None:
    stored = (Path(__file__).parent / "released/a76d4ed.pickle").read_bytes()
    job, sheet, results = pickle.loads(stored)
    assert job == snugpack.Job(3, id="a", demands={"ram": 2}, weight=2, due=2)
    assert sheet == snugpack.Sheet(6, 4, 2, 5)
    for result, objective in zip(results, [4, 10, 6, 30], strict=True):
        assert result.objective == pack([], checkpoint=result.checkpoint).objective == objective
        assert result.best.to_svg().startswith("<svg") and result.to_dict()
    _, on_sheets, subset, certified = results
    assert {at.sheet for at in on_sheets.best.placements} == {0, 1}
    assert ([at.row for at in subset.best.placements], subset.best.left_out) == ([1, 2], (0,))
    assert "claim least-area 30" in certified.certificate
