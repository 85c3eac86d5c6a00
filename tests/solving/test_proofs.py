import dratify
import numpy as np
import pytest

from gridrace.encoders import encoding
from gridrace.engines import forking
from gridrace.errors import InternalError, OptionError, OutOfTimeError
from gridrace.kinds import Hitori, Sudoku
from gridrace.settings import CHOICES, Settings
from gridrace.solving.proofs import FORMULA, PROOF, write_proof
from tests.oracle import KINDS, brute_force, random_puzzle

AMBIGUOUS = Hitori([[1, 1]])
UNSOLVABLE = Hitori([[1, 1], [1, 1]])


def is_accepted(folder):
    formula = dratify.parse_dimacs((folder / FORMULA).read_text(), strict=True)
    return dratify.check_proof(formula, (folder / PROOF).read_text()).ok


@pytest.mark.parametrize("kind", KINDS)
def test_an_independent_checker_accepts_both_claims(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(forking, "_is_single_threaded", lambda: True)  # so the child inherits this
    monkeypatch.delattr(encoding, "Lookahead")
    proved = set()
    for seed in range(40):
        puzzle = random_puzzle(kind, seed)
        solutions = [np.reshape(solution, puzzle.shape) for solution in brute_force(puzzle)]
        if len(solutions) <= 1:
            settings = Settings(at_most_one=CHOICES["at_most_one"][seed % 3], root_pruning=True)
            write_proof(puzzle, solutions[0] if solutions else None, tmp_path, settings)
            assert is_accepted(tmp_path)
            proved.add(len(solutions))
    assert proved == {0, 1}
    assert {path.name for path in tmp_path.iterdir()} == {FORMULA, PROOF}


@pytest.mark.parametrize(
    "name", ["hitori/trento/test3-25x25.txt", "futoshiki/drawn/9x9_hard_2.txt"]
)
def test_check_writes_a_proof_that_takes_real_steps(name, cli, corpus, tmp_path):
    assert cli("check", corpus / name, "--proof", tmp_path).returncode == 0
    assert is_accepted(tmp_path)
    (tmp_path / PROOF).write_text("0\n")
    assert not is_accepted(tmp_path)


@pytest.mark.parametrize("solution", [None, np.array([[0, 1]])])
def test_a_false_claim_leaves_no_files(solution, tmp_path):
    with pytest.raises(InternalError, match="found it wrong"):
        write_proof(AMBIGUOUS, solution, tmp_path, Settings())
    assert list(tmp_path.iterdir()) == []


def test_running_out_of_time_keeps_an_earlier_proof(tmp_path):
    write_proof(UNSOLVABLE, None, tmp_path, Settings())
    with pytest.raises(OutOfTimeError):
        write_proof(Sudoku(np.zeros((64, 64), int)), None, tmp_path, Settings(timeout=0.01))
    assert is_accepted(tmp_path)
    assert len(list(tmp_path.iterdir())) == 2


def test_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(OptionError, match="cannot write a proof"):
        write_proof(UNSOLVABLE, None, tmp_path / "file" / "proof", Settings())
