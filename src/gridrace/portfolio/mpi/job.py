"""Whether this process is a rank of someone's MPI job. Every command asks, so this stays light."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from gridrace.portfolio.mpi.environment import Launcher, forget_launcher, seen_launcher


@cache
def launcher() -> Launcher | None:
    """That of the job that this process belongs to."""
    if (seen := seen_launcher()) is None:
        return None
    from gridrace.portfolio.mpi.task import Task

    return None if Task(seen).is_interactive else seen


def inside_job() -> bool:
    return launcher() is not None


def runs_on_every_rank() -> bool:
    """Whether this is a script under a launcher, as opposed to a command that rank 0 leads."""
    if not inside_job():
        return False
    from gridrace.portfolio.mpi.world import WORLD

    return WORLD.can_join_as_script()


def leave() -> None:
    """From now on this process works by itself, as if no launcher had started it."""
    forget_launcher()
    launcher.cache_clear()


@contextmanager
def lead() -> Iterator[bool]:
    """True where the command is to be run. Ranks that serve it get False when it is over."""
    if (seen := launcher()) is None:
        yield True
        return
    import signal

    # Until the command runs, Ctrl-C simply ends the rank, even in MPI_Init.
    if (handler := signal.getsignal(signal.SIGINT)) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    from gridrace.portfolio.mpi.command import lead_or_serve

    with lead_or_serve(seen, sys.argv[1:]) as leading:
        if leading:
            signal.signal(signal.SIGINT, handler)
        yield leading
