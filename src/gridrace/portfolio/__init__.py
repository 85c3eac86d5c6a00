"""The portfolio: engines race on a puzzle and on its cubes, over MPI."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gridrace.portfolio.runs import deal, race, stream

__all__ = ["deal", "race", "stream"]


def __getattr__(name: str) -> object:
    """Imports on first use: every command loads this package for `job`, and few need the rest."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from gridrace.portfolio import runs

    return getattr(runs, name)
