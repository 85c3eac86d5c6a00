"""The seeded puzzles of the hard set must be the same each time, and have the solution planted."""

from functools import partial

import pytest

import gridrace
from benchmarks.hard import makers

SMALL = [
    partial(makers.random_nonogram, 8, 0.4),
    partial(makers.random_skyscrapers, 5),
    partial(makers.random_kenken, 6),
    partial(makers.random_kakuro, 7, 0.1),
    partial(makers.random_hidato, 5, 0.3),
    partial(makers.random_killer, (2, 3), 4),
    partial(makers.random_star_battle, 9, 2),
    partial(makers.random_nurikabe, 8, 0.55),
]


@pytest.mark.parametrize("make", SMALL, ids=lambda make: make.func.__name__)
def test_a_seed_gives_one_solvable_puzzle(make):
    assert make(1) == make(1) != make(2)
    assert gridrace.solve(make(1), workers=1).status == "solved"
