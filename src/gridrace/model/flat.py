"""The constraint model: what a puzzle tells the engines, and all that they know of it.

A variable makes one of at most 64 *choices*, counted from 0. Its domain is a bit mask of the
choices still allowed. Constraints hold arrays of variable numbers, never an object per cell.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MAX_CHOICES = 64

Variables = NDArray[np.int32]
Domains = NDArray[np.uint64]
Assignment = NDArray[np.uint8]
"""One choice for each variable."""

Fact = int
"""'This variable makes (or does not make) this choice', packed by `fact`. `^ 1` negates it."""
Cube = tuple[Fact, ...]
"""A part of the solution space: the assignments in which all of these facts hold."""
Clause = tuple[Fact, ...]
"""A lemma: in every solution of the whole model, at least one of these facts holds."""


def fact(variable: int, choice: int, holds: bool = True) -> Fact:
    return (variable * MAX_CHOICES + choice) * 2 + (not holds)


def unpack(packed: Fact) -> tuple[int, int, bool]:
    """The variable, the choice, and whether the choice is made or ruled out."""
    variable, choice = divmod(packed >> 1, MAX_CHOICES)
    return variable, choice, not packed & 1


class AllDifferent(NamedTuple):
    """The variables in each row of `groups` make different choices."""

    groups: Variables


class LessThan(NamedTuple):
    """Each variable of `smaller` makes a lower choice than its partner in `larger`."""

    smaller: Variables
    larger: Variables


class DistinctLabels(NamedTuple):
    """In each row, the flags that are off carry different labels. Label 0 is no label."""

    flags: Variables
    labels: NDArray[np.int32]


class ScatteredWalls(NamedTuple):
    """The flags that are on in this grid share no side, and the others form one connected area.

    Engines may rely on this: the area is connected exactly when no diagonal chain of walls closes
    a loop, the border counting as one more wall that touches every cell at the edge.
    """

    flags: Variables


Constraint = AllDifferent | LessThan | DistinctLabels | ScatteredWalls

_OFF, _OFF_OR_ON = 0b01, 0b11
_ONLY = np.array([0] + [1 << choice for choice in range(MAX_CHOICES)], dtype=np.uint64)


@dataclass(eq=False)
class FlatModel:
    domains: Domains = field(default_factory=lambda: np.empty(0, np.uint64))
    constraints: list[Constraint] = field(default_factory=list)

    def integers(self, givens: NDArray[np.int32], largest: int) -> Variables:
        """Variables for the numbers 1 to `largest`, as choices from 0. A given of 0 is open."""
        domains = _ONLY[givens]
        domains[givens == 0] = (1 << largest) - 1
        return self._add_variables(domains)

    def flags(self, shape: tuple[int, ...]) -> Variables:
        """Variables that are off (choice 0) or on (choice 1)."""
        return self._add_variables(np.full(shape, _OFF_OR_ON, np.uint64))

    def all_different(self, *groups: Variables) -> None:
        self.constraints.append(AllDifferent(np.concatenate(groups)))

    def less_than(self, smaller: Variables, larger: Variables) -> None:
        self.constraints.append(LessThan(smaller, larger))

    def distinct_labels(self, labels: NDArray[np.int32], unless: Variables) -> None:
        self.constraints.append(DistinctLabels(unless, labels))

    def scattered_walls(self, flags: Variables) -> None:
        # On a board one cell wide, a single wall can cut the area or be all of it: the two cases
        # that the loop rule misses.
        if flags.size == 1:
            self.domains[flags] &= _OFF
        elif 1 in flags.shape:
            self.domains[flags.ravel()[1:-1]] &= _OFF
        self.constraints.append(ScatteredWalls(flags))

    def _add_variables(self, domains: Domains) -> Variables:
        first = len(self.domains)
        self.domains = np.concatenate((self.domains, domains.ravel()))
        return np.arange(first, len(self.domains), dtype=np.int32).reshape(domains.shape)
