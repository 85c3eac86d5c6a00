"""The command and a script under someone else's mpiexec."""

import ctypes.util
import json
import shutil
import signal
import sys

import pytest

from gridrace.portfolio.launch import find_mpiexec
from tests.portfolio.processes import GRIDRACE, ending, running

MPIEXEC = [find_mpiexec(), "-n"]
PORTFOLIO = ["--strategy", "portfolio", "--json"]

OPEN_MPIEXEC = ["mpiexec.openmpi", "--allow-run-as-root", "--oversubscribe", "-n"]
needs_open_mpi = pytest.mark.skipif(
    not (shutil.which(OPEN_MPIEXEC[0]) and ctypes.util.find_library("mpi")),
    reason="Debian's openmpi-bin is not installed",
)


def test_one_rank_prints_and_gives_the_status(empty_sudoku):
    puzzles = empty_sudoku(4), empty_sudoku(4, 1, 1)
    status, output, errors = ending(*MPIEXEC, 3, *GRIDRACE, "solve", *PORTFOLIO, *puzzles)
    statuses = [json.loads(line)["status"] for line in output.splitlines()]
    assert (status, statuses, errors) == (1, ["solved", "unsolvable"], "")


def test_ctrl_c_ends_the_job(empty_sudoku):
    with running(*MPIEXEC, 2, *GRIDRACE, "count", *PORTFOLIO, empty_sudoku(9)) as run:
        run.rank(1)
        run.process.send_signal(signal.SIGINT)
        assert run.ending()[0] == 130


def test_a_rank_that_falls_silent_is_an_internal_failure(empty_sudoku):
    impatient = (
        "from gridrace.portfolio import exchange; exchange.SILENCE_SECONDS = 1; "
        "from gridrace.cli import main; main()"
    )
    command = [sys.executable, "-c", impatient, "count", *PORTFOLIO, empty_sudoku(9)]
    with running(*MPIEXEC, 2, *command) as run:
        run.rank(1).suspend()
        status, _, errors = run.ending()
    assert status == 4
    assert "rank 1 has died or is cut off" in errors


def test_a_script_on_every_rank_gets_one_answer_and_cannot_mix_puzzles(tmp_path):
    script = """
import sys, gridrace
from mpi4py import MPI

rank = MPI.COMM_WORLD.rank
same, own = gridrace.Sudoku([[0] * 4] * 4), gridrace.Futoshiki([[0] * (2 + rank)] * (2 + rank))
answers = [gridrace.count(same, strategy="portfolio").count]
answers.append(sum(1 for _ in gridrace.solutions(same, strategy="portfolio")))
try:
    answers.append(gridrace.count(own, strategy="portfolio").count)
except gridrace.OptionError:
    answers.append("refused")
if everyone := MPI.COMM_WORLD.gather(answers):
    print(everyone)
"""
    expected = [[288, 288, 2], [288, 288, "refused"]]
    assert ending(*MPIEXEC, 2, sys.executable, "-c", script) == (0, f"{expected}\n", "")


@needs_open_mpi
def test_it_runs_on_open_mpi(empty_sudoku):
    command = [*OPEN_MPIEXEC, 2, *GRIDRACE, "count", *PORTFOLIO, empty_sudoku(4)]
    status, output, _ = ending(*command, env={"MPI4PY_LIBMPI": "libmpi.so.40"})
    assert (status, json.loads(output)["count"]) == (0, 288)


@needs_open_mpi
def test_the_launcher_of_another_mpi_is_explained_once(empty_sudoku):
    command = [*OPEN_MPIEXEC, 2, *GRIDRACE, "count", *PORTFOLIO, empty_sudoku(4)]
    status, output, errors = ending(*command)
    assert (status, output) == (4, "")
    assert errors.count("the launcher does not match the MPI library") == 1
