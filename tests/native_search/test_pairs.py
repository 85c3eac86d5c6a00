import random

import numpy as np
import pytest

from gridrace.engines.interface import SOLVE, Goal
from gridrace.engines.native import NativeEngine
from gridrace.kinds import Futoshiki, Sudoku
from gridrace.model.facts import fact
from gridrace.native_search import _core
from gridrace.native_search.handover import core_model
from gridrace.settings import Settings

SIDE = 9
EMPTY = Sudoku(np.zeros((SIDE, SIDE)))


def without(cells, choices):
    return [fact(row * SIDE + column, choice, False) for row, column in cells for choice in choices]


PATTERNS = {
    "naked pair": (without([(0, 0), (0, 4)], range(2, 9)), without([(0, 8)], [1])),
    "hidden pair": (
        without([(0, c) for c in (1, 2, 3, 5, 6, 7, 8)], [0, 1]),
        without([(0, 4)], [5]),
    ),
    "locked candidates": (without([(0, c) for c in range(2, 9)], [0]), without([(2, 2)], [0])),
    "x-wing": (
        without([(r, c) for r in (0, 4) for c in (1, 2, 3, 5, 6, 7, 8)], [0]),
        without([(8, 4)], [0]),
    ),
}


@pytest.mark.parametrize("name", PATTERNS)
def test_a_pattern_is_found_and_explained_by_its_own_losses(name):
    losses, [conclusion] = PATTERNS[name]
    clauses = _core.Lookahead(core_model(EMPTY.model())).explanations(tuple(losses))
    assert [set(clause) for clause in clauses if clause[0] == conclusion] == [
        {conclusion, *(loss ^ 1 for loss in losses)}
    ]


@pytest.mark.parametrize("kind", [Sudoku, Futoshiki])
def test_every_explanation_holds_in_every_solution(kind):
    rng, explained = random.Random(0), 0
    for seed in range(1, 9):
        # The rule of the fewest candidates never turns the pairs on.
        plain = Settings(workers=1, seed=seed, branching="fewest")
        full = NativeEngine(kind(np.zeros((6, 6))).model(), plain).advance(SOLVE).solutions[0]
        givens = [choice + 1 if rng.random() < 0.3 else 0 for choice in full]
        model = kind(np.reshape(givens, (6, 6))).model()
        solutions = np.array(NativeEngine(model, plain).advance(Goal(5000, 5000)).solutions)
        lookahead = _core.Lookahead(core_model(model))
        cubes = (
            [fact(rng.randrange(36), rng.randrange(6), False) for _ in range(60)] for _ in range(30)
        )
        for clause in map(np.array, {c for cube in cubes for c in lookahead.explanations(cube)}):
            variables, choices = np.divmod(clause >> 1, 64)
            assert ((solutions[:, variables] == choices) != (clause & 1)).any(axis=1).all(), seed
            explained += 1
    assert explained > 1000
