"""Clauses and at-most-one groups, held as tables of literals.

Literals are numbered as in DIMACS. `TRUE` and `FALSE` stand for what is settled: an encoder
writes them like any other literal, and they are simplified away here.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

Literals = NDArray[np.int32]

TRUE = 2**31 - 1
FALSE = -TRUE

_LITERALS_AT_ONCE = 100_000


@dataclass(eq=False)
class Formula:
    """Each row of a table is one clause or one group. A table of no columns is the empty clause."""

    variables: int = 0
    clauses: list[Literals] = field(default_factory=list)
    at_most_one: list[Literals] = field(default_factory=list)
    phases: list[int] = field(default_factory=list)
    """Literals that a solver does well to try first."""

    def new_variables(self, wanted: NDArray[np.bool_]) -> Literals:
        """A fresh variable wherever one is wanted, and FALSE elsewhere."""
        literals = np.full(wanted.shape, FALSE, np.int32)
        first = self.variables + 1
        self.variables += int(np.count_nonzero(wanted))
        literals[wanted] = np.arange(first, self.variables + 1)
        return literals

    def new_unlikely(self, wanted: NDArray[np.bool_]) -> Literals:
        """As `new_variables`, for literals that a solver should first try false.

        CaDiCaL and Kissat first try a variable true, and a file cannot tell them otherwise.
        """
        literals = self.new_variables(wanted)
        literals[wanted] *= -1
        self.phases += (-literals[wanted]).tolist()
        return literals

    def add(self, *columns: Literals) -> None:
        """A clause for each place in these arrays: one of them is true there."""
        table = np.stack(np.broadcast_arrays(*columns), axis=-1)
        rows = table.reshape(-1, len(columns))
        for one, other in combinations(rows.T, 2):
            one[one == -other] = TRUE  # holds anyway
        self.add_at_least_one(rows)

    def add_at_least_one(self, rows: Literals, unless: Literals | None = None) -> None:
        if unless is not None:
            rows = np.column_stack((unless, rows))
        unmet = rows[(rows != TRUE).all(axis=1)]
        self.clauses += (table if table.size else table[:1] for table in _by_length(unmet))

    def add_grouped(
        self, owners: NDArray[np.integer], literals: Literals, *heads: Literals
    ) -> None:
        """Clauses of any lengths: the kth has entry k of each head, and what k owns."""
        firsts = np.column_stack(heads)
        for alike, owned in by_owner(owners, literals, len(firsts)):
            self.add_at_least_one(owned, unless=firsts[alike])

    def any_of(self, rows: Literals) -> Literals:
        """For each row, a literal that is true exactly when one of its literals is."""
        largest = rows.max(axis=1, initial=FALSE)
        several = (np.count_nonzero(rows != FALSE, axis=1) > 1) & (largest != TRUE)
        fresh = self.new_variables(several)
        self.add(-rows[several], fresh[several, None])
        self.add_at_least_one(rows[several], unless=-fresh[several])
        return np.where(several, fresh, largest)

    def add_at_most_one(self, rows: Literals) -> None:
        if rows.shape[1] < 2:
            return
        taken = rows == TRUE
        decided = taken.any(axis=1)
        others = np.arange(rows.shape[1]) != taken[decided].argmax(axis=1)[:, None]
        self.add(-rows[decided][others])
        self.at_most_one += (table for table in _by_length(rows[~decided]) if table.shape[1] > 1)

    @property
    def size(self) -> int:
        return sum(map(len, self.clauses + self.at_most_one))


def by_owner(
    owners: NDArray[np.integer], literals: Literals, count: int = 0
) -> Iterator[tuple[NDArray[np.bool_], Literals]]:
    """For each length: which owners have so many literals, and a row of those for each."""
    lengths = np.bincount(owners, minlength=count)
    starts = np.cumsum(lengths) - lengths
    ordered = literals[np.argsort(owners, kind="stable")]
    for length in np.flatnonzero(np.bincount(lengths)).tolist():
        alike = lengths == length
        yield alike, ordered[starts[alike, None] + np.arange(length)]


def in_batches(tables: list[Literals]) -> Iterator[Literals]:
    """The rows a few at a time, since they take ten times the memory as Python lists or text."""
    for table in tables:
        step = _LITERALS_AT_ONCE // (table.shape[1] + 1) + 1
        for first in range(0, len(table), step):
            yield table[first : first + step]


def as_text(table: Literals, before: str, between: str, after: str) -> str:
    """Each row spelled out as its numbers, with these strings around them."""
    row = before + between.join(["%d"] * table.shape[1]) + after
    return row * len(table) % tuple(table.ravel().tolist())


def _by_length(rows: Literals) -> Iterator[Literals]:
    """The rows without their FALSE literals, in one table for each length."""
    lengths = np.count_nonzero(rows != FALSE, axis=1)
    for length in np.flatnonzero(np.bincount(lengths)).tolist():
        alike = rows[lengths == length]
        yield alike[alike != FALSE].reshape(len(alike), length)
