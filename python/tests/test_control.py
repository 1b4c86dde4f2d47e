"""Callbacks, iteration, and every way to stop."""

import os
import re
import signal
import subprocess
import sys
import threading

import pytest

import snugpack

SEVEN = [(side, side) for side in range(1, 8)]
ENDLESS = [(side, side) for side in range(1, 41)]
BARS = [(width, 1) for width in range(1, 15)]  # They lie end to end in 14! orders.


@pytest.fixture(autouse=True)
def no_search_is_left_running():
    yield
    assert "snugpack" not in [thread.name for thread in threading.enumerate()]


def test_callbacks_run_on_the_calling_thread():
    seen = []

    def note(event):
        seen.append((type(event), threading.current_thread()))

    snugpack.pack(SEVEN, on_solution=note, on_progress=note, threads=2)
    here = threading.current_thread()
    assert set(seen) == {(snugpack.Solution, here), (snugpack.Progress, here)}


def test_a_callback_stops_the_search():
    result = snugpack.pack(SEVEN, on_solution=lambda _: True)
    assert (result.stop, result.stats.answers) == ("callback", 1)
    result = snugpack.pack(ENDLESS, on_progress=lambda now: now.best is not None and now.gap < 1)
    assert (result.status, result.stop) == ("feasible", "callback")


@pytest.mark.parametrize(("rects", "name"), [(SEVEN, "on_solution"), (ENDLESS, "on_progress")])
def test_an_exception_in_a_callback_comes_out(rects, name):
    with pytest.raises(ZeroDivisionError):
        snugpack.pack(rects, **{name: lambda _: 1 / 0})


def test_limits_leave_the_best_so_far():
    for name, value in [("time_limit", 0.02), ("node_limit", 10)]:
        result = snugpack.pack(ENDLESS, **{name: value})
        assert (result.status, result.stop) == ("feasible", name)
        assert result.lower_bound < result.objective == result.best.area


def test_another_thread_runs_meanwhile_and_cancels():
    cancel = threading.Event()
    threading.Timer(0.05, cancel.set).start()
    assert snugpack.pack(ENDLESS, cancel=cancel).stop == "cancelled"
    assert snugpack.pack(ENDLESS, cancel=cancel).stop == "cancelled"


def test_ctrl_c_cancels_and_keeps_the_best():
    def press_ctrl_c_soon(now):
        if not timer.ident and now.best:
            timer.start()

    timer = threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt) as caught:
        snugpack.pack(ENDLESS, on_progress=press_ctrl_c_soon)
    signal.signal(signal.SIGINT, handler)
    assert (caught.value.result.status, caught.value.result.stop) == ("feasible", "cancelled")


def test_solutions_come_one_by_one():
    search = snugpack.solutions(SEVEN)
    assert search.result is None
    assert sorted((box.width, box.height) for box in search) == [(14, 11), (22, 7)]
    assert search.result.stop == "complete"
    assert list(search) == []


def test_an_endless_enumeration_can_be_left():
    with snugpack.solutions(BARS, height=1, enumerate="packings") as search:
        assert len({next(search) for _ in range(20)}) == 20
    assert search.result.stop == "cancelled"
    assert next(snugpack.solutions(BARS, height=1, enumerate="packings")).width == 105


def test_python_exits_cleanly_in_the_middle_of_a_search():
    code = (
        f"import snugpack; s = snugpack.solutions({BARS}, height=1, enumerate='packings'); next(s)"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60)
    assert (run.returncode, run.stderr) == (0, b"")


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(snugpack._run, "WARNING_SECONDS", 0.0)


@pytest.mark.parametrize("search", [snugpack.pack, lambda rects: list(snugpack.solutions(rects))])
def test_a_search_with_no_limit_warns_once(search, impatient):
    with pytest.warns(RuntimeWarning, match="gap.*Ctrl-C.*time_limit") as caught:
        search(ENDLESS[:16])
    assert [warning.filename for warning in caught] == [__file__]


def test_the_warning_gives_the_gap():
    command = [sys.executable, "-Werror", "-c", f"import snugpack; snugpack.pack({ENDLESS})"]
    run = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert re.search(r"RuntimeWarning: .* the gap to the proved bound is \d+\.\d\d%", run.stderr)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "settings",
    [
        {"time_limit": float("inf")},
        {"node_limit": 10**9},
        {"cancel": threading.Event()},
        {"on_solution": id},
    ],
)
def test_a_limit_or_a_callback_means_no_warning(settings, impatient):
    assert snugpack.pack(SEVEN, **settings).status == "optimal"
