"""Bounds on how many literals are true. All but the very largest are propagation complete."""

from itertools import combinations
from math import comb

import numpy as np
from numpy.typing import ArrayLike

from gridrace.encoders.adders import require_sum
from gridrace.encoders.batches import alike
from gridrace.encoders.cpsat import CpSatModel
from gridrace.encoders.formula import FALSE, TRUE, Formula, Literals

_SUBSETS_PER_LITERAL = 8
_LARGEST_TOTALIZER = 250_000
"""Literals times the bound, which is about half its clauses."""


def require_count(
    formula: Formula,
    rows: Literals,
    low: ArrayLike,
    high: ArrayLike,
    conditions: ArrayLike = TRUE,
    cpsat: CpSatModel | None = None,
) -> None:
    """In each row whose condition holds, from `low` to `high` of the literals are true."""
    conditions = np.full(len(rows), conditions, np.int32)
    is_open, settled = np.abs(rows) != TRUE, np.count_nonzero(rows == TRUE, axis=1)
    sizes = np.count_nonzero(is_open, axis=1)
    lows, highs = np.maximum(low - settled, 0), np.minimum(high - settled, sizes)
    formula.add(-conditions[lows > highs])
    binding = (conditions != FALSE) & (lows <= highs) & ((lows > 0) | (highs < sizes))
    rows, is_open, conditions = rows[binding], is_open[binding], conditions[binding]
    for (size, least, most), chosen in alike(sizes[binding], lows[binding], highs[binding]):
        literals = rows[chosen][is_open[chosen]].reshape(len(chosen), size)
        if least + most > size:  # the false ones are fewer to count
            literals, least, most = -literals, size - most, size - least
        _between(formula, literals, least, most, conditions[chosen], cpsat)


def _between(
    formula: Formula,
    rows: Literals,
    low: int,
    high: int,
    conditions: Literals,
    cpsat: CpSatModel | None,
) -> None:
    size = rows.shape[1]
    if low > 0 and _stated_directly(formula, -rows, size - low, conditions):
        low = 0
    if high < size and _stated_directly(formula, rows, high, conditions):
        high = size
    limit = low if high == size else high + 1
    if limit == 0:
        return
    if cpsat is None and size * limit <= _LARGEST_TOTALIZER:
        at_least = _totalizer(formula, rows, limit)
        formula.add(-conditions, at_least[:, low])
        formula.add(-conditions, -at_least[:, min(high, limit) + 1])
        return
    for row, condition in zip(rows, conditions.tolist(), strict=True):
        if cpsat is None:
            require_sum(formula, row[:, None], np.ones((size, 1), np.int64), low, high, condition)
        else:
            cpsat.linear(row, np.ones(size, np.int64), low, high, condition)


def _stated_directly(formula: Formula, rows: Literals, most: int, conditions: Literals) -> bool:
    """At most so many are true, if that can be said in few clauses and without helpers."""
    size = rows.shape[1]
    if most == 1 and (conditions == TRUE).all():
        formula.add_at_most_one(rows)
    elif min(most + 1, size - most - 1) < 8 and comb(size, most + 1) <= _SUBSETS_PER_LITERAL * size:
        subsets = np.array(list(combinations(range(size), most + 1)))
        clauses = -rows[:, subsets].reshape(-1, most + 1)
        formula.add_at_least_one(clauses, unless=-conditions.repeat(len(subsets)))
    else:
        return False
    return True


def _totalizer(formula: Formula, rows: Literals, limit: int) -> Literals:
    """`[row, k]` is true exactly when k or more are, up to the limit. One FALSE follows.

    This is the tree of unary sums of Bailleux and Boufkhad (2003), cut off at the limit.
    """
    counts = _framed(rows[..., None])
    while counts.shape[1] > 1:
        if counts.shape[1] % 2:
            zero = _framed(np.full((len(rows), 1, counts.shape[2] - 2), FALSE, np.int32))
            counts = np.concatenate((counts, zero), axis=1)
        left, right = counts[:, ::2], counts[:, 1::2]
        digits = counts.shape[2] - 2
        reach = np.count_nonzero(counts[..., 1:] != FALSE, axis=2)
        wanted = np.arange(min(2 * digits, limit)) < (reach[:, ::2] + reach[:, 1::2])[..., None]
        counts = _framed(formula.new_variables(wanted))
        i, j = np.indices((digits + 1, digits + 1)).reshape(2, -1)
        i, j = i[i + j <= limit], j[i + j <= limit]
        formula.add(-left[..., i], -right[..., j], counts[..., i + j])
        formula.add(left[..., i + 1], right[..., j + 1], -counts[..., i + j + 1])
    return counts[:, 0]


def _framed(digits: Literals) -> Literals:
    ends = np.full((*digits.shape[:-1], 1), TRUE, np.int32)
    return np.concatenate((ends, digits, -ends), axis=-1)
