"""The setter's commands: candidates and minimize."""

import json
from pathlib import Path

import pytest

import gridrace

PUZZLES = Path(__file__).parents[2] / "puzzles"
HALF_DONE = "1 2 3 4\n3 4 1 2\n0 0 0 0\n0 0 0 0\n"


def test_candidates_as_json_and_as_pencil_marks(cli):
    record = json.loads(cli("candidates", "--kind=sudoku", "--json", "-", stdin=HALF_DONE).stdout)
    assert record["candidates"][1:3] == [[[3], [4], [1], [2]], [[2, 4], [1, 3], [2, 4], [1, 3]]]
    page = cli("candidates", "--kind=sudoku", "-", stdin=HALF_DONE)
    assert (page.returncode, "8 cells have more than one candidate" in page.stdout) == (0, True)
    assert cli("candidates", PUZZLES / "faulty/sudoku-typo.txt").returncode == 1


@pytest.mark.filterwarnings("error")
def test_what_minimize_prints_reads_back_as_the_puzzle_that_is_left(cli):
    path = PUZZLES / "sudoku/9x9-easy.txt"
    expected = gridrace.minimize(gridrace.load(path))
    for options in [], ["--json"], ["--to", "line"]:
        process = cli("minimize", path, *options)
        assert (process.returncode, gridrace.parse(process.stdout)) == (0, expected.puzzle)
        assert all(str(clue) in process.stdout for clue in expected.removed)
    assert cli("minimize", PUZZLES / "faulty/sudoku-ambiguous.txt").returncode == 1
