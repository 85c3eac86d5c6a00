"""The one thread of each rank that talks MPI during a run. It carries bytes, and reads none.

Rank 0 opens a run with one message, and closes it with `CLOSE`, which each rank returns as its
last. So nothing of one run is still under way when the next begins.
"""

import threading
import time
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from functools import partial
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING

from gridrace.errors import InternalError
from gridrace.portfolio.mpi.communicator import Communicator, wait_until

if TYPE_CHECKING:
    from gridrace.portfolio.transport import Listener

SILENCE_SECONDS = 20.0
"""Most launchers end a job when a rank dies. Under the others, this much silence gives it away."""
_BEATS_PER_SILENCE = 20


class Signal(Enum):
    BEAT = auto()
    CLOSE = auto()


Message = bytes | Signal


class Exchange(ABC):
    def __init__(self, communicator: Communicator, listener: "Listener") -> None:
        self._communicator = communicator
        self._listener = listener
        self._outbox: SimpleQueue[tuple[int, Message] | None] = SimpleQueue()
        """None only ends a nap."""
        self._running = True
        self._thread = threading.Thread(target=self._run, name="gridrace MPI", daemon=True)

    @property
    def active(self) -> bool:
        return self._thread.is_alive()

    def send(self, rank: int, message: Message) -> None:
        self._outbox.put((rank, message))

    def close(self) -> None:
        self._thread.join()

    def _run(self) -> None:
        self._communicator.wakeups.on_wakeup = partial(self._outbox.put, None)
        try:
            self._carry_messages()
        except Exception as error:
            self._communicator.abandon()
            known = isinstance(error, InternalError)
            self._listener.failed(InternalError(str(error) if known else f"MPI failed: {error!r}"))

    def _carry_messages(self) -> None:
        last_traffic = last_beat = time.monotonic()
        while self._running:
            arrival = self._communicator.receive()
            now = time.monotonic()
            if arrival is not None:
                self._receive(*arrival)
            nap = 0 if arrival else self._communicator.next_nap(now - last_traffic)
            if self._send_waiting(nap) or arrival:
                last_traffic = now
            if now >= last_beat + SILENCE_SECONDS / _BEATS_PER_SILENCE:
                last_beat = now
                self._beat()
        wait_until(self._communicator.sent)

    def _send_waiting(self, patience: float) -> bool:
        """Sends all that waits for a rank as one parcel."""
        parcels: dict[int, list[Message]] = defaultdict(list)
        with suppress(Empty):
            while self._running:
                if waiting := self._outbox.get(timeout=patience):
                    rank, message = waiting
                    parcels[rank].append(message)
                patience = 0
        for rank, parcel in parcels.items():
            self._communicator.send(rank, parcel)
        return bool(parcels)

    @abstractmethod
    def _receive(self, rank: int, parcel: list[Message]) -> None: ...

    @abstractmethod
    def _beat(self) -> None: ...


class MasterExchange(Exchange):
    def __init__(self, communicator: Communicator, opening: bytes, listener: "Listener") -> None:
        super().__init__(communicator, listener)
        # Counted in our own beats, so that a job that was suspended as a whole is not given up.
        self._silence = dict.fromkeys(range(1, communicator.size), 0)
        self._closing = False
        self.on_beat: Callable[[], None] = lambda: None
        for rank in self._silence:
            communicator.send(rank, opening)
        self._thread.start()

    def broadcast(self, message: Message) -> None:
        for rank in range(1, self._communicator.size):
            self.send(rank, message)

    def close(self) -> None:
        if not self._closing:
            self._closing = True
            self.broadcast(Signal.CLOSE)
        super().close()

    def _receive(self, rank: int, parcel: list[Message]) -> None:
        self._silence[rank] = 0
        for message in parcel:
            if message is Signal.CLOSE:
                del self._silence[rank]
                self._running = bool(self._silence)
            elif isinstance(message, bytes):
                self._listener.received(rank, message)

    def _beat(self) -> None:
        self.on_beat()
        for rank in self._silence:
            self._silence[rank] += 1
            if self._silence[rank] > _BEATS_PER_SILENCE:
                raise InternalError(
                    f"rank {rank} has died or is cut off: no word for {SILENCE_SECONDS:g} s"
                )


class WorkerExchange(Exchange):
    """`close` waits for rank 0 to close the run. A user's code may keep that silent for long."""

    def start(self, at_end: Callable[[], None]) -> None:
        self._at_end = at_end
        self._thread.start()

    def _run(self) -> None:
        super()._run()
        self._at_end()

    def _receive(self, rank: int, parcel: list[Message]) -> None:
        for message in parcel:
            if message is Signal.CLOSE:
                self._running = False
                self._communicator.send(0, [Signal.CLOSE])
            elif isinstance(message, bytes):
                self._listener.received(rank, message)

    def _beat(self) -> None:
        self.send(0, Signal.BEAT)
