"""Cages: sums of values that must all differ.

Which values a cage holds decides its sum, wherever in it they stand. So its diagram runs over the
values, each used or not, rather than over the cells. It tells that 7 in three cells is 1, 2 and 4,
which a solver would otherwise learn anew for each cage, one arrangement at a time.
"""

from collections import defaultdict

import numpy as np

from gridrace.encoders.diagrams import Numbers, require_path
from gridrace.encoders.formula import FALSE, Formula, Literals
from gridrace.model.constraints import DEAD, AllDifferent
from gridrace.model.flat import ABSENT, FlatModel, Mask, Variables


def all_differ(model: FlatModel, rows: Variables) -> Mask:
    """For each row, whether its variables are distinct members of one all-different group."""
    groups = (each.groups.tolist() for each in model.constraints if isinstance(each, AllDifferent))
    homes = defaultdict(set)
    for number, group in enumerate(group for table in groups for group in table):
        for variable in group:
            homes[variable].add(number)

    def differ(row: list[int]) -> bool:
        members = [variable for variable in row if variable != ABSENT]
        distinct = len(set(members)) == len(members) > 1
        return distinct and bool(set.intersection(*(homes[variable] for variable in members)))

    return np.fromiter(map(differ, rows.tolist()), np.bool_, len(rows))


def require_combination(
    formula: Formula, literals: Literals, low: Numbers, high: Numbers, conditions: Literals
) -> None:
    """The choices in `literals[row, cell, choice]`, which differ, add up to `low` to `high`."""
    rows, cells, width = literals.shape
    used = formula.any_of(literals.swapaxes(1, 2).reshape(-1, cells)).reshape(rows, width)
    sizes = np.count_nonzero((literals != FALSE).any(axis=2), axis=1)

    # A state holds the sum so far and the number of cells that are still to be filled.
    def step(choice: int, rows: Numbers, states: Numbers) -> Numbers:
        after = states[:, None] + [0, choice * (cells + 1) - 1]
        total, left = np.divmod(after, cells + 1)
        least = total + left * (2 * choice + left + 1) // 2
        most = total + left * (2 * width - left - 1) // 2
        fits = (least <= high[rows, None]) & (most >= low[rows, None]) & (left < width - choice)
        fits[:, 1] &= states % (cells + 1) > 0
        return np.where(fits, after, DEAD)

    require_path(formula, np.stack((-used, used), axis=-1), sizes, step, conditions)
