"""The scheduler's line to its workers, wherever they run."""

from abc import ABC, abstractmethod
from queue import SimpleQueue
from typing import Any, Self

from gridrace.portfolio.crew import Crew
from gridrace.portfolio.messages import Event, Launched, Order
from gridrace.settings import Settings

NOBODY = -1
"""Stands for the worker in an event that does not come from one."""


class Link(ABC):
    def __init__(self, ranks: int, settings: Settings) -> None:
        self.workers = ranks * (settings.threads or 1)
        self.inbox: SimpleQueue[tuple[int, Any]] = SimpleQueue()
        """Events, each after the worker that it comes from."""

    @abstractmethod
    def send(self, worker: int, order: Order) -> None:
        """Any thread may call this, and it never blocks."""

    @abstractmethod
    def close(self) -> None: ...

    def deliver(self, worker: int, event: Event) -> None:
        self.inbox.put((worker, event))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class LocalLink(Link):
    """Workers in this process, for a rank that can neither start ranks nor command the others."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(1, settings)
        self._crew = Crew(0, settings, self.deliver)
        self.deliver(NOBODY, Launched())

    def send(self, worker: int, order: Order) -> None:
        self._crew.post(worker, order)

    def close(self) -> None:
        self._crew.dismiss()
