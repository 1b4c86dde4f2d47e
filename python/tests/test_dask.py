"""A search on a Dask cluster on loopback."""

import os
import signal
import threading

import distributed
import pytest

import snugpack
import snugpack.dask

pytestmark = pytest.mark.filterwarnings("ignore")

SQUARES = [(side, side) for side in range(1, 22)]
ENDLESS = [(side, side) for side in range(1, 34)]


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", **options) as cluster:
        yield cluster.get_client()


def boxes(result):
    return [(solution.width, solution.height) for solution in result.solutions]


def test_it_starts_its_own_cluster():
    heard = []
    result = snugpack.dask.pack(SQUARES[:16], threads=2, on_solution=heard.append)
    assert (result.status, result.stop) == ("optimal", "complete")
    assert boxes(result) == [(54, 28), (56, 27)] and heard == list(result.solutions)


def test_a_lost_worker_loses_no_work(client):
    victims = list(client.run(os.getpid).values())[:1]

    def kill(_progress):
        if victims and any(client.processing().values()):
            os.kill(victims.pop(), signal.SIGKILL)

    result = snugpack.dask.pack(SQUARES, client, unit_seconds=0.003, on_progress=kill)
    assert not victims
    assert (result.status, boxes(result)) == ("optimal", [(88, 38)])


def test_each_packing_is_listed_once(client):
    rects = [snugpack.Rect(width, 1, id=f"w{width}") for width in range(1, 7)]
    heard = []
    options = {"height": 1, "enumerate": "packings", "unit_seconds": 1e-5}
    result = snugpack.dask.pack(rects, client, on_solution=heard.append, **options)
    assert len(heard) == len(set(heard)) == result.stats.answers == 720
    assert heard[0].placements[0].id == "w1"


def test_a_listing_that_its_callback_stops_goes_on_with_the_next_packing(client, tmp_path):
    heard = []

    def stop_now_and_then(packing):
        heard.append(packing)
        return len(heard) % 50 == 0

    options = {"height": 1, "enumerate": "packings", "checkpoint_file": tmp_path / "search"}
    rects = [(width, 1) for width in range(1, 6)]
    for stop in ("callback", "callback", "complete"):
        result = snugpack.dask.pack(rects, client, on_solution=stop_now_and_then, **options)
        assert (result.stop, result.stats.answers) == (stop, len(heard))
    assert len(heard) == len(set(heard)) == 120


def test_it_stops_and_goes_on_from_its_file(client, tmp_path):
    file, cancel, bounds = tmp_path / "search", threading.Event(), []

    def follow(progress):
        bounds.append(progress.lower_bound)
        if progress.stats.nodes > 0:
            cancel.set()

    first = snugpack.dask.pack(
        ENDLESS, client, checkpoint_file=file, cancel=cancel, on_progress=follow
    )
    assert (first.status, first.stop) == ("feasible", "cancelled") and bounds == sorted(bounds)
    second = snugpack.dask.pack(ENDLESS, client, checkpoint_file=file, node_limit=1)
    assert second.stop == "node_limit" and second.stats.nodes > first.stats.nodes
    assert second.objective <= first.objective and os.listdir(tmp_path) == ["search"]

    saved = file.read_bytes()
    with pytest.raises(snugpack.InputError, match="search: .*another problem"):
        snugpack.dask.pack(SQUARES, client, checkpoint_file=file)
    assert file.read_bytes() == saved
