"""Messages between ranks, without ever blocking: a blocking MPI call spins on a core."""

import re
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from gridrace.errors import InternalError
from gridrace.portfolio.launchers import Launcher

_SHORTEST_NAP, _LONGEST_NAP = 0.0001, 0.005


def nap_after(quiet_seconds: float) -> float:
    """Messages come in bursts, so the longer it has been quiet, the longer the next nap."""
    return min(max(quiet_seconds / 4, _SHORTEST_NAP), _LONGEST_NAP)


def wait_until(condition: Callable[[], object]) -> None:
    began = time.monotonic()
    while not condition():
        time.sleep(nap_after(time.monotonic() - began))


class Wire:
    """One thread at a time may use it."""

    def __init__(self, launcher: Launcher) -> None:
        self._mpi = _initialised_mpi(launcher)
        # A communicator of our own keeps clear of the messages of a user's script.
        self._comm, duplication = self._mpi.COMM_WORLD.Idup()
        wait_until(duplication.Test)
        self.rank: int = self._comm.rank
        self.size: int = self._comm.size
        self._status = self._mpi.Status()
        self._sending: deque[Any] = deque()
        self.abandoned = False
        self.meet()
        _unlink_shared_memory()

    def send(self, rank: int, message: object) -> None:
        self._sending.append(self._comm.isend(message, rank))

    def receive(self) -> tuple[int, Any] | None:
        """The sender and its message, if one has come."""
        self.sent()
        # A first probe may only set the transport going, for a second to find the message.
        arrival = self._comm.improbe(status=self._status) or self._comm.improbe(status=self._status)
        return (self._status.source, arrival.recv()) if arrival else None

    def sent(self) -> bool:
        while self._sending and self._sending[0].Test():
            self._sending.popleft()
        return not self._sending

    def meet(self) -> None:
        wait_until(self._comm.Ibarrier().Test)

    def abandon(self) -> None:
        """End the job when this process exits: an orderly end would wait for a dead rank."""
        from mpi4py.run import set_abort_status

        self.abandoned = True
        set_abort_status(int(InternalError.exit_status))


def _unlink_shared_memory() -> None:
    """MPICH does this only in MPI_Finalize, so each killed job would leave megabytes behind."""
    with suppress(OSError):
        mappings = Path("/proc/self/maps").read_bytes()
        for name in set(re.findall(rb"/dev/shm/mpich_shm_\w+$", mappings, re.MULTILINE)):
            Path(name.decode()).unlink(missing_ok=True)


def _initialised_mpi(launcher: Launcher) -> Any:
    import mpi4py

    mpi4py.rc(initialize=False, finalize=True)
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise InternalError(f"cannot load MPI: {'; '.join(str(error).splitlines())}") from None
    library, version = MPI.get_vendor()
    library_name = f"{library} {'.'.join(map(str, version))}"
    if not MPI.Is_initialized():
        # Some pairs crash in MPI_Init, so what can be told before it is.
        if {launcher.kind, library} in ({"Open MPI", "MPICH"}, {"PMI", "Open MPI"}):
            raise _mismatch(launcher, library_name)
        MPI.Init_thread(MPI.THREAD_MULTIPLE)
    if launcher.size not in (None, MPI.COMM_WORLD.size):
        raise _mismatch(launcher, library_name)
    return MPI


def _mismatch(launcher: Launcher, library: str) -> InternalError:
    started_by, remedy = {
        "Open MPI": ("Open MPI's launcher", "set MPI4PY_LIBMPI=libmpi.so.40 to load Open MPI"),
        "PMI": ("a launcher of the MPICH family", "set MPI4PY_LIBMPI to that launcher's libmpi"),
    }.get(launcher.kind, ("srun", "pass --mpi=pmi2 for MPICH or --mpi=pmix for Open MPI"))
    return InternalError(
        f"the launcher does not match the MPI library: started by {started_by}, the ranks of "
        f"{library} cannot find each other; use the mpiexec of {library}, or {remedy}"
    )
