"""A table has the same headings in Python as it has for the command."""

from typing import Any

import pandas as pd
import pytest

from snugpack import InputError, Rect, Sheet, pack

JOBS = {"Duration (h)": [2, 3, 4], "Usage": [1, 1, 1]}


def sizes(rects: Any, **settings: Any) -> list[tuple[Any, Any, Any]]:
    return [(at.id, at.width, at.height) for at in pack(rects, **settings).best.placements]


@pytest.mark.parametrize(
    "headers",
    [
        "Part;Length (mm);Width (mm);Qty",
        "Bezeichnung;Länge in mm;B;Stück",
        "Nombre;Ancho;Alto;Uds.",
        "label;width_cm;h;copies",
        "Item;Width (W);Height (H);No. of pieces",
        "Vorgang;Dauer;Bedarf;Anzahl",
    ],
)
def test_the_commands_headings_are_read(headers: str) -> None:
    row = dict(zip(headers.split(";"), ["lid", 7, 3, 2], strict=True))
    columns = {header: [cell] for header, cell in row.items()}
    for rects in [row], columns, pd.DataFrame(columns):
        assert sizes(rects) == [("lid", 7, 3)] * 2


@pytest.mark.parametrize(
    "columns",
    [
        {"Activity": ["dig", "lay pipe", "fill"], "pred": ["-", "dig", "['dig', 'lay pipe']"]},
        {"id": ["a", "b", "c"], "after": ["[]", "a", "a, b"]},
        {"Task": [1, 2, 3], "Predecessors": [None, 1, 2]},
        {"id": [3, 2, 1], "Depends on": [[], [3], "3 2"]},
    ],
)
def test_predecessors_are_ids_as_for_the_command(columns: dict[str, Any]) -> None:
    assert pack(pd.DataFrame(JOBS | columns), height=3).objective == 9


def test_a_row_may_follow_one_with_other_headers() -> None:
    rows = [{"job": "a", "w": 2, "h": 1}, {"job": "b", "w": 3, "h": 1, "deps": "a"}]
    assert pack(rows, height=2).objective == 5


@pytest.mark.parametrize(
    ("header", "cell", "placed"),
    [
        ("Oriented", "yes", (9, 2)),
        ("Can rotate", 0, (9, 2)),
        ("Grain", "length", (9, 2)),
        ("Grain", "width", (2, 9)),
        ("Grain", "none", (2, 9)),
    ],
)
def test_a_part_turns_only_as_its_row_allows(header: str, cell: Any, placed: Any) -> None:
    row = {"Length": 9, "Width": 2, header: cell}
    assert sizes([row], height=10, rotate=True) == [(None, *placed)]


def test_a_row_that_is_not_enabled_is_left_out() -> None:
    assert sizes({"width": [1, 2], "height": [1, 2], "Active": [False, True]}) == [(None, 2, 2)]


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Amount", 9.5), ("Active", "May"), ("Rotation", 90), ("pred", 0), ("L", 8), ("start", 5)],
)
def test_a_heading_in_another_sense_takes_no_role(header: str, cell: Any) -> None:
    with pytest.warns(UserWarning, match=header):
        assert sizes([{"width": 3, "height": 4, header: cell}]) == [(None, 3, 4)]


def test_a_number_under_after_is_never_taken_for_an_id() -> None:
    with pytest.warns(UserWarning, match="Task"):
        result = pack(JOBS | {"Task": [1, 2, 3], "after": [None, None, 1]}, height=3)
    assert result.objective == 7


def test_ids_that_are_also_headings_stay_ids() -> None:
    assert sizes({"l": [3, 4], "b": [5, 2]}) == [("l", 3, 4), ("b", 5, 2)]
    assert sizes({"long": (3, 4), "wide": Rect(5, 2)}) == [("long", 3, 4), ("wide", 5, 2)]


def test_a_hint_in_order_serves_rows_that_have_ids() -> None:
    table = {"job": ["a", "b"], "width": [1, 1], "height": [1, 1]}
    assert pack(table, height=1, hint=[1, 0]).to_columns()["x"] == [1, 0]


@pytest.mark.parametrize(
    ("headers", "message"),
    [
        (["Length (cm)", "Width (mm)"], "different units"),
        (["Länge", "Breite", "Höhe"], "a length, a width and a height"),
        (["Width (mm)", "Wide", "Height (mm)"], "both give the width"),
    ],
)
def test_doubtful_headings_are_refused(headers: list[str], message: str) -> None:
    with pytest.raises(InputError, match=message):
        pack([dict.fromkeys(headers, 1)])


def test_a_price_beside_an_area_gets_a_warning() -> None:
    with pytest.warns(UserWarning, match="give each a cost"):
        pack([(5, 3)], sheets=[Sheet(20, 10, cost=35), Sheet(6, 4)])
    pack([(5, 3)], sheets=[Sheet(20, 10), Sheet(6, 4, count=1, cost=0)])
