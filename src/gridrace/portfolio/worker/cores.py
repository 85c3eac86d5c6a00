"""Sharing the cores of a rank, by stride scheduling.

Each user of cores is next due at some time. Using a core puts that off by the time used, divided
by its share, and a free core goes to whoever is due first.
"""

import heapq
from collections.abc import Sequence
from typing import Protocol, TypeVar

from gridrace.portfolio.lineup import SolverSpec
from gridrace.portfolio.messages import CoreUse

TURN_SECONDS = 0.05
_LARGEST_DEBT = 0.5
"""In core-seconds. Time used beyond that, as while nobody else had work, is forgiven."""


class CoreUser(Protocol):
    spec: SolverSpec
    share: float
    due: float
    cores: list[int]
    """Those that it is running on."""


User = TypeVar("User", bound=CoreUser)


class Cores:
    def __init__(self, count: int) -> None:
        self._count = count
        self._free = list(range(count))
        self._busy_seconds = [0.0] * count
        self._solvers: list[dict[str, None]] = [{} for _ in range(count)]

    def plan(self, users: Sequence[User]) -> dict[User, int]:
        """How many of the free cores each should get. One that is running must stop to take any."""
        if len(users) == 1:
            more = min(len(self._free), self._width(users[0]) - len(users[0].cores))
            return {users[0]: more} if more else {}
        queue = [
            (user.due + len(user.cores) * TURN_SECONDS / user.share, number)
            for number, user in enumerate(users)
        ]
        heapq.heapify(queue)
        plan: dict[User, int] = {}
        free = len(self._free)
        while free and queue:
            due, number = heapq.heappop(queue)
            user = users[number]
            if len(user.cores) + plan.get(user, 0) < self._width(user):
                plan[user] = plan.get(user, 0) + 1
                free -= 1
                heapq.heappush(queue, (due + TURN_SECONDS / user.share, number))
        return plan

    def lend(self, user: CoreUser, count: int) -> None:
        user.cores, self._free = self._free[:count], self._free[count:]
        name = str(user.spec)
        for core in user.cores:
            self._solvers[core].pop(name, None)
            self._solvers[core][name] = None

    def reclaim(self, user: CoreUser, seconds: float, now: float) -> None:
        for core in user.cores:
            self._busy_seconds[core] += seconds
        # Nobody saves up more than a turn.
        due = max(user.due, now - seconds - TURN_SECONDS) + seconds * len(user.cores) / user.share
        user.due = min(due, now + _LARGEST_DEBT / user.share)
        self._free, user.cores = sorted(self._free + user.cores), []

    def use(self) -> list[CoreUse]:
        return list(map(CoreUse, self._busy_seconds, map(tuple, self._solvers)))

    def _width(self, user: CoreUser) -> int:
        return self._count if user.spec.engine == "native" else 1
