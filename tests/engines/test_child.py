"""A solver's process obeys deadlines and signals, and never outlives its use."""

import math
import os
import signal
import subprocess
import sys
import time
from contextlib import closing

import numpy as np
import psutil
import pytest

from gridrace import engines
from gridrace.engines import forking
from gridrace.engines.child import Child
from gridrace.engines.interface import SOLVE, Goal, deadline_after
from gridrace.errors import InternalError, OptionError
from gridrace.kinds import Sudoku
from gridrace.settings import Settings

ENGINES = [("sat", None), ("sat", "kissat"), ("cpsat", None)]
ENDLESS = """
import os
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import sys, threading, time, numpy
from gridrace import engines
from gridrace.engines.interface import Goal
from gridrace.kinds import Sudoku
from gridrace.settings import Settings

if sys.argv[2] == "threads":
    threading.Thread(target=time.sleep, args=(600,), daemon=True).start()
    os.fork = None
engine = engines.create("sat", Sudoku(numpy.zeros((9, 9), int)).model(), Settings())
engine.advance(Goal(1, 0))
try:
    print("under way", flush=True)
    time.sleep(600) if sys.argv[1] == "paused" else engine.advance(Goal(None, 0))
except KeyboardInterrupt:
    sys.exit(130)
"""


@pytest.fixture(autouse=True)
def forks_directly(monkeypatch):
    """The threads of the test runner would make every solver a child of the fork server."""
    monkeypatch.setattr(forking, "_is_single_threaded", lambda: True)


def empty(side):
    return Sudoku(np.zeros((side, side), int)).model()


def eventually(condition):
    deadline = deadline_after(60)
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def is_dead(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(("name", "solver"), ENGINES)
def test_a_deadline_pauses_the_work_and_closing_ends_it(name, solver):
    earlier = set(psutil.Process().children())
    with engines.create(name, empty(64), Settings(sat_solver=solver)) as engine:
        assert not engine.advance(SOLVE, deadline_after(0.02)).meets(SOLVE)
        children = set(psutil.Process().children()) - earlier
        assert eventually(lambda: psutil.STATUS_STOPPED in {each.status() for each in children})
    assert not any(each.is_running() for each in children)


def test_an_engine_that_is_dropped_ends_its_process():
    earlier = set(psutil.Process().children())
    engine = engines.create("sat", empty(4), Settings())
    assert engine.advance(SOLVE).count == 1
    del engine
    assert set(psutil.Process().children()) <= earlier


@pytest.mark.parametrize("state", ["paused", "solving"])
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
@pytest.mark.parametrize(("host", "processes"), [("alone", 2), ("threads", 3)])
def test_no_process_is_left_after_a_signal(state, number, status, host, processes):
    """A host with threads must not fork, and has a fork server for a third process."""
    command = [sys.executable, "-c", ENDLESS, state, host]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, start_new_session=True, **pipes) as parent:
        parent.stdout.readline()
        children = psutil.Process(parent.pid).children(recursive=True)
        # Ctrl-C goes to the whole group; a kill that spares the children is the harder case.
        (os.killpg if number == signal.SIGINT else os.kill)(parent.pid, number)
        assert parent.communicate(timeout=60) == (b"", b"")
    assert (parent.returncode, len(children)) == (status, processes)
    assert eventually(lambda: all(map(is_dead, children)))


def test_a_solver_that_dies_is_a_failure_and_no_verdict():
    earlier = set(psutil.Process().children())
    with engines.create("sat", empty(4), Settings()) as engine:
        engine.advance(SOLVE)
        for process in set(psutil.Process().children()) - earlier:
            process.kill()
        with pytest.raises(InternalError, match="died"):
            engine.advance(Goal(None, 0))
        with pytest.raises(InternalError, match="started anew"):
            engine.advance(Goal(None, 0))
        engine.start(())
        assert engine.advance(Goal(None, 0)).count == 288


@pytest.mark.parametrize(
    ("raised", "seen"), [(KeyError, InternalError), (OptionError, OptionError)]
)
def test_errors_come_home(raised, seen):
    def work(_):
        raise raised("the cause")

    with closing(Child(work)) as child, pytest.raises(seen, match="the cause"):
        child.receive(math.inf)


def test_a_fork_server_that_died_is_replaced(monkeypatch):
    monkeypatch.setattr(forking, "_is_single_threaded", lambda: False)
    for _ in range(2):
        with engines.create("sat", empty(4), Settings()) as engine:
            assert engine.advance(Goal(None, 0)).count == 288
        server, _ = forking._servers[os.getpid()]
        server.kill()
        server.wait()
