"""Deterministic finite automata, for rules that are read along a line."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from gridrace.errors import ModelError
from gridrace.model.constraints import DEAD

State = TypeVar("State", bound=Hashable)

MAX_TRANSITIONS = 2_000_000

Tables = tuple[NDArray[np.int32], NDArray[np.int32]]


class Automaton(Generic[State]):
    """`step(state, value)` gives the next state, or None to reject. States are any hashables.

    The tables are worked out once, so keep an automaton that many puzzles use.
    """

    def __init__(
        self,
        start: State,
        step: Callable[[State, int], State | None],
        accepts: Callable[[State], bool],
    ) -> None:
        self._start, self._step, self._accepts = start, step, accepts
        self._tables: dict[tuple[range, int], Tables] = {}

    def tables(self, values: range, length: int) -> Tables:
        """The transitions and accepting states, as far as a line of this length gets."""
        if (values, length) not in self._tables:
            self._tables[values, length] = self._explore(values, length)
        return self._tables[values, length]

    def _explore(self, values: range, length: int) -> Tables:
        numbers = {self._start: 0}
        transitions: list[int] = []
        explored = 0
        for _ in range(length):
            frontier, explored = list(numbers)[explored:], len(numbers)
            if explored * len(values) > MAX_TRANSITIONS:
                raise ModelError(f"an automaton has more than {MAX_TRANSITIONS:,} transitions")
            for state in frontier:
                for value in values:
                    after = self._step(state, value)
                    transitions.append(
                        DEAD if after is None else numbers.setdefault(after, len(numbers))
                    )
        transitions += [DEAD] * ((len(numbers) - explored) * len(values))
        accepting = np.array([bool(self._accepts(state)) for state in numbers], np.int32)
        return np.array(transitions, np.int32).reshape(-1, len(values)), accepting
