"""Joining an MPI job that someone else started. Every command imports this, so it stays light."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from gridrace.portfolio.launchers import seen_launcher


@cache
def inside_job() -> bool:
    """Whether some mpiexec or srun started this process."""
    return seen_launcher() is not None


@contextmanager
def lead() -> Iterator[bool]:
    """True on the one rank that is to run the command. The others serve it, then get False."""
    if not inside_job():
        yield True
        return
    from gridrace.portfolio.world import WORLD

    with WORLD.leadership() as leading:
        yield leading
