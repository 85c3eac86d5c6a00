import subprocess
import sys
import time

import numpy as np
import psutil
import pytest

from gridrace.comparison import isolation
from gridrace.comparison.isolation import Isolated, judge
from gridrace.engines.interface import CHECK, SOLVE, Outcome
from gridrace.kinds import Futoshiki, Hitori, Sudoku
from gridrace.portfolio.mpi.launch import find_mpiexec
from gridrace.settings import Settings
from tests.comparison import unruly

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="processes are watched in /proc")


def ordering(misdeed=1):
    return Hitori([[misdeed, 2], [2, 3]])


def running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


@pytest.fixture
def strays(tmp_path, monkeypatch):
    note = tmp_path / "pids"
    note.touch()
    monkeypatch.setenv("STRAY_PIDS", str(note))
    return lambda: [int(pid) for pid in note.read_text().split()]


@pytest.fixture
def isolated(monkeypatch, strays):
    monkeypatch.setattr(isolation, "CONTESTANT", (sys.executable, unruly.__file__))
    with Isolated(Settings("native", workers=1, timeout=1), SOLVE) as isolated:
        yield isolated


@on_linux
@pytest.mark.parametrize(
    ("misdeed", "status", "message"),
    [(unruly.CRASH, "crashed", "signal 9"), (unruly.HANG, "hung", "without a word")],
)
def test_a_lost_run_costs_one_cell_and_leaves_nothing(isolated, strays, misdeed, status, message):
    lost = isolated.run(ordering(misdeed))
    assert (lost.status, message in lost.message) == (status, True)
    assert [running(pid) for pid in strays()] == [False, False]
    assert isolated.run(ordering()).answered


def test_an_exception_is_quoted(isolated):
    run = isolated.run(ordering(unruly.RAISE))
    assert (run.status, run.message) == ("crashed", "RuntimeError: on purpose")


@on_linux
@pytest.mark.parametrize(("misdeed", "processes"), [(unruly.SPLURGE, 1), (unruly.HOARD, 2)])
def test_one_puzzles_memory_does_not_show_in_the_next(isolated, misdeed, processes):
    large, small = isolated.run(ordering(misdeed)), isolated.run(ordering())
    assert (large.peak_bytes - small.peak_bytes) / 1e6 == pytest.approx(unruly.MEGABYTES, abs=10)
    assert len(isolated.start_ups) == processes


@on_linux
def test_nothing_outlives_a_comparison_that_is_killed(strays):
    script = f"""
import sys, gridrace
from gridrace.comparison import isolation as i
i.CONTESTANT = sys.executable, {unruly.__file__!r}
i.Isolated(i.Settings("native", timeout=60), i.Goal(1, 1)).run(gridrace.Hitori([[{unruly.HANG}]]))
"""
    with subprocess.Popen([sys.executable, "-c", script]) as comparison:
        hanging = wait_until(strays)
        comparison.kill()
    assert len(hanging) == 2
    assert wait_until(lambda: not any(map(running, hanging)))


@pytest.mark.parametrize(("strategy", "engine"), [("native", "native"), ("auto", "kernel")])
def test_native_is_the_general_core_and_the_kernel_is_named(strategy, engine):
    with Isolated(Settings(strategy, timeout=60), SOLVE) as isolated:
        assert isolated.run(Sudoku(np.diag(range(1, 10)))).engine == engine


def test_a_launch_longer_than_the_time_limit_is_charged_to_no_puzzle(monkeypatch, tmp_path):
    slow = tmp_path / "mpiexec"
    slow.write_text(f'#!/bin/sh\nsleep 2\nexec "{find_mpiexec()}" "$@"\n')
    slow.chmod(0o755)
    monkeypatch.setenv("GRIDRACE_MPIEXEC", str(slow))
    with Isolated(Settings("portfolio", workers=2, threads=1, timeout=0.5), SOLVE) as isolated:
        assert isolated.run(ordering()).answered
    assert isolated.start_ups[0].launch_seconds > 2


GOOD, BAD = np.array([0, 1, 1, 0], np.uint8), np.zeros(4, np.uint8)


@pytest.mark.parametrize(
    ("outcome", "seconds", "status"),
    [
        (Outcome("sat", 1, [GOOD], exhausted=True), 1, "answered"),
        (Outcome("sat", 1, [GOOD], exhausted=True), 11, "timeout"),
        (Outcome("sat", 1, [GOOD]), 1, "timeout"),
        (Outcome("sat", 1, [BAD], exhausted=True), 1, "wrong"),
        (Outcome("sat", 1, [GOOD[:3]], exhausted=True), 1, "wrong"),
        (Outcome("sat", 2, [GOOD, GOOD]), 1, "wrong"),
        (Outcome("sat", 0, [GOOD], exhausted=True), 1, "wrong"),
    ],
)
def test_an_outcome_is_judged_by_the_rules_and_the_clock(outcome, seconds, status):
    assert judge(Futoshiki(np.zeros((2, 2))), CHECK, outcome, seconds, timeout=10).status == status
