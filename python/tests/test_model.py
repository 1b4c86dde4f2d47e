"""The whole model is reachable, exactly, and bad input is named."""

import pickle
import xml.etree.ElementTree as ElementTree
from decimal import Decimal
from fractions import Fraction

import pytest

import snugpack
from snugpack import Rect
from snugpack._library import ffi, lib
from snugpack._model import OPTIONS, Model
from snugpack._problem import ATTRIBUTES, LENGTHS, SWITCHES

BARS = [(3, 1), (2, 1)]


def test_first_use():
    result = snugpack.pack([(3, 4), (5, 2)])
    assert (result.status, result.stop) == ("optimal", "complete")
    assert (result.objective, result.lower_bound) == (30, 30)
    assert [(at.width, at.height) for at in result.best.placements] == [(3, 4), (5, 2)]
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    ("rects", "settings", "objective"),
    [
        (BARS, {"height": None}, 5),
        (BARS, {"width": 4}, 2),
        (BARS, {"max_width": 4}, 6),
        (BARS, {"max_height": 1, "strategy": "paper", "threads": 2}, 5),
        (BARS, {"max_aspect": 1}, 9),
        (BARS, {"height": 1, "gap": Decimal("0.5")}, Fraction(11, 2)),
        (BARS, {"height": 3, "rotate": True}, 2),
        ([Rect(3, 1, rotate=False), (2, 1)], {"height": 3, "rotate": True}, 3),
        ([Rect(3, 1, release=4), (2, 1)], {"height": 2}, 7),
        ([Rect(3, 1, x=1), (2, 1)], {"height": 1}, 6),
        ([Rect(3, 1, y=0), Rect(2, 1, align=8)], {"width": 3}, 9),
        ([Rect(3, 1, id="a"), Rect(2, 1, after=["a"]), Rect(1, 1, after=[1])], {"height": 3}, 6),
        ([(Fraction(1, 3), 1), ("1/4", 1), (0.1, 1)], {"height": 1}, Fraction(41, 60)),
        ([(2**40 + 1, 2**40)], {}, 2**80 + 2**40),
    ],
)
def test_settings_and_constraints(rects, settings, objective):
    result = snugpack.pack(iter(rects), **settings)
    assert (result.status, result.objective) == ("optimal", objective)
    assert type(result.objective) is type(objective)


def test_placements_are_on_the_scale_of_the_input():
    best = snugpack.pack([Rect(2, Decimal("0.5"), id="a", rotate=True)], width="1/2").best
    assert best.placements == (snugpack.Placement("a", 0, 0, Fraction(1, 2), 2, True),)


def test_infeasible_is_a_result():
    result = snugpack.pack([Rect(5, 1, id="late", deadline=4)], height=1)
    assert (result.status, result.best, result.objective) == ("infeasible", None, None)
    assert "late" in result.detail
    assert result._repr_svg_() is None


@pytest.mark.parametrize(
    ("rects", "settings", "error", "message"),
    [
        ([(1, 1), (2, -7)], {}, snugpack.InputError, "height of rectangle 1 is -7"),
        ([Rect(0, 1, id="lid")], {}, snugpack.InputError, '"lid" is 0'),
        ([(float("nan"), 1)], {}, snugpack.InputError, "nan"),
        ([(Decimal("1e1000000000"), 1)], {}, snugpack.InputError, "too many digits"),
        ([(2**63, 1)], {}, snugpack.InputError, str(2**63)),
        ([Rect(1, 1, after=["ghost"])], {}, snugpack.InputError, "ghost"),
        ([Rect(1, 1, after=[1]), Rect(1, 1, after=[0])], {}, snugpack.InputError, "cycle"),
        (BARS, {"strategy": "best"}, snugpack.InputError, "best"),
        (BARS, {"threads": -1}, snugpack.InputError, "threads is -1"),
        (BARS, {"time_limit": -1}, snugpack.InputError, "time limit is -1"),
        (BARS, {"widht": 3}, TypeError, "widht"),
        ([(1, 2, 3)], {}, TypeError, "rectangle 0"),
        (["34"], {}, TypeError, "rectangle 0"),
        ([(None, 1)], {}, TypeError, "width of rectangle 0"),
    ],
)
def test_refusals_name_the_cause(rects, settings, error, message):
    with pytest.raises(error, match=message):
        snugpack.pack(rects, **settings)


def test_a_result_draws_itself():
    svg = ElementTree.fromstring(snugpack.pack([Rect(3, 4, id="<a&\0>"), (5, 2)])._repr_svg_())
    texts = {text.text for text in svg.findall(".//{*}text")}
    assert texts >= {"box 5 \N{MULTIPLICATION SIGN} 6", "73.3% full, optimal", "<a&?>", "1"}


def test_a_solution_made_by_hand_is_drawn_to_its_scale():
    at = snugpack.Placement("a", Fraction(1, 3), None, 0.5, 2, False)
    svg = snugpack.Solution(1, 2, (at,)).to_svg()
    assert "makespan 1, capacity 2" in svg and "a: 0.5 \N{MULTIPLICATION SIGN} 2 at 1/3" in svg
    assert snugpack.Solution(0, 0, ()).to_svg().startswith("<svg")


def test_every_scalar_of_the_library_is_an_argument() -> None:
    model = Model([(snugpack.Rect(1, 1), 1)], {})
    # These have arguments of other types than a length, as do `copies` and `sheet`.
    for_cuts = {"stages", "first_cut", "min_offcut_width", "min_offcut_height"}
    for function, arguments, known in (
        (
            lib.snugpack_set_by_name,
            (),
            {*LENGTHS, *SWITCHES, *for_cuts} - {"rotate", "spill", *OPTIONS},
        ),
        (lib.snugpack_set_rect_by_name, (0,), {*ATTRIBUTES, "copies", "sheet"}),
    ):
        with pytest.raises(snugpack.InputError) as refusal:
            model.call(function, *arguments, b"unknown", ffi.NULL)
        assert set(str(refusal.value).partition("choose from ")[2].split(", ")) == known


def test_only_what_meets_the_cutoff_counts():
    squares = [(3, 3), (2, 2), (1, 1)]
    assert snugpack.pack(squares, cutoff=15).objective == 15
    missed = snugpack.pack(squares, cutoff=14.5)
    assert (missed.status, missed.detail) == ("infeasible", "no packing meets the cutoff of 14.5")


def test_a_curve_has_every_box_that_cannot_shrink():
    parts = [(3, 3), (2, 2), (2, 1)]
    result = snugpack.pack(parts, enumerate="curve")
    assert [(box.width, box.height) for box in result.solutions] == [(3, 6), (4, 5), (5, 3)]
    assert (result.status, result.objective, result.best.width) == ("optimal", 15, 5)
    picture = ElementTree.fromstring(pickle.loads(pickle.dumps(result)).to_svg())
    assert len(picture.findall("{*}circle")) == 4
    assert {*snugpack.solutions(parts, enumerate="curve")} == {*result.solutions}
    with pytest.raises(snugpack.InputError, match="shape curve"):
        snugpack.pack(parts, enumerate="curve", width=5)
