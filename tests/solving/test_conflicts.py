import numpy as np
import pytest

import gridrace
from gridrace import Futoshiki, Hitori, Str8ts, Sudoku
from gridrace.solving.conflicts import find_clash, find_conflict
from tests.oracle import KINDS, is_solvable, random_puzzle


@pytest.mark.parametrize("kind", KINDS)
def test_each_conflict_is_unsolvable_and_minimal(kind):
    puzzles = (random_puzzle(kind, seed) for seed in range(250))
    # Brute force is too slow for a 6x6 with a handful of clues.
    unsolvable = [p for p in puzzles if p.grid.size <= 25 and not is_solvable(p)]
    assert len(unsolvable) >= 8
    for puzzle in unsolvable:
        conflict = gridrace.check(puzzle).conflict
        assert conflict.minimal
        assert set(conflict.clues) <= set(puzzle.clues())
        assert not is_solvable(puzzle.keeping(conflict.clues))
        for spared in conflict.clues:
            assert is_solvable(puzzle.keeping(c for c in conflict.clues if c != spared))


def test_a_repeated_given_is_the_whole_conflict():
    grid = gridrace.generate("sudoku", 9, seed=1).solution.copy()
    grid[8, 8] = grid[8, 0]
    grid[:8, 6:] = 0
    clues = gridrace.solve(Sudoku(grid)).clash.clues
    assert [clue.cells for clue in clues] == [((9, 1),), ((9, 9),)]


def test_a_ring_of_signs_is_a_clash():
    puzzle = Futoshiki(np.zeros((9, 9)), [(1, 1, 1, 2), (1, 2, 1, 1), (5, 5, 5, 6)])
    assert str(gridrace.solve(puzzle).clash) == "r1c1 > r1c2, r1c2 > r1c1"


def test_without_time_a_conflict_is_not_called_minimal():
    puzzle = Futoshiki(np.zeros((4, 4)), [(1, 1, 1, 2), (1, 2, 1, 1), (3, 3, 3, 4)])
    conflict = find_conflict(puzzle, seconds=0)
    assert (len(conflict.clues), conflict.minimal) == (3, False)


def test_a_board_too_large_for_the_time_has_no_clues_listed(monkeypatch):
    monkeypatch.setattr(Hitori, "clues", lambda _: pytest.fail("the clues were listed"))
    puzzle = Hitori(np.ones((400, 400)))
    assert find_conflict(puzzle, seconds=1) is None
    assert find_clash(puzzle) is None


def test_the_bulk_of_a_large_board_is_dropped_early(monkeypatch):
    grid = gridrace.generate("hitori", 60, seed=1, allow_multiple=True).puzzle.grid.copy()
    grid[59, 56:] = 61
    puzzle, keeping, sizes = Hitori(grid), Hitori.keeping, []

    def counting(self, clues):
        sizes.append(len(clues))
        return keeping(self, clues)

    monkeypatch.setattr(Hitori, "keeping", counting)
    assert find_conflict(puzzle, seconds=60).minimal
    assert sum(sizes) < 6 * len(puzzle.clues())


def test_a_black_number_that_is_left_out_takes_no_place_in_its_lines():
    grid = [[0, 1, 0, 4], [3, 0, 0, 0], [0, 0, 0, 3], [0, 0, 0, 0]]
    puzzle = Str8ts(grid, [[0, 0, 1, 1], [1, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0]])
    clues = gridrace.check(puzzle).conflict.clues
    assert gridrace.solve(puzzle.keeping(clues)).status == "unsolvable"
    for spared in clues:
        assert gridrace.solve(puzzle.keeping(set(clues) - {spared})).status == "solved"
