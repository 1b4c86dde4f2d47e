"""Checkpoints through bytes."""

import pytest

import snugpack

SQUARES = [(side, side) for side in range(1, 17)]


def boxes(result):
    return [(solution.width, solution.height) for solution in result.solutions]


def test_a_search_in_pieces_ends():
    result, pieces = snugpack.pack(SQUARES, node_limit=2000), 1
    while result.stop != "complete":
        result = snugpack.pack(SQUARES, node_limit=2000, checkpoint=result.checkpoint)
        pieces += 1
    assert pieces > 2
    assert (result.status, boxes(result)) == ("optimal", [(54, 28), (56, 27)])


def test_checkpoints_come_at_intervals_and_hold_the_problem():
    saved = []

    def keep(checkpoint):
        saved.append(checkpoint)
        return len(saved) == 3

    assert snugpack.pack(SQUARES, on_checkpoint=keep, checkpoint_interval=0).stop == "callback"
    assert boxes(snugpack.pack([], checkpoint=saved[-1])) == [(54, 28), (56, 27)]


def test_a_damaged_or_foreign_checkpoint_is_refused():
    checkpoint = snugpack.pack(SQUARES, node_limit=10).checkpoint
    with pytest.raises(snugpack.InputError, match="damaged"):
        snugpack.pack(SQUARES, checkpoint=checkpoint.replace(b"rect 3 3", b"rect 3 4"))
    with pytest.raises(snugpack.InputError, match="another problem"):
        snugpack.pack(SQUARES, checkpoint=checkpoint, gap=1)
    with pytest.raises(TypeError, match="bytes"):
        snugpack.pack(SQUARES, checkpoint="search.checkpoint")


def test_a_checkpoint_is_only_saved_when_it_is_read(monkeypatch):
    saves, save = [], snugpack._solver.Solver.save
    monkeypatch.setattr(snugpack._solver.Solver, "save", lambda own: saves.append(1) or save(own))
    result = snugpack.pack(SQUARES, node_limit=10)
    assert result.to_dict() and repr(result) and not saves
    assert result.checkpoint is result.checkpoint and len(saves) == 1
