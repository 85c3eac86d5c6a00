"""Weighted sums: a decision diagram of the partial sums, or binary adders if it is too large."""

from typing import NamedTuple

import numpy as np

from gridrace.encoders import cages
from gridrace.encoders.adders import require_sum
from gridrace.encoders.batches import affordable, of_like_width, padded, per_row
from gridrace.encoders.cpsat import CpSatModel
from gridrace.encoders.diagrams import Numbers, require_path
from gridrace.encoders.encoding import Encoding
from gridrace.encoders.formula import FALSE, Formula, Literals
from gridrace.model.constraints import DEAD, UNBOUNDED, Linear
from gridrace.model.flat import ABSENT, Mask, Variables

_MOST_EDGES_IN_A_ROW = 100_000
_MOST_EDGES = 1_000_000
_LARGEST_CAGE = 256
"""Cells times choices."""


class _Sums(NamedTuple):
    """A row for each sum. Each choice of each term adds an amount, the least of them 0."""

    variables: Variables
    weights: Numbers
    literals: Literals
    amounts: Numbers
    low: Numbers
    high: Numbers
    conditions: Literals

    def where(self, rows: Mask) -> "_Sums":
        return _Sums._make(field[rows] for field in self)


def encode(encoding: Encoding, constraints: list[Linear]) -> None:
    formula = encoding.formula
    for batch in of_like_width(constraints, lambda each: each.variables):
        sums = _normalised(encoding, batch)
        formula.add(-sums.conditions[sums.low > sums.high])
        is_free = (sums.low == 0) & (sums.high == sums.amounts.max(axis=2).sum(axis=1))
        sums = sums.where((sums.low <= sums.high) & ~is_free & (sums.conditions != FALSE))
        sums = sums.where(~_as_cages(encoding, sums))
        if encoding.cpsat is not None:
            _as_linear(encoding.cpsat, sums)
            continue
        edges = _edges(sums)
        is_small = affordable(edges, _MOST_EDGES) & (edges <= _MOST_EDGES_IN_A_ROW)
        if is_small.any():
            _as_diagrams(formula, sums.where(is_small))
        for _, _, literals, amounts, *bounds in zip(*sums.where(~is_small), strict=True):
            require_sum(formula, literals, amounts, *map(int, bounds))


def _normalised(encoding: Encoding, batch: list[Linear]) -> _Sums:
    tables, factors, *fields = zip(*batch, strict=True)
    low, high, conditions = (per_row(field, tables) for field in fields)
    variables = padded(tables, ABSENT)
    pairs = zip(tables, factors, strict=True)
    weights = padded([np.full(table.shape, factor, np.int64) for table, factor in pairs], 0)
    weights[variables == ABSENT] = 0
    literals = encoding.choices.of_variables(variables)
    possible = literals != FALSE
    offsets = np.append(encoding.model.offsets, 0)[variables]
    amounts = weights[..., None] * (offsets[..., None] + np.arange(literals.shape[2]))
    least = amounts.min(axis=2, where=possible, initial=UNBOUNDED)
    amounts = (amounts - least[..., None]) * possible
    base, reach = least.sum(axis=1), amounts.max(axis=2).sum(axis=1)
    low, high = np.maximum(low - base, 0), np.minimum(high - base, reach)
    return _Sums(variables, weights, literals, amounts, low, high, encoding.choices.of(conditions))


def _as_cages(encoding: Encoding, sums: _Sums) -> Mask:
    """Encodes the rows that are cages, and returns which they are."""
    present = sums.variables != ABSENT
    is_small = present.sum(axis=1) * sums.literals.shape[2] <= _LARGEST_CAGE
    is_cage = is_small & (sums.weights == present).all(axis=1)
    if is_cage.any():
        is_cage[is_cage] = cages.all_differ(encoding.model, sums.variables[is_cage])
    if is_cage.any():
        chosen = sums.where(is_cage)
        literals = np.where(present[is_cage, :, None], chosen.literals, FALSE)
        least = (literals != FALSE).argmax(axis=2).sum(axis=1)
        bounds = chosen.low + least, chosen.high + least
        cages.require_combination(encoding.formula, literals, *bounds, chosen.conditions)
    return np.asarray(is_cage)


def _as_linear(cpsat: CpSatModel, sums: _Sums) -> None:
    for variables, weights, literals, amounts, low, high, condition in zip(*sums, strict=True):
        terms, factors, base = [], [], 0
        for place in np.flatnonzero(amounts.any(axis=1)).tolist():
            choices = np.flatnonzero(literals[place] != FALSE)
            if len(choices) == 2:
                larger = amounts[place].argmax()
                terms.append(literals[place, larger])
                factors.append(amounts[place, larger])
            else:
                terms.append(cpsat.choice_of(int(variables[place])))
                factors.append(weights[place])
                base += (weights[place] * choices).min()
        bounds = int(low + base), int(high + base)
        cpsat.linear(np.array(terms), np.array(factors), *bounds, int(condition))


def _edges(sums: _Sums) -> Numbers:
    """For each row, a bound on the edges of its diagram."""
    spans = sums.amounts.max(axis=2)
    options = np.where(spans > 0, np.count_nonzero(sums.literals != FALSE, axis=2), 1)
    before = np.cumsum(spans, axis=1) - spans
    rest = spans.sum(axis=1, keepdims=True) - before
    low, high = sums.low[:, None], sums.high[:, None]
    # A partial sum matters only while the rest can still take the total across a bound.
    window = np.minimum(before, high) - np.maximum(low - rest, 0)
    window = np.minimum(window, 2 * rest) // np.gcd.reduce(sums.amounts, axis=(1, 2))[:, None]
    paths = np.exp2(np.minimum(np.cumsum(np.log2(options), axis=1), 40)) / options
    return np.asarray((np.minimum(window + 2, paths) * options).sum(axis=1), np.int64)


def _as_diagrams(formula: Formula, sums: _Sums) -> None:
    spans = sums.amounts.max(axis=2)
    rests = spans.sum(axis=1, keepdims=True) - np.cumsum(spans, axis=1)

    def step(position: int, rows: Numbers, partial: Numbers) -> Numbers:
        after = partial[:, None] + sums.amounts[rows, position]
        low, high, rest = sums.low[rows, None], sums.high[rows, None], rests[rows, position, None]
        # All partial sums that can no longer go wrong are one state.
        merged = np.where((after >= low) & (after + rest <= high), low, after)
        return np.where((after > high) | (after + rest < low), DEAD, merged)

    require_path(formula, sums.literals, np.zeros_like(sums.low), step, sums.conditions)
