"""`encode` and `decode`, with real solvers between them."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from ortools.sat.python import cp_model_helper as ortools
from pysat.solvers import Minisat22

from gridrace import formats
from gridrace.cli import run
from gridrace.kinds import Hitori, Sudoku
from tests.oracle import KINDS, brute_force, flat, random_puzzle

# The threes shade both top corners, and then either shaded two cuts the board.
CUT_IN_TWO = Hitori([[3, 3, 3], [4, 2, 5], [1, 2, 1]])
PAIR = Hitori([[1, 1]])


@pytest.fixture
def gridrace(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (run(list(arguments)), *capsys.readouterr())


@pytest.fixture
def encode(gridrace):
    def write(puzzle, form="dimacs", *options):
        Path("puzzle.json").write_text(formats.dumps(puzzle))
        assert gridrace("encode", "puzzle.json", "--to", form, "-o", "encoded", *options)[0] == 0
        return Path("encoded").read_text()

    return write


@pytest.fixture
def decode(gridrace):
    def read(reply):
        Path("reply").write_text(reply)
        status, output, _ = gridrace("decode", "encoded", "reply", "--json")
        return status, json.loads(output)

    return read


def cadical(text):
    if not shutil.which("cadical"):
        pytest.skip("Debian's cadical is not installed")
    return subprocess.run(["cadical"], input=text, capture_output=True, text=True).stdout


def cpsat(text, seconds=60):
    model, parameters = ortools.CpModelProto(), ortools.SatParameters()
    assert model.parse_text_format(text)
    parameters.num_workers = 1
    parameters.max_time_in_seconds = seconds
    parameters.catch_sigint_signal = False
    solver = ortools.SolveWrapper()
    solver.set_parameters(parameters)
    return str(solver.solve(model))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("form", ["dimacs", "icnf", "cpsat"])
def test_round_trip_through_an_outside_solver(kind, form, encode, decode):
    for seed in range(12):
        puzzle = random_puzzle(kind, seed)
        text = encode(puzzle, form, "--root-pruning" if seed % 2 else "--no-root-pruning")
        status, record = decode(cpsat(text) if form == "cpsat" else cadical(text))
        if solutions := brute_force(puzzle):
            assert (status, record["status"], record["kind"]) == (0, "solved", kind)
            assert flat(record["solution"]) in solutions
        else:
            assert (status, record["status"], record["solution"]) == (1, "unsolvable", None)


def test_a_hitori_that_fails_on_connectivity_alone(encode):
    corners_and_centre = np.array([[1, 0, 1], [0, 1, 0], [1, 0, 0]])
    assert [broken.rule for broken in CUT_IN_TWO.broken_rules(corners_and_centre)] == ["connected"]
    assert "s UNSATISFIABLE" in cadical(encode(CUT_IN_TWO, "dimacs", "--no-root-pruning"))


def test_each_solution_lies_in_exactly_one_cube(encode):
    lines = encode(Sudoku(np.zeros((4, 4), int)), "icnf", "--cubes", "7").splitlines()
    clauses = [list(map(int, line.split()[:-1])) for line in lines if line[0] not in "cpa"]
    cubes = [set(map(int, line.split()[1:-1])) for line in lines if line[0] == "a"]
    with Minisat22(bootstrap_with=clauses) as solver:
        homes = [sum(cube <= set(model) for cube in cubes) for model in solver.enum_models()]
    assert (len(cubes), homes) == (7, [1] * 288)


def test_decode_reads_standard_input_and_draws_the_grid(encode, cli):
    encode(PAIR)
    done = cli("decode", "encoded", stdin="s SATISFIABLE\nv -1 2 0\n")
    assert done.returncode == 0
    assert cli("verify", "puzzle.json", "-", stdin=done.stdout).returncode == 0


@pytest.mark.parametrize(
    "reply",
    [
        "c chatter\ns SATISFIABLE\nv -1\nv 2 0\nc 12 seconds\n",
        "SAT\r\n-1 2 0\r\n",
        "v -1 2 0\nv 1 -2 0\n",
        "s UNSATISFIABLE\ns SATISFIABLE\nv -1 2 0\n",
        "status: OPTIMAL\nsolution: [0, 1]\n",
    ],
)
def test_forms_of_reply(reply, encode, decode):
    encode(PAIR)
    assert decode(reply)[1]["solution"] == [[1, 0]]


@pytest.mark.parametrize("reply", ["s UNKNOWN\n", "s UNKNOWN\ns UNSATISFIABLE\n", "c UNKNOWN\n"])
def test_a_solver_that_gave_up(reply, encode, decode):
    encode(PAIR)
    assert decode(reply)[0] == 3


def test_a_cpsat_response_that_ran_out_of_time(encode, decode):
    response = cpsat(encode(Sudoku(np.zeros((9, 9), int)), "cpsat"), seconds=0)
    assert "status" not in response
    status, record = decode(response)
    assert (status, record["status"]) == (3, "unknown")


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ("", "no solver's verdict"),
        ("status: MODEL_INVALID\nwall_time: 0.1\n", "ended as 'MODEL_INVALID'"),
        ("s SATISFIABLE\n", "cut short"),
        ("s SATISFIABLE\nv -1", "lacks variable 2"),
        ("v 1 2 0", "no solution of this puzzle (1 is unshaded more than once"),
        ("v 1 -1 2 0", "both true and false"),
        ("c\nv 1 two 0", "reply:2: 'two' in the model is not a literal"),
    ],
)
def test_bad_replies(reply, cause, encode, decode):
    encode(PAIR)
    status, record = decode(reply)
    assert (status, record["status"]) == (2, "error")
    assert cause in record["message"]


def test_a_model_for_another_file(encode, decode):
    encode(Sudoku(np.zeros((4, 4), int)))
    assert "gives r1c1 2 values" in decode("v 1 2 0")[1]["message"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("gridrace encoding", "other", "not a file from"),
        ("c cell r1c2", "c r1c2", "does not match"),
        ("r1c2 0:2", "r1c2 0:x", "cell map is damaged"),
        ("[[1, 1]]", "[[1, 1", "puzzle in its comments is damaged"),
    ],
)
def test_damaged_files(old, new, cause, encode, decode):
    Path("encoded").write_text(encode(PAIR).replace(old, new))
    status, record = decode("v -1 2 0")
    assert status == 2
    assert cause in record["message"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("encode puzzle.json --to dimacs --cubes 4", "--cubes does not apply"),
        ("encode puzzle.json --to cpsat --at-most-one ladder", "--at-most-one does not apply"),
        ("encode puzzle.json --to icnf --cubes 0", "--cubes must be"),
        ("encode two.json --to dimacs", "holds several"),
        ("encode missing.txt --to dimacs", "missing.txt"),
        ("decode missing.cnf reply", "missing.cnf: cannot be read"),
        ("decode . reply", "a folder"),
        ("decode - -", "only one of"),
    ],
)
def test_refusals(arguments, cause, gridrace):
    Path("puzzle.json").write_text(formats.dumps(PAIR))
    Path("two.json").write_text(formats.dumps(PAIR) * 2)
    status, output, errors = gridrace(*arguments.split())
    assert (status, output) == (2, "")
    assert cause in errors


OWN_KIND = """
from gridrace.kinds import Mask, Puzzle

class Far(Puzzle):
    white: Mask

    def rules(self, model):
        number = model.answer(model.integers(-3, 100, where=self.white))
        model.add(number[0, 0] == -2, number.sum() == 88)
"""


def test_a_kind_from_a_file_with_a_hole_and_wide_integers(cli, tmp_path):
    (tmp_path / "far.py").write_text(OWN_KIND)
    puzzle = '{"version": 2, "kind": "far", "white": [[true, false, true]]}'
    words = "--kind", "far.py", "--to", "dimacs", "--no-root-pruning", "-o", "encoded"
    assert cli("encode", "-", *words, stdin=puzzle, cwd=tmp_path).returncode == 0
    reply = cadical((tmp_path / "encoded").read_text())
    done = cli("decode", "encoded", "--kind", "far.py", "--json", stdin=reply, cwd=tmp_path)
    assert json.loads(done.stdout)["solution"] == [[-2, 0, 90]]
