"""Messages between ranks, without ever blocking: a blocking MPI call spins on a core."""

import time
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

from gridrace.errors import InternalError
from gridrace.portfolio.mpi import library
from gridrace.portfolio.mpi.environment import Launcher
from gridrace.portfolio.mpi.wakeups import Wakeups

_SHORTEST_NAP, _LONGEST_NAP = 0.0002, 0.005
_NAP_UNTIL_WOKEN = 0.1
"""Not endless, since a library may need to be polled before it delivers."""
_MESSAGE, _FAILURE = range(2)
_FAILURE_SECONDS = 1.0


def nap_after(quiet_seconds: float) -> float:
    """Messages come in bursts, so the longer it has been quiet, the longer the next nap."""
    return min(max(quiet_seconds / 2, _SHORTEST_NAP), _LONGEST_NAP)


def wait_until(condition: Callable[[], object]) -> None:
    began = time.monotonic()
    while not condition():
        time.sleep(nap_after(time.monotonic() - began))


class Communicator:
    """One thread at a time may use it."""

    def __init__(self, launcher: Launcher) -> None:
        self._mpi = library.initialised(launcher)
        # A communicator of our own keeps clear of the messages of a user's script.
        self._comm, duplication = self._mpi.COMM_WORLD.Idup()
        wait_until(duplication.Test)
        self.rank: int = self._comm.rank
        self.size: int = self._comm.size
        self._status = self._mpi.Status()
        self._sending: deque[tuple[int, Any]] = deque()
        self.abandoned = False
        self.wakeups = Wakeups()
        self._addresses = self._gather(self.wakeups.address)
        reachable = all(self.wakeups.wake(self._addresses[rank]) for rank in (0, self.rank))
        self._is_woken = self.all_have(bytes([reachable])) and reachable
        library.unlink_shared_memory()

    def send(self, rank: int, message: object) -> None:
        self._sending.append((rank, self._comm.isend(message, rank, _MESSAGE)))
        self._wake(rank)

    def next_nap(self, quiet_seconds: float) -> float:
        """How long messages can be left alone, unless a wake-up call comes."""
        return _NAP_UNTIL_WOKEN if self._is_woken and self.sent() else nap_after(quiet_seconds)

    def receive(self) -> tuple[int, Any] | None:
        """The sender and its message, if one has come."""
        self.sent()
        # A first probe may only set the transport going, for a second to find the message.
        probe = partial(self._comm.improbe, tag=_MESSAGE, status=self._status)
        arrival = probe() or probe()
        return (self._status.source, arrival.recv()) if arrival else None

    def sent(self) -> bool:
        while self._sending and self._sending[0][1].Test():
            self._sending.popleft()
        if self._sending:
            self._wake(self._sending[0][0])
        return not self._sending

    def meet(self) -> None:
        """Waits for all ranks, unless one has announced that it will never come."""
        barrier = self._comm.Ibarrier()
        wait_until(lambda: barrier.Test() or self._comm.iprobe(tag=_FAILURE))
        if barrier:  # a request that is still open
            self.announce_failure()
            raise InternalError("the script has failed on another rank")

    def announce_failure(self) -> None:
        """By way of rank 0. It waits for nobody, since the program's exit handlers may follow."""
        if self.abandoned or self._mpi.Is_finalized():
            return
        others = [0] if self.rank else range(1, self.size)
        requests = [self._comm.Isend(b"", rank, _FAILURE) for rank in others]
        deadline = time.monotonic() + _FAILURE_SECONDS
        wait_until(lambda: self._mpi.Request.Testall(requests) or time.monotonic() > deadline)

    def all_have(self, word: bytes) -> bool:
        """Whether every rank passes this same word. They must be of one length."""
        return set(self._gather(word)) == {word}

    def finalise(self) -> None:
        self._mpi.Finalize()

    def abandon(self) -> None:
        """End the job when this process exits: an orderly end would wait for a dead rank."""
        from mpi4py.run import set_abort_status

        self.abandoned = True
        set_abort_status(int(InternalError.exit_status))

    def _gather(self, word: bytes) -> list[bytes]:
        words = bytearray(len(word) * self.size)
        wait_until(self._comm.Iallgather(word, words).Test)
        return [bytes(words[at : at + len(word)]) for at in range(0, len(words), len(word))]

    def _wake(self, rank: int) -> None:
        if self._is_woken:
            self.wakeups.wake(self._addresses[rank])
