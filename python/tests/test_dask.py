"""A search on a Dask cluster on loopback."""

import asyncio
import fcntl
import os
import re
import signal
import stat
import subprocess
import sys
import threading
from pathlib import Path

import distributed
import numpy as np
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


class Deadly:
    """A client whose first `count` units each kill the worker that takes them, every time."""

    def __init__(self, client, count):
        self.client, self.count = client, count

    def __getattr__(self, name):
        return getattr(self.client, name)

    def submit(self, function, *arguments, **options):
        self.count -= 1
        if self.count >= 0:
            return self.client.submit(os._exit, 1, **options)
        return self.client.submit(function, *arguments, **options)


class Foreign(Deadly):
    """A client whose units reach the workers as if another build had made them."""

    def submit(self, function, unit, *arguments, **options):
        body = re.sub(rb"(?m)^search \w+", b"search 0", unit[: unit.rindex(b"\n", 0, -1) + 1])
        checksum = 0xCBF29CE484222325
        for byte in body:
            checksum = (checksum ^ byte) * 0x100000001B3 % 2**64
        unit = body + unit.splitlines()[-1][:-16] + b"%016x\n" % checksum
        return self.client.submit(function, unit, *arguments, **options)


class Stalled(Deadly):
    """A client whose units wait for a worker that never comes."""

    def submit(self, *arguments: object, **options: object) -> distributed.Future:
        return self.client.submit(*arguments, workers=["nobody"], **options)


def test_waiting_leaves_no_tasks_behind(
    client: distributed.Client, monkeypatch: pytest.MonkeyPatch
) -> None:
    async def count_tasks() -> int:
        return len(asyncio.all_tasks())

    def watch(_progress: snugpack.Progress) -> bool:
        counts.append(client.sync(count_tasks))
        return len(counts) == 50

    counts: list[int] = []
    monkeypatch.setattr(snugpack.dask, "POLL_SECONDS", 0.001)
    snugpack.dask.pack(ENDLESS, Stalled(client, 0), unit_seconds=0.01, on_progress=watch)
    assert counts[-1] < counts[0] + 25


def test_workers_of_another_build_end_the_search(client):
    with pytest.raises(RuntimeError, match="another build"):
        snugpack.dask.pack(SQUARES[:19], Foreign(client, 0), unit_seconds=3e-4, time_limit=60)


def test_it_schedules_and_explains(client):
    jobs = [snugpack.Job(2 + i * 7 % 9, id=f"j{i}", demands={"ram": 2 + i % 4}) for i in range(6)]
    options = {"resources": {"ram": 7}, "minimize": "wait"}
    alone, heard = snugpack.pack(jobs, **options), []
    result = snugpack.dask.pack(
        jobs, client, unit_seconds=1e-5, on_progress=heard.append, **options
    )
    assert (result.status, result.objective) == ("optimal", alone.objective)
    better = [now.objective for now in heard if now.improved]
    assert better == sorted({now.objective for now in heard} - {None}, reverse=True)
    assert snugpack.dask.pack(jobs, client, hint=alone, **options).best == alone.best

    jobs += [snugpack.Job(2, id=name, deadline=5, demands={"ram": 4}) for name in "abc"]
    result = snugpack.dask.pack(jobs, client, explain=True, **options)
    assert (result.conflict, result.conflict_minimal) == (("a", "b", "c"), True)


def test_a_unit_outlives_four_workers(client):
    deadly = Deadly(client, 1)
    result = snugpack.dask.pack(SQUARES[:19], deadly, unit_seconds=3e-4)
    assert deadly.count < 0 and (result.status, boxes(result)) == ("optimal", [(53, 47)])


def test_a_unit_that_kills_every_worker_ends_the_search(client, monkeypatch):
    def lose(*_, **__):
        raise distributed.KilledWorker("unit", None, 3)

    monkeypatch.setattr(distributed.Future, "result", lose)
    with pytest.raises(distributed.KilledWorker) as caught:
        snugpack.dask.pack(SQUARES[:19], client, unit_seconds=3e-4)
    assert "10 times" in caught.value.__notes__[0]


def test_its_checkpoints_go_to_a_callback_and_resume_anywhere(client):
    saved = []

    def keep(checkpoint):
        saved.append(checkpoint)
        return np.True_

    options = {"unit_seconds": 3e-4, "on_checkpoint": keep, "checkpoint_interval": 0}
    result = snugpack.dask.pack(SQUARES[:19], client, **options)
    assert (result.status, result.stop) == ("feasible", "callback")
    (checkpoint,) = saved
    assert boxes(snugpack.pack([], checkpoint=checkpoint)) == [(53, 47)]
    assert boxes(snugpack.dask.pack([], client, checkpoint=checkpoint)) == [(53, 47)]


