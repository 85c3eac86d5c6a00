"""A notice for the user when MPI_Init does not return, as when some rank runs no gridrace."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from gridrace.portfolio.mpi.environment import Launcher
from gridrace.portfolio.mpi.task import Task

PATIENCE_SECONDS = 15.0


@contextmanager
def explaining_a_long_wait(launcher: Launcher, task: Task) -> Iterator[None]:
    """The timer is a process, since no thread can run during MPI_Init."""
    # A large job may merely be slow to start, so most of its ranks say nothing.
    if (launcher.rank > 1 and not task.is_wrapped) or "mpi4py.MPI" in sys.modules:
        yield
        return
    from subprocess import PIPE, Popen

    notice = (
        f"gridrace: rank {launcher.rank} is waiting for the other ranks; "
        "if they do not all use gridrace here, set GRIDRACE_MPI=off"
    )
    timer = f"import select; select.select([0], [], [], {PATIENCE_SECONDS})[0] or print({notice!r})"
    with Popen([sys.executable, "-I", "-S", "-c", timer], stdin=PIPE, stdout=2, process_group=0):
        yield
