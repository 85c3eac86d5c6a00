import numpy as np
import pytest

import gridrace
from gridrace import Futoshiki, Hitori, OptionError, Sudoku
from gridrace.kinds import Numbers, Puzzle
from tests.oracle import brute_force, flat

SQUARE = [[1, 2, 3, 4], [3, 4, 1, 2], [2, 1, 4, 3], [4, 3, 2, 1]]
SIGNS = [(1, 2, 1, 1), (1, 3, 1, 2), (2, 2, 2, 1), (3, 3, 2, 3), (4, 1, 4, 2), (4, 2, 4, 3)]


@pytest.mark.parametrize("full", [Sudoku(SQUARE), Futoshiki(SQUARE, SIGNS)])
def test_every_clue_that_is_left_is_needed(full):
    results = [gridrace.minimize(full, seed=seed) for seed in range(6)]
    for result in results:
        left = result.puzzle.clues()
        assert (result.status, brute_force(result.puzzle)) == ("minimal", {flat(result.solution)})
        assert sorted([*left, *result.removed], key=str) == sorted(full.clues(), key=str)
        assert all(len(brute_force(full.keeping(set(left) - {clue}))) > 1 for clue in left)
    assert len({result.puzzle for result in results}) > 1


def test_a_clue_whose_erasure_would_change_the_solution_stays():
    class Marked(Puzzle):
        """A cell without a number holds 1."""

        grid: Numbers

        def rules(self, model):
            number = model.answer(model.integers(1, 3, given=self.grid))
            model.add(number[self.grid == 0] == 1)

    assert gridrace.minimize(Marked([[1, 2, 3]])).puzzle == Marked([[0, 2, 3]])


def test_a_puzzle_that_is_not_unique_is_left_as_it_was():
    grid = np.zeros((4, 4))
    for number, status in (2, "multiple"), (1, "unsolvable"):
        grid[0, :2] = 1, number
        result = gridrace.minimize(Sudoku(grid))
        assert (result.status, result.puzzle, result.removed) == (status, Sudoku(grid), ())


def test_out_of_time_it_is_not_called_minimal():
    full = Sudoku(gridrace.solve(Sudoku(np.zeros((25, 25)))).solution)
    assert gridrace.minimize(full, timeout=0.05).status == "unknown"


def test_the_numbers_of_a_hitori_are_its_board():
    with pytest.raises(OptionError, match="this hitori has no clues that can be removed"):
        gridrace.minimize(Hitori([[1, 1], [2, 3]]))
