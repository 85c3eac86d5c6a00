"""The kinds of puzzle, and what it takes to write one. docs/modelling.md is the manual for that.

A built-in kind states its rules twice: as a model, and as a check of an answer. Each name is
imported on first use, so that a program pays only for the kinds that it meets.
"""

from typing import TYPE_CHECKING

from gridrace.kinds.registry import BUILT_IN, KINDS
from gridrace.lazy import lazy_names

if TYPE_CHECKING:
    from gridrace.kinds.akari import Akari
    from gridrace.kinds.fields import BLANK, Cages, Counts, Mask, NumberList, Numbers, Regions
    from gridrace.kinds.futoshiki import Futoshiki
    from gridrace.kinds.grids import Grid
    from gridrace.kinds.heyawake import Heyawake
    from gridrace.kinds.hidato import Hidato
    from gridrace.kinds.hitori import Hitori
    from gridrace.kinds.kakuro import Kakuro
    from gridrace.kinds.kenken import KenKen
    from gridrace.kinds.masyu import Masyu
    from gridrace.kinds.nonogram import Nonogram
    from gridrace.kinds.notation import Notation
    from gridrace.kinds.nurikabe import Nurikabe
    from gridrace.kinds.puzzle import Puzzle, Violation
    from gridrace.kinds.skyscrapers import Skyscrapers
    from gridrace.kinds.slitherlink import Slitherlink
    from gridrace.kinds.starbattle import StarBattle
    from gridrace.kinds.str8ts import Str8ts
    from gridrace.kinds.sudoku import Sudoku
    from gridrace.model.cells import Cell, Clue

__all__ = [
    "BLANK",
    "KINDS",
    "Akari",
    "Cages",
    "Cell",
    "Clue",
    "Counts",
    "Futoshiki",
    "Grid",
    "Heyawake",
    "Hidato",
    "Hitori",
    "Kakuro",
    "KenKen",
    "Mask",
    "Masyu",
    "Nonogram",
    "Notation",
    "NumberList",
    "Numbers",
    "Nurikabe",
    "Puzzle",
    "Regions",
    "Skyscrapers",
    "Slitherlink",
    "StarBattle",
    "Str8ts",
    "Sudoku",
    "Violation",
]

if not TYPE_CHECKING:
    __getattr__ = lazy_names(
        __name__,
        lambda name: [name.lower()] if name in BUILT_IN else ["puzzle", "fields", "notation"],
    )
