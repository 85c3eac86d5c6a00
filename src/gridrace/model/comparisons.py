"""The conditions that comparing numbers gives, each lowered to the constraint that suits it."""

from typing import TYPE_CHECKING

import numpy as np

from gridrace.model.conditions import AnyOf, Booleans, Condition, constant_unless
from gridrace.model.constraints import UNBOUNDED, Cardinality, LessThan, Linear, Numbers
from gridrace.model.facts import ALWAYS, NEVER, Fact
from gridrace.model.flat import Facts, Mask
from gridrace.model.store import common_shape, filled, joined, rows_of

if TYPE_CHECKING:
    from gridrace.model.numbers import Integers, Sum


class Among(Condition):
    """Each integer has one of the values that `allowed` marks along its last axis."""

    def __init__(self, numbers: "Integers", allowed: Mask) -> None:
        self.store, self._numbers, self._allowed = numbers.store, numbers, allowed

    @property
    def shape(self) -> tuple[int, ...]:
        return common_shape(self._numbers.shape, self._allowed.shape[:-1])

    def constants(self) -> Facts:
        numbers = self._numbers
        at_zero = numbers.gaps and self._allowed[..., -numbers.values.start]
        return constant_unless(numbers.present, at_zero)

    def require(self, unless: Facts | None) -> None:
        facts = self._numbers.facts(self._numbers.values)
        banned = np.where(self._allowed, ALWAYS, facts ^ 1)[..., None]
        self.store.clauses(banned, None if unless is None else unless[..., None, :])
        if unless is not None:
            # This one is redundant, but notices sooner that no allowed value is left.
            self.store.clauses(np.where(self._allowed, facts, NEVER), unless)

    def __invert__(self) -> Condition:
        return Among(self._numbers, ~self._allowed)


class Same(Condition):
    """Two integers are equal, or if `negated` they differ. Stated value by value."""

    def __init__(self, one: "Integers", other: "Integers", negated: bool = False) -> None:
        self.store, self._pair, self._negated = one.store, (one, other), negated
        self._shape = common_shape(one.shape, other.shape)

    @property
    def shape(self) -> tuple[int, ...]:
        return self._shape

    def constants(self) -> Facts:
        return constant_unless(self._pair[0].present | self._pair[1].present, not self._negated)

    def require(self, unless: Facts | None) -> None:
        each = None if unless is None else unless[..., None, :]
        for one, other in (self._pair,) if self._negated else (self._pair, self._pair[::-1]):
            has, partner = one.facts(one.values)[..., None], other.facts(one.values)[..., None]
            self.store.clauses(has ^ 1, partner ^ self._negated, each)

    def __invert__(self) -> Condition:
        return Same(*self._pair, negated=not self._negated)


class Less(Condition):
    def __init__(self, smaller: "Integers", larger: "Integers") -> None:
        self.store, self._smaller, self._larger = smaller.store, smaller, larger
        self._shape = common_shape(smaller.shape, larger.shape)

    @property
    def shape(self) -> tuple[int, ...]:
        return self._shape

    def constants(self) -> Facts:
        return constant_unless(self._smaller.present | self._larger.present, False)

    def require(self, unless: Facts | None) -> None:
        smaller, larger = self._smaller, self._larger
        plain = not any(side.gaps or side.layout.is_wide for side in (smaller, larger))
        if unless is None and plain and smaller.layout.low == larger.layout.low:
            low, high = (
                filled(self.shape, s.layout.variables, np.int32) for s in (smaller, larger)
            )
            self.store.post(LessThan(low.ravel(), high.ravel()), self.shape)
        else:
            (smaller - larger < 0).require(unless)

    def __invert__(self) -> Condition:
        return self._smaller >= self._larger


class Within(Condition):
    """A sum is from `low` to `high`. One of the two may be the integer UNBOUNDED."""

    def __init__(self, total: "Sum", low: Numbers, high: Numbers) -> None:
        self.store, self._total, self._low, self._high = total.store, total, low, high
        self._shape = total.shape
        if not (isinstance(low, int) and isinstance(high, int)):
            self._shape = common_shape(self._shape, _shape_of(low), _shape_of(high))

    @property
    def shape(self) -> tuple[int, ...]:
        return self._shape

    def constants(self) -> Facts:
        total = self._total
        value = total.constant + ((total.terms == ALWAYS) * total.weights).sum(-1)
        return constant_unless(total.present, (self._low <= value) & (value <= self._high))

    def require(self, unless: Facts | None) -> None:
        shape = self.shape if unless is None else common_shape(self.shape, unless.shape[:-1])
        total, condition = self._total, self._condition(unless, shape)
        counts = total.counts_facts and isinstance(total.weights, int) and total.weights == 1
        if not counts:
            total = total.over_variables()
        whole = (*shape, total.terms.shape[-1])
        terms = total.terms if total.shape == shape else filled(whole, total.terms, np.int32)
        low = _by_row(self._low, total.constant, shape)
        high = low if self._high is self._low else _by_row(self._high, total.constant, shape)
        if counts:
            self.store.post(Cardinality(rows_of(terms), low, high, condition), shape)
            return
        weights = total.weights
        if not isinstance(weights, int):
            weights = rows_of(filled(whole, weights, np.int64))
        self.store.require_small(terms.shape[-1], weights)
        self.store.post(Linear(rows_of(terms), weights, low, high, condition), shape)

    def __invert__(self) -> Condition:
        below = Within(self._total, -UNBOUNDED, self._low - 1)
        above = Within(self._total, self._high + 1, UNBOUNDED)
        if isinstance(self._low, int) and self._low == -UNBOUNDED:
            return above
        if isinstance(self._high, int) and self._high == UNBOUNDED:
            return below
        return _Outside(self, below, above)

    def _condition(self, unless: Facts | None, shape: tuple[int, ...]) -> Facts | Fact:
        """For each row, a fact that holds when none of `unless` does."""
        if unless is None or unless.shape[-1] == 0:
            return ALWAYS
        if unless.shape[-1] > 1:
            unless = AnyOf(self.store, unless).booleans.facts[..., None]
        return filled(shape, unless[..., 0] ^ 1, np.int32).ravel()


class _Outside(Condition):
    def __init__(self, within: Within, below: Within, above: Within) -> None:
        self.store, self._within, self._below, self._above = within.store, within, below, above

    @property
    def shape(self) -> tuple[int, ...]:
        return self._within.shape

    def constants(self) -> Facts:
        return np.asarray(self._within.constants() ^ 1)

    def require(self, unless: Facts | None) -> None:
        below: Booleans = self._below.booleans
        tables = [below.facts[..., None]] + ([] if unless is None else [unless])
        self._above.require(joined(tables))

    def __invert__(self) -> Condition:
        return self._within


def _shape_of(numbers: Numbers) -> tuple[int, ...]:
    return () if isinstance(numbers, int) else numbers.shape


def _by_row(bound: Numbers, constant: Numbers, shape: tuple[int, ...]) -> Numbers:
    """The bound on the terms alone."""
    numbers = bound if isinstance(constant, int) and not constant else bound - constant
    if isinstance(numbers, int) or not numbers.shape:
        return int(numbers)
    return (numbers if numbers.shape == shape else filled(shape, numbers, np.int64)).ravel()
