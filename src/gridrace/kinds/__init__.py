"""The kinds of puzzle, and what it takes to write one. docs/modelling.md is the manual for that.

A built-in kind states its rules twice: as a model, and as a check of an answer. Each name is
imported on first use, so that a program pays only for the kinds that it meets.
"""

from typing import TYPE_CHECKING

from gridrace.kinds.registry import BUILT_IN, KINDS
from gridrace.lazy import lazy_names

if TYPE_CHECKING:
    from gridrace.kinds.fields import BLANK, Cages, Counts, Mask, Numbers, Regions
    from gridrace.kinds.futoshiki import Futoshiki
    from gridrace.kinds.grids import Grid
    from gridrace.kinds.hitori import Hitori
    from gridrace.kinds.notation import Notation
    from gridrace.kinds.puzzle import Puzzle, Violation
    from gridrace.kinds.sudoku import Sudoku
    from gridrace.model.cells import Cell, Clue

__all__ = [
    "BLANK",
    "KINDS",
    "Cages",
    "Cell",
    "Clue",
    "Counts",
    "Futoshiki",
    "Grid",
    "Hitori",
    "Mask",
    "Notation",
    "Numbers",
    "Puzzle",
    "Regions",
    "Sudoku",
    "Violation",
]

if not TYPE_CHECKING:
    __getattr__ = lazy_names(
        __name__,
        lambda name: [name.lower()] if name in BUILT_IN else ["puzzle", "fields", "notation"],
    )
