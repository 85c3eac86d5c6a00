import numpy as np
import pytest

from gridrace.kinds import Sudoku
from gridrace.portfolio.cubes import share_of, split, without
from tests.oracle import KINDS, brute_force, in_cube, random_puzzle


@pytest.mark.parametrize("kind", KINDS)
def test_each_solution_lies_in_exactly_one_cube(kind):
    for seed in range(25):
        puzzle = random_puzzle(kind, seed)
        cubes = split(puzzle.model(), 1 + seed)
        assert len(cubes) <= 1 + seed
        assert share_of(cubes) == 1
        for solution in brute_force(puzzle):
            assert sum(in_cube(puzzle, solution, cube) for cube in cubes) == 1


@pytest.mark.parametrize("count", [1, 2, 7, 100])
def test_a_wide_space_gives_as_many_cubes_as_were_asked_for(count):
    assert len(set(split(Sudoku(np.zeros((9, 9), int)).model(), count))) == count


def test_removing_a_cube_leaves_the_other_side_of_each_of_its_further_facts():
    left = without([(0,), (1, 2)], [(0, 4, 6), (1, 2), (0, 5, 8)])
    assert sorted(left) == [(0, 4, 7), (0, 5, 9)]
