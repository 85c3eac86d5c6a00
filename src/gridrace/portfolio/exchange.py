"""One rank's part in one run: its workers, and the one thread that talks MPI for them.

Rank 0 opens a run by sending the settings, and closes it with `CLOSE`, which each rank returns as
its last message. So nothing of one run is still under way when the next begins.
"""

import threading
import time
from abc import abstractmethod
from collections import defaultdict
from contextlib import suppress
from enum import Enum, auto
from queue import Empty, SimpleQueue
from typing import Any

from gridrace.errors import InternalError
from gridrace.portfolio.crew import Crew
from gridrace.portfolio.link import NOBODY, Link
from gridrace.portfolio.messages import Event, Fatal, Launched, Order
from gridrace.portfolio.wire import Wire, nap_after, wait_until
from gridrace.settings import Settings

SILENCE_SECONDS = 20.0
"""Most launchers end a job when a rank dies. Under the others, this much silence gives it away."""
_BEATS_PER_SILENCE = 20

Post = tuple[int, Any]
"""A worker, and an order for it or an event from it."""


class Signal(Enum):
    BEAT = auto()
    CLOSE = auto()


class Exchange(Link):
    def __init__(self, wire: Wire, settings: Settings) -> None:
        super().__init__(wire.size, settings)
        self.rank = wire.rank
        self._wire = wire
        self._threads = settings.threads or 1
        self._outbox: SimpleQueue[tuple[int, Post]] = SimpleQueue()
        self._crew = Crew(wire.rank, settings, self._tell)
        self._running = True
        self._thread = threading.Thread(target=self._run, name="gridrace MPI", daemon=True)

    @property
    def active(self) -> bool:
        return self._thread.is_alive()

    def send(self, worker: int, order: Order) -> None:
        if (rank := worker // self._threads) == self.rank:
            self._crew.post(worker, order)
        else:
            self._outbox.put((rank, (worker, order)))

    def _tell(self, worker: int, event: Event) -> None:
        if self.rank == 0:
            self.deliver(worker, event)
        else:
            self._outbox.put((0, (worker, event)))

    def _run(self) -> None:
        try:
            self._carry_mail()
        except Exception as error:
            self._wire.abandon()
            known = isinstance(error, InternalError)
            failure = InternalError(str(error) if known else f"MPI failed: {error!r}")
            self.deliver(NOBODY, Fatal(failure))
        finally:
            self._crew.dismiss()

    def _carry_mail(self) -> None:
        last_mail = last_beat = time.monotonic()
        while self._running:
            arrival = self._wire.receive()
            now = time.monotonic()
            if arrival is not None:
                self._receive(*arrival)
            if self._send_waiting(0 if arrival else nap_after(now - last_mail)) or arrival:
                last_mail = now
            if now >= last_beat + SILENCE_SECONDS / _BEATS_PER_SILENCE:
                last_beat = now
                self._beat()
        wait_until(self._wire.sent)

    def _send_waiting(self, patience: float) -> bool:
        """Sends all that waits for a rank as one message."""
        parcels: dict[int, list[Post]] = defaultdict(list)
        with suppress(Empty):
            while self._running:
                rank, post = self._outbox.get(timeout=0 if parcels else patience)
                parcels[rank].append(post)
        for rank, parcel in parcels.items():
            self._wire.send(rank, parcel)
        return bool(parcels)

    @abstractmethod
    def _receive(self, rank: int, parcel: list[Post]) -> None: ...

    @abstractmethod
    def _beat(self) -> None: ...


class Hub(Exchange):
    """Rank 0."""

    def __init__(self, wire: Wire, settings: Settings) -> None:
        super().__init__(wire, settings)
        # Counted in our own beats, so that a job that was suspended as a whole is not given up.
        self._silence = dict.fromkeys(range(1, wire.size), 0)
        self._closing = False
        for rank in self._silence:
            wire.send(rank, settings)
        self.deliver(NOBODY, Launched())
        self._thread.start()

    def announce(self, news: object) -> None:
        """Puts this in the inbox of every other rank."""
        for rank in range(1, self._wire.size):
            self._outbox.put((rank, (NOBODY, news)))

    def close(self) -> None:
        if not self._closing:
            self._closing = True
            self.announce(Signal.CLOSE)
        if self._wire.size == 1:
            self._running = False
        self._thread.join()

    def _receive(self, rank: int, parcel: list[Post]) -> None:
        self._silence[rank] = 0
        for worker, event in parcel:
            if event is Signal.CLOSE:
                del self._silence[rank]
                self._running = bool(self._silence)
            elif event is not Signal.BEAT:
                self.deliver(worker, event)

    def _beat(self) -> None:
        for rank in self._silence:
            self._silence[rank] += 1
            if self._silence[rank] > _BEATS_PER_SILENCE:
                raise InternalError(
                    f"rank {rank} has died or is cut off: no word for {SILENCE_SECONDS:g} s"
                )


class Outpost(Exchange):
    """Any other rank."""

    def __init__(self, wire: Wire, settings: Settings) -> None:
        super().__init__(wire, settings)
        self._thread.start()

    def close(self) -> None:
        """Waits for rank 0 to close the run."""
        self._thread.join()

    def _receive(self, rank: int, parcel: list[Post]) -> None:
        for worker, order in parcel:
            if order is Signal.CLOSE:
                self._running = False
                self._wire.send(0, [(NOBODY, Signal.CLOSE)])
            if worker == NOBODY:
                self.deliver(worker, order)
            else:
                self._crew.post(worker, order)

    def _beat(self) -> None:
        self._outbox.put((0, (NOBODY, Signal.BEAT)))
