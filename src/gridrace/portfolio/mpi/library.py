"""Initialising the MPI library, with a remedy for each way in which it may not suit the job."""

import os
import re
from contextlib import suppress
from typing import Any

from gridrace.errors import InternalError
from gridrace.portfolio.mpi.environment import Launcher

# UCX takes megabytes of /dev/shm for each rank, and a container has only 64. System V memory has
# no such limit. Making ready for a network that is never used would be a fifth of the launch.
_ON_ONE_HOST = {"UCX_TLS": "self,sysv", "UCX_MEM_EVENTS": "no", "UCX_MODULES": "none"}
_WITH_LITTLE_SHARED_MEMORY = {"UCX_TLS": "^posix", "MPIR_CVAR_NOLOCAL": "1"}
_LITTLE_BYTES = 1 << 30


def initialised(launcher: Launcher) -> Any:
    """mpi4py's `MPI` module."""
    import mpi4py

    mpi4py.rc(initialize=False, finalize=True)
    _set_defaults(launcher)
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise InternalError(f"cannot load MPI: {'; '.join(str(error).splitlines())}") from None
    vendor, version = MPI.get_vendor()
    name = f"{vendor} {'.'.join(map(str, version))}"
    if not MPI.Is_initialized():
        # Some pairs abort in MPI_Init, so what can be told before it is.
        if not _can_work_together(launcher.kind, vendor, MPI.Get_library_version()):
            raise _mismatch(launcher, name)
        MPI.Init_thread(MPI.THREAD_MULTIPLE)
    if launcher.size not in (None, MPI.COMM_WORLD.size):
        raise _mismatch(launcher, name)
    if MPI.Query_thread() < MPI.THREAD_SERIALIZED:
        raise InternalError(
            f"{name} lets only the main thread call it, and the portfolio needs at least "
            "MPI_THREAD_SERIALIZED; leave mpi4py.rc.thread_level as it is, or use another library"
        )
    return MPI


def unlink_shared_memory() -> None:
    """MPICH does this only in MPI_Finalize, so each killed job would leave megabytes behind."""
    with suppress(OSError), open("/proc/self/maps", "rb") as mappings:
        for name in set(re.findall(rb"/dev/shm/mpich_\w+$", mappings.read(), re.MULTILINE)):
            with suppress(FileNotFoundError):
                os.unlink(name)


def _set_defaults(launcher: Launcher) -> None:
    defaults: dict[str, str] = {}
    with suppress(OSError):
        room = os.statvfs("/dev/shm")
        if room.f_blocks * room.f_frsize < _LITTLE_BYTES:
            defaults |= _WITH_LITTLE_SHARED_MEMORY
    for name, value in (defaults | (_ON_ONE_HOST if launcher.on_one_host else {})).items():
        os.environ.setdefault(name, value)


def _can_work_together(launcher: str, vendor: str, description: str) -> bool:
    if launcher in ("Open MPI", "PMIx") and vendor == "MPICH":
        # An MPICH that says how it was configured speaks PMIx only if it says so too.
        return "pmix" in description.lower() or "MPICH configure" not in description
    return (launcher, vendor) != ("PMI", "Open MPI")


def _mismatch(launcher: Launcher, library: str) -> InternalError:
    load_open_mpi = "set MPI4PY_LIBMPI=libmpi.so.40 to load Open MPI"
    if launcher.kind == "Open MPI":
        started_by, remedy = "Open MPI's launcher", load_open_mpi
    elif launcher.kind == "PMI" and "MPI_LOCALNRANKS" in os.environ:
        started_by = "a launcher of the MPICH family"
        remedy = "set MPI4PY_LIBMPI to that launcher's libmpi"
    else:
        started_by = "srun"
        remedy = f"pass --mpi=pmi2 for MPICH, or pass --mpi=pmix and {load_open_mpi}"
    return InternalError(
        f"the launcher does not match the MPI library: started by {started_by}, the ranks of "
        f"{library} cannot find each other; use the mpiexec of {library}, or {remedy}"
    )
