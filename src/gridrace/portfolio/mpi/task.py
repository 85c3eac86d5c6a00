"""The task: the process that the launcher started. It is this one, or a shell or script above it.

A launcher gives its variables to everything that a task starts, but MPI can be initialised only
once in each. Without /proc, this process is taken to be the task.
"""

import os
import select
import stat
import threading
from contextlib import suppress
from queue import SimpleQueue

from gridrace.portfolio.mpi.environment import Launcher

_CHUNK_BYTES = 1 << 20


class Task:
    def __init__(self, launcher: Launcher) -> None:
        self._launcher = launcher
        self._wrappers: list[int] = []
        setting = f"{launcher.rank_variable}={launcher.rank}".encode()
        parent = os.getppid()
        with suppress(OSError):
            while setting in _read(parent, "environ").split(b"\0"):
                self._wrappers.append(parent)
                parent = int(_read(parent, "stat").rpartition(b")")[2].split()[1])
        self.launcher_pid = parent

    @property
    def is_wrapped(self) -> bool:
        return bool(self._wrappers)

    @property
    def is_interactive(self) -> bool:
        """Whether it is a shell at a terminal, as under `srun --pty`. No other task follows it."""
        with suppress(OSError, IndexError):
            return os.readlink(f"/proc/{self._wrappers[-1]}/fd/0").startswith("/dev/pts/")
        return False

    def has_own_pipe(self, descriptor: int) -> bool:
        """Whether a wrapper has put a pipe in the place of this stream of the launcher."""
        with suppress(OSError, IndexError):
            own, given = (
                os.fstat(descriptor),
                os.stat(f"/proc/{self._wrappers[-1]}/fd/{descriptor}"),
            )
            return stat.S_ISFIFO(own.st_mode) and not os.path.samestat(own, given)
        return False

    def can_initialise_mpi(self) -> bool:
        """False if an earlier command of the task has, or a program that has started this one."""
        if (marker := self._marker()) and os.path.exists(marker):
            return False
        for wrapper in self._wrappers:
            with suppress(OSError):
                if b"/libmpi" in _read(wrapper, "maps"):
                    return False
        if not (descriptor := os.environ.get("PMI_FD", "")).isdecimal():
            return True
        # The launcher hangs up after MPI_Finalize.
        try:
            is_socket = stat.S_ISSOCK(os.fstat(int(descriptor)).st_mode)
            return is_socket and not select.select([int(descriptor)], [], [], 0)[0]
        except (OSError, ValueError):
            return False

    def note_initialisation(self) -> None:
        if marker := self._marker():
            with suppress(OSError):
                open(marker, "a").close()

    def _marker(self) -> str | None:
        """PMIx cannot be asked. Its folder for the job is removed by the launcher."""
        folder, job = os.environ.get("PMIX_SERVER_TMPDIR"), os.environ.get("PMIX_NAMESPACE")
        return f"{folder}/gridrace-{job}-{self._launcher.rank}" if folder and job else None


def _read(process: int, name: str) -> bytes:
    with open(f"/proc/{process}/{name}", "rb") as file:
        return file.read()


def spool_standard_input() -> None:
    """Takes in all that comes, at once. MPICH's launcher ends a job that reads too slowly."""
    source, (reading, writing) = os.dup(0), os.pipe()
    os.dup2(reading, 0)
    os.close(reading)
    chunks: SimpleQueue[bytes] = SimpleQueue()

    def take_in() -> None:
        with suppress(OSError):
            while chunk := os.read(source, _CHUNK_BYTES):
                chunks.put(chunk)
        chunks.put(b"")

    def pass_on() -> None:
        with suppress(OSError), open(writing, "wb") as pipe:
            while chunk := chunks.get():
                pipe.write(chunk)
                pipe.flush()

    # A wider pipe bridges the moments in which another thread holds the interpreter.
    with suppress(OSError, ImportError):
        from fcntl import F_SETPIPE_SZ, fcntl

        fcntl(source, F_SETPIPE_SZ, _CHUNK_BYTES)
    for target in take_in, pass_on:
        threading.Thread(target=target, daemon=True).start()
