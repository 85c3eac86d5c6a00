"""A process and its descendants, as Linux shows them in /proc. Elsewhere, nothing is seen."""

import os
import signal
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_PROC = Path("/proc")


class Process(NamedTuple):
    pid: int
    born: int
    """Tells it from a later process with the same number."""

    def alive(self) -> bool:
        return any(process == self for process, _ in _look_up(self.pid))

    def kill(self) -> None:
        if self.alive():
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)

    def resident_bytes(self) -> int:
        return self._memory("VmRSS:")

    def peak_bytes(self) -> int:
        return self._memory("VmHWM:")

    def forget_peak(self) -> None:
        with suppress(OSError):
            (_PROC / str(self.pid) / "clear_refs").write_text("5")

    def _memory(self, field: str) -> int:
        with suppress(OSError):
            for line in (_PROC / str(self.pid) / "status").read_bytes().splitlines():
                if line.startswith(field.encode()):
                    return int(line.split()[1]) * 1024
        return 0


def family(pid: int) -> list[Process]:
    """This process and all under it. MPI ranks leave its process group, but not its family."""
    children = defaultdict(list)
    for folder in _PROC.glob("[0-9]*"):
        for process, parent in _look_up(int(folder.name)):
            children[parent].append(process)
    members = [process for process, _ in _look_up(pid)]
    for member in members:
        members += children[member.pid]
    return members


def _look_up(pid: int) -> list[tuple[Process, int]]:
    """The process and the number of its parent, unless it has ended."""
    try:
        state, parent, *rest = (_PROC / str(pid) / "stat").read_bytes().rpartition(b")")[2].split()
    except (OSError, ValueError):
        return []
    return [] if state == b"Z" else [(Process(pid, born=int(rest[17])), int(parent))]
