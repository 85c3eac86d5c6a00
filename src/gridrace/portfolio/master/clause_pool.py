"""The learned clauses of one model, on their way from one rank to all the others."""

from collections import deque
from collections.abc import Iterable

from gridrace.model.facts import Clause
from gridrace.portfolio.messages import CLAUSES_A_ROUND

_KEPT = 8000


class ClausePool:
    def __init__(self) -> None:
        self.shared = 0
        self._recent: deque[Clause] = deque(maxlen=_KEPT)
        self._units: set[Clause] = set()
        self._new: dict[Clause, None] = {}

    def add(self, clauses: Iterable[Clause]) -> None:
        self._new.update((clause, None) for clause in clauses if clause not in self._units)

    def next_round(self) -> list[Clause]:
        clauses = sorted(self._new, key=len)[:CLAUSES_A_ROUND]
        self._new.clear()
        self.shared += len(clauses)
        self._units.update(clause for clause in clauses if len(clause) == 1)
        self._recent += (clause for clause in clauses if len(clause) > 1)
        return clauses

    def for_a_newcomer(self) -> list[Clause]:
        return [*self._units, *sorted(self._recent, key=len)]
