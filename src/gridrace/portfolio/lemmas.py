"""The lemmas of one puzzle, on their way from one seat to all the others."""

from collections import deque
from collections.abc import Iterable

from gridrace.model.flat import Clause

MOST_LEMMAS = 100_000
_MOST_IN_A_ROUND = 2000
"""Every worker has to take in each round, so in a large team only the shortest get through."""


class LemmaPool:
    def __init__(self) -> None:
        self.shared = 0
        self._recent: deque[Clause] = deque()
        self._known: set[Clause] = set()
        self._new: dict[Clause, None] = {}

    def add(self, lemmas: Iterable[Clause]) -> None:
        self._new.update((lemma, None) for lemma in lemmas if lemma not in self._known)

    def next_round(self) -> list[Clause]:
        lemmas = sorted(self._new, key=len)[:_MOST_IN_A_ROUND]
        self._new.clear()
        self.shared += len(lemmas)
        self._known.update(lemmas)
        self._recent += lemmas
        while len(self._recent) > MOST_LEMMAS:
            self._known.remove(self._recent.popleft())
        return lemmas

    def for_a_newcomer(self) -> list[Clause]:
        return list(self._recent)
