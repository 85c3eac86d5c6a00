"""Work stealing between ranks: idle ones get open cubes, and busy ones are asked for more."""

import heapq
from collections.abc import Callable

from gridrace.portfolio import messages
from gridrace.portfolio.cube_pool import Bundle, CubePool, Progress
from gridrace.portfolio.cubes import share_of

_PATIENCE_SECONDS = 0.03
"""A rank that has given no cubes by then is not waited for."""
_RANKS_TO_A_SPARE_BUNDLE = 5
"""With cubes at hand, an idle rank waits for two messages rather than four."""
_WIDEST_SPREAD = 8


class LoadBalancer:
    def __init__(self, counted: int, send: Callable[[int, messages.Order], None]) -> None:
        self.cubes: CubePool[int] = CubePool(counted)
        self.stolen = 0
        self._send = send
        self._takers: set[int] = set()
        self._idle: dict[int, None] = {}
        self._asked: dict[int, float] = {}
        self._work_left: dict[int, float] = {}
        """An estimate, as a share of the space."""

    def enlist(self, rank: int, takes_cubes: bool) -> None:
        (self._takers.add if takes_cubes else self._takers.discard)(rank)
        if takes_cubes and rank not in self.cubes.held:
            self._idle[rank] = None
        else:
            self._idle.pop(rank, None)

    def enter(self, rank: int, progress: Progress) -> None:
        self.cubes.enter(rank, progress)
        if progress.given:
            # A rank keeps about as much as it gives.
            self._work_left[rank] = share_of(progress.given.cubes)
            if self._asked.pop(rank, None) is not None:
                self.stolen += len(progress.given.cubes)
        if rank not in self.cubes.held:
            self._asked.pop(rank, None)
            if rank in self._takers:
                self._idle[rank] = None

    def deal(self, now: float) -> None:
        while self._idle and self.cubes.open:
            self._spread()
            del self._idle[rank := next(iter(self._idle))]
            self._send(rank, self.cubes.deal(rank))
            self._work_left[rank] = self.cubes.held[rank].share
        self._steal(now)

    def _spread(self) -> None:
        """While most ranks are idle, one bundle sets several to work."""
        sources = len(self.cubes.held) + self.cubes.open
        if (ways := min((len(self._idle) + 1) // sources, len(self._idle), _WIDEST_SPREAD)) > 1:
            cubes, parts = self.cubes.take()
            for first in range(min(ways, len(cubes))):
                self.cubes.add(Bundle(cubes[first::ways], parts))

    def _steal(self, now: float) -> None:
        wanted = len(self._idle) + len(self._takers) // _RANKS_TO_A_SPARE_BUNDLE - self.cubes.open
        awaited = sum(now - asked < _PATIENCE_SECONDS for asked in self._asked.values())
        if wanted > awaited:
            unasked = self.cubes.held.keys() - self._asked.keys()
            for rank in heapq.nlargest(wanted - awaited, unasked, key=self._work_left.__getitem__):
                self._asked[rank] = now
                self._send(rank, messages.Steal())
