import numpy as np
import pytest

from tests.kinds import harness
from tests.kinds.small_puzzles import MAKERS, starbattle


@pytest.mark.parametrize("make", MAKERS)
def test_every_engine_agrees_with_brute_force(make):
    counts = set()
    for seed in range(20):
        puzzle, candidates = make(np.random.default_rng(seed))
        counts.add(min(harness.assert_agrees_with_brute_force(puzzle, candidates), 2))
    assert counts == {0, 1, 2}


@pytest.mark.parametrize("make", MAKERS)
def test_every_notation_is_read_back(make):
    puzzles = [make(np.random.default_rng(seed))[0] for seed in range(30)]
    held = [harness.assert_round_trips(puzzle) for puzzle in puzzles]
    assert all("text" in formats for formats in held)
    assert set().union(*held) == set(puzzles[0].notations)


@pytest.mark.parametrize("make", [make for make in MAKERS if make is not starbattle])
def test_clues_can_be_removed(make):
    for seed in range(15):
        random = np.random.default_rng(seed)
        puzzle, candidates = make(random)
        if not all(any(puzzle.broken_rules(grid)) for grid in candidates):
            harness.assert_clues_can_be_removed(puzzle, random)