def test_numpys_true_stops_it(client):
    options = {"on_progress": lambda _: np.True_, "unit_seconds": 3e-4}
    assert snugpack.dask.pack(SQUARES[:7], client, **options).stop == "callback"


def test_with_no_limit_it_warns_once(client, monkeypatch):
    monkeypatch.setattr(snugpack._run, "WARNING_SECONDS", 0.0)
    with pytest.warns(RuntimeWarning) as caught:
        snugpack.dask.pack(SQUARES[:7], client, unit_seconds=3e-4)
    assert [one.filename for one in caught if "still searching" in str(one.message)] == [__file__]


def save(client, file):
    snugpack.dask.pack(SQUARES[:5], client, checkpoint_file=file)


def test_saving_keeps_a_link_and_the_mode(client, tmp_path):
    link, file = tmp_path / "link", tmp_path / "search"
    link.symlink_to("search")
    save(client, link)
    file.chmod(0o640)
    save(client, link)
    assert link.is_symlink() and stat.S_IMODE(file.stat().st_mode) == 0o640


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_saving_keeps_the_owner(client, tmp_path):
    file = tmp_path / "search"
    save(client, file)
    os.chown(file, 1234, 5678)
    save(client, file)
    assert (file.stat().st_uid, file.stat().st_gid) == (1234, 5678)


def test_saving_syncs_the_file_and_then_its_folder(client, tmp_path, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(os.fstat(descriptor).st_ino))
    save(client, tmp_path / "search")
    assert synced[-2:] == [(tmp_path / "search").stat().st_ino, tmp_path.stat().st_ino]


KILLED_SAVE = """
import os, pathlib, snugpack._files
os.fsync = lambda _: os._exit(9)
snugpack._files.replace_file(pathlib.Path("search"), b"half")
"""


def test_saving_removes_what_a_killed_save_left(client: distributed.Client, tmp_path: Path) -> None:
    subprocess.run([sys.executable, "-c", KILLED_SAVE], cwd=tmp_path)
    (left,) = tmp_path.iterdir()
    # While another process is still writing it, it stays.
    with left.open("ab") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        save(client, tmp_path / "search")
        assert set(os.listdir(tmp_path)) == {left.name, "search"}
    save(client, tmp_path / "search")
    assert os.listdir(tmp_path) == ["search"]


def test_only_a_regular_file_is_saved_to(client, tmp_path):
    with pytest.raises(snugpack.InputError, match="not a regular file"):
        save(client, tmp_path)


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="it needs Linux")
def test_it_starts_a_worker_for_each_core_that_it_may_use(monkeypatch):
    def tell(n_workers, **_):
        raise LookupError(n_workers)

    monkeypatch.setattr(distributed, "LocalCluster", tell)
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(cores)])
    try:
        with pytest.raises(LookupError, match="^1$"):
            snugpack.dask.pack(SQUARES[:5])
    finally:
        os.sched_setaffinity(0, cores)


def test_without_dask_it_says_what_to_install():
    code = "import sys; sys.modules['distributed'] = None; import snugpack.dask"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "pip install 'dask[distributed]'" in run.stderr


def test_a_shared_search_has_a_certificate(client):
    squares = [(side, side) for side in range(1, 21)]
    result = snugpack.dask.pack(squares, client, certificate=True, unit_seconds=0.01)
    assert "claim least-area 2890 every-box" in result.certificate


def test_it_takes_the_clock_gaps_and_drains(client: distributed.Client) -> None:
    jobs = [snugpack.Job(2 + i * 7 % 5, 1 + i % 3, id=f"j{i}") for i in range(5)]
    jobs += [snugpack.Job(9, 2, x=0, y=0), snugpack.Job(4, 3, x=5, y=0, blocked="drain")]
    options = {"height": 5, "now": 3, "gap_y": 1, "minimize": "wait"}
    result = snugpack.dask.pack(jobs, client, unit_seconds=1e-5, **options)
    assert (result.status, result.objective) == (
        "optimal",
        snugpack.pack(jobs, **options).objective,
    )


def test_a_problem_with_choices_runs_whole_on_a_worker(client: distributed.Client) -> None:
    jobs = [
        snugpack.Job(2 + (i + k) * 7 % 5, 1 + k, id=f"j{i}", mode=f"m{k}", machine="a b")
        for i in range(5)
        for k in range(2)
    ]
    options = {"pools": {"p": 2, "q": 1}, "links": [("j0", "j1", "SS", 1, 4)], "minimize": "wait"}
    options |= {"hint": {"j2": 7, "j3": 1}, "move_cost": 2}
    with pytest.raises(snugpack.InputError, match="work units are not supported"):
        snugpack.dask.pack(jobs, client, **options)
    result = client.submit(snugpack.pack, jobs, **options).result()
    assert (result.status, result.objective) == (
        "optimal",
        snugpack.pack(jobs, **options).objective,
    )
    assert {at.machine for at in result.best.placements} == {"a", "b"}
