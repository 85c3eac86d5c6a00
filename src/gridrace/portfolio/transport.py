"""The master's line to its workers, wherever they run. That of rank 0 is always in its process."""

import atexit
import math
import pickle
from collections.abc import Callable
from functools import lru_cache, partial
from queue import SimpleQueue
from typing import Any, NamedTuple, Protocol, Self

from gridrace.errors import InternalError
from gridrace.native_search.handover import PackedModel
from gridrace.portfolio.messages import Event, Fatal, Order, Start
from gridrace.portfolio.progress import warn
from gridrace.portfolio.worker.thread import WorkerThread
from gridrace.settings import Settings

MASTER = -1
"""Stands for the rank in what does not come from a worker."""
MOST_THREADS = 16
"""By default, more cores than this make further ranks: each thread reads all others' clauses."""


class Shape(NamedTuple):
    ranks: int
    threads: int

    @classmethod
    def on_this_host(cls, settings: Settings) -> "Shape":
        cores = settings.cores
        threads = settings.threads or cores // math.ceil(cores / MOST_THREADS)
        return cls(max(1, cores // threads), threads)


class Remote(Protocol):
    """The other ranks, as bytes."""

    def send(self, rank: int, message: bytes) -> None:
        """Any thread may call this, and it never blocks."""

    def close(self) -> None: ...


class Listener(Protocol):
    def received(self, rank: int, message: bytes) -> None: ...

    def failed(self, error: InternalError, started: bool = True) -> None: ...


class Transport:
    """`connect` gets the message that opens the run on the other ranks. Without it, or if it is
    `optional` and they cannot start, those are played by threads of this process."""

    def __init__(
        self,
        shape: Shape,
        settings: Settings,
        connect: Callable[[bytes, Listener], Remote] | None = None,
        optional: bool = False,
    ) -> None:
        self.shape = shape
        self.inbox: SimpleQueue[tuple[int, Any]] = SimpleQueue()
        """Events, each after the rank that it comes from."""
        self._settings = settings
        self._optional = optional
        self._closed = False
        self.workers: dict[int, WorkerThread] = {}
        self._packed: tuple[object, bytes] = None, b""
        self._packed_model = lru_cache(maxsize=1)(PackedModel)
        self._start_here(range(1 if connect else shape.ranks))
        self.remote = connect(_pack((settings, shape.threads)), self) if connect else None

    def send(self, rank: int, order: Order) -> None:
        if rank in self.workers:
            self.workers[rank].post(order)
            return
        assert self.remote is not None
        if isinstance(order, Start):
            order = order._replace(model=self._packed_model(order.model))
        # An order to all ranks is packed once.
        if (packed := self._packed)[0] is not order:
            packed = self._packed = order, _pack(order)
        self.remote.send(rank, packed[1])

    def received(self, rank: int, message: bytes) -> None:
        self._deliver(rank, pickle.loads(message))

    def failed(self, error: InternalError, started: bool = True) -> None:
        if self._closed:  # nobody reads the inbox any more
            warn(str(error))
        elif started or not self._optional:
            self._deliver(MASTER, Fatal(error))
        else:
            warn(f"{error}; going on with threads")
            self._start_here(range(1, self.shape.ranks))

    def close(self) -> None:
        self._closed = True
        if self.remote is not None:
            self.remote.close()
        for worker in self.workers.values():
            worker.close()

    def __enter__(self) -> Self:
        atexit.register(self.close)
        return self

    def __exit__(self, *_: object) -> None:
        atexit.unregister(self.close)
        self.close()

    def _start_here(self, ranks: range) -> None:
        for rank in ranks:
            tell = partial(self._deliver, rank)
            self.workers[rank] = WorkerThread(self._settings, self.shape.threads, tell)
            self.workers[rank].start()

    def _deliver(self, rank: int, event: Event) -> None:
        self.inbox.put((rank, event))


def _pack(message: object) -> bytes:
    return pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
