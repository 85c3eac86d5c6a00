"""Whether the ranks of a job on one host all run the same command, found out without MPI.

MPI_Init waits for every rank, and for ever if one runs no gridrace. So each process first shows
its command in the name of an abstract socket. All can list those, and they go when it ends.
"""

import os
import re
import socket
import time
from contextlib import suppress
from enum import Enum
from pathlib import Path
from typing import NamedTuple

_PATIENCE_SECONDS = 5.0
_FORKING_SECONDS = 1.0
"""A launcher that has started no further rank for this long has started them all."""
_NAP_SECONDS = 0.005
_SOCKETS = Path("/proc/net/unix")


class Verdict(Enum):
    SAME = "same"
    DIFFERENT = "different"
    UNKNOWN = "unknown"


class Entry(NamedTuple):
    rank: int
    pid: int
    state: str
    """A command while its process waits, and then a verdict."""
    since: int


class Rendezvous:
    def __init__(self, launcher_pid: int, rank: int, size: int) -> None:
        self._launcher_pid, self._rank, self._size = launcher_pid, rank, size
        self.timed_out = False
        self._socket: socket.socket | None = None
        self._leader: int | None = None

    @staticmethod
    def is_possible(launcher_pid: int) -> bool:
        return launcher_pid > 1 and _SOCKETS.exists()

    def agree(self, command: str, if_undecided: Verdict) -> Verdict:
        began = self._show(command)
        tasks, last_change = 0, time.monotonic()
        while (verdict := self._verdict(command, began)) is None:
            if tasks != (tasks := self._tasks()):
                last_change = time.monotonic()
            waited = time.monotonic() - last_change
            if tasks < self._size and waited > _FORKING_SECONDS:
                verdict = Verdict.DIFFERENT
                break
            if waited > _PATIENCE_SECONDS:
                verdict, self.timed_out = if_undecided, True
                break
            time.sleep(_NAP_SECONDS)
        self.declare(verdict)
        return verdict

    def declare(self, verdict: Verdict) -> None:
        self._show(verdict.value)

    def await_rank_0(self) -> None:
        """So that what the task runs next finds the work of this command done."""
        while any(entry.pid == self._leader for entry in self._entries()):
            time.sleep(10 * _NAP_SECONDS)

    def _verdict(self, command: str, began: int) -> Verdict | None:
        # An agreement from before this process came was about an earlier command.
        entries = [
            entry
            for entry in self._entries()
            if entry.state != Verdict.SAME.value or entry.since > began
        ]
        self._leader = next((entry.pid for entry in entries if entry.rank == 0), None)
        states = {entry.state for entry in entries}
        for verdict in Verdict:
            if verdict.value in states:
                return verdict
        if states != {command}:
            return Verdict.DIFFERENT
        return Verdict.SAME if len({entry.rank for entry in entries}) == self._size else None

    def _show(self, state: str) -> int:
        now, earlier = time.monotonic_ns(), self._socket
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.bind(
            f"\0gridrace/{self._launcher_pid}/{self._rank}/{os.getpid()}/{state}/{now}"
        )
        if earlier is not None:
            earlier.close()
        return now

    def _entries(self) -> list[Entry]:
        pattern = rf"@gridrace/{self._launcher_pid}/(\d+)/(\d+)/(\w+)/(\d+)"
        found = re.findall(pattern, _SOCKETS.read_text(errors="replace"))
        return [Entry(int(rank), int(pid), state, int(since)) for rank, pid, state, since in found]

    def _tasks(self) -> int:
        """How many are running, if that can be told."""
        with suppress(OSError):
            lists = list(Path(f"/proc/{self._launcher_pid}/task").glob("*/children"))
            if lists:
                return sum(len(each.read_text().split()) for each in lists)
        return self._size
