"""Sums in binary. They propagate little, but grow only with the logarithm of the weights."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from gridrace.encoders.formula import FALSE, Formula, Literals


def require_sum(
    formula: Formula,
    literals: Literals,
    amounts: NDArray[np.int64],
    low: int,
    high: int,
    condition: int,
) -> None:
    """If the condition holds, the amounts of the true literals add up to `low` to `high`.

    Each row of `literals` is a term, of which at most one is true. No amount is negative.
    """
    places = range(int(amounts.max(initial=0)).bit_length())
    columns = [formula.any_of(np.where(amounts >> at & 1, literals, FALSE)) for at in places]
    bits = _added(formula, columns)
    largest = 2 ** len(bits) - 1
    if max(low, 0) > min(high, largest):
        formula.add(np.array([-condition], np.int32))
        return
    _require_at_most(formula, bits, min(high, largest), condition)
    _require_at_most(formula, -bits, largest - max(low, 0), condition)


def _added(formula: Formula, columns: list[Literals]) -> Literals:
    """The bits of the sum, lowest first, where each true literal of column k adds 2**k."""
    bits: list[int] = []
    while len(bits) < len(columns):
        column = columns[len(bits)]
        column = column[column != FALSE]
        while len(column) > 1:
            if len(column) == 2:
                column = np.append(column, np.int32(FALSE))
            taken = len(column) // 3 * 3
            sums, carries = _full_adders(formula, *column[:taken].reshape(3, -1))
            column = np.concatenate((column[taken:], sums))
            above = columns[len(bits) + 1 : len(bits) + 2]
            columns[len(bits) + 1 : len(bits) + 2] = [np.concatenate((*above, carries))]
        bits.append(column.item() if len(column) else FALSE)
    return np.array(bits, np.int32)


def _full_adders(formula: Formula, *inputs: Literals) -> tuple[Literals, Literals]:
    sums, carries = formula.new_variables(np.ones((2, len(inputs[0])), np.bool_))
    a, b, c = inputs
    for i, j, k in product((1, -1), repeat=3):
        formula.add(-i * a, -j * b, -k * c, i * j * k * sums)
    for sign, (one, other) in product((1, -1), ((a, b), (a, c), (b, c))):
        formula.add(-sign * one, -sign * other, sign * carries)
    return sums, carries


def _require_at_most(formula: Formula, bits: Literals, bound: int, condition: int) -> None:
    """A number is above the bound if it has a 1 for a 0 of the bound, and all 1s above that."""
    ones = np.array([bound >> place & 1 for place in range(len(bits))], np.bool_)
    listed = np.eye(len(bits), dtype=np.bool_) | np.triu(np.tile(ones, (len(bits), 1)))
    clauses = np.where(listed, -bits, FALSE)[~ones]
    formula.add_at_least_one(clauses, unless=np.full(len(clauses), -condition, np.int32))
