"""The portfolio: cube-and-conquer with work stealing and clause sharing, on two levels.

A master deals with ranks, over MPI. Within a rank, a worker runs solvers on threads.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gridrace.portfolio.runs import (
        begins_natively,
        deal,
        race,
        stream,
        take_over,
        with_race_figures,
    )

__all__ = ["begins_natively", "deal", "race", "stream", "take_over", "with_race_figures"]


def __getattr__(name: str) -> object:
    """Imports on first use: every command loads `mpi.job`, and few need the rest."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from gridrace.portfolio import runs

    return getattr(runs, name)
