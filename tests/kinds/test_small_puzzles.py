import numpy as np
import pytest

import gridrace
from gridrace.errors import InputError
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


@pytest.mark.parametrize("seed", range(4))
def test_derived_counts_lose_no_star_battle(seed):
    """The core derives equations from rows and regions. SAT gets the stated ones alone."""
    random = np.random.default_rng(seed)
    regions = np.arange(9)[:, None] + random.integers(-1, 2, (9, 9)) * (random.random((9, 9)) < 0.3)
    puzzle = gridrace.StarBattle(regions.clip(0, 8), 2)
    native, sat = (gridrace.count(puzzle, strategy=name, workers=1) for name in ("native", "sat"))
    assert native.count == sat.count > 0


@pytest.mark.parametrize("make", MAKERS)
def test_damaged_notation_is_read_or_refused(make):
    signs = [*"0123456789abgkxzB-_.,/+*? \n", "99999999999", "\N{ARABIC-INDIC DIGIT ONE}", ""]
    outcomes = set()
    for seed in range(6):
        random = np.random.default_rng(seed)
        puzzle = make(random)[0]
        for format in sorted(harness.assert_round_trips(puzzle)):
            written = puzzle.notations[format].write(puzzle)
            for at in random.integers(0, len(written), 25).tolist():
                damaged = written[:at] + random.choice(signs) + written[at + random.integers(2) :]
                try:
                    outcomes.add(type(harness.reread(type(puzzle), format, damaged)))
                except InputError:
                    outcomes.add(InputError)
    assert outcomes == {type(puzzle), InputError}
