"""Absent variables stay absent through arithmetic and logic, and count as 0 there."""

from itertools import product

import numpy as np
import pytest

import gridrace
from gridrace.kinds import Mask, Puzzle
from gridrace.model import Automaton, neighbours

WHITE = np.array([[True, False, True, False]])
STEPS = np.arange(4)
TWO_LONG = Automaton(0, lambda length, _: length + 1, (2).__eq__)

# Each works on variables and on numpy's numbers alike.
CONDITIONS = [
    lambda x: x > 1,
    lambda x: x < 1,
    lambda x: ~(x == 1),
    lambda x: x + STEPS == 3,
    lambda x: x + STEPS != 3,
    lambda x: x == x[:, [2, 3, 0, 1]],
    lambda x: x != x[:, [2, 3, 0, 1]],
    lambda x: x < x[:, [2, 3, 0, 1]],
    lambda x: (x == 1) | (x >= 3),
    lambda x: (x <= 2) & (x != 1),
    lambda x: (x <= 2) ^ (x == 1),
    lambda x: (x <= 2) * 2 + (x < 2) >= 3,
    lambda x: (x == 1) <= (x >= 3),
]


def count(state, white=WHITE):
    class Trial(Puzzle):
        white: Mask

        def rules(self, model):
            state(model, model.answer(model.integers(1, 4, where=self.white)))

    native, sat = (gridrace.count(Trial(white), strategy=s).count for s in ("native", "sat"))
    assert native == sat
    return native


@pytest.mark.parametrize("condition", CONDITIONS)
def test_a_condition_is_passed_over_in_a_line_but_counted_in_a_sum(condition):
    totals = [condition(np.array([[a, 0, b, 0]])).sum() for a, b in product(range(1, 5), repeat=2)]

    def state(model, x):
        model.regular(condition(x).ravel(), TWO_LONG)
        model.add(condition(x).sum() == totals[1])

    assert count(state) == totals.count(totals[1])


def test_all_different_passes_over_them_after_arithmetic():
    assert count(lambda model, x: model.all_different(x + STEPS)) == 16 - 2
    assert count(lambda model, x: model.all_different([x[0, i] + i for i in range(4)])) == 16 - 2
    square = np.ones((2, 2), bool)
    assert count(lambda model, x: model.all_different(neighbours(x + 1)), square) == 12**2


def test_a_table_sees_their_value():
    assert count(lambda model, x: model.table(x + STEPS, [[1, 1, 3, 3], [2, 0, 3, 3]])) == 1
