"""The kinds of puzzle. Each states its rules twice: as a model, and as a check of an answer."""

from gridrace.kinds.futoshiki import Futoshiki
from gridrace.kinds.hitori import Hitori
from gridrace.kinds.puzzle import Cell, Clue, Grid, Puzzle, Violation
from gridrace.kinds.sudoku import Sudoku

KINDS: dict[str, type[Puzzle]] = {kind.kind: kind for kind in (Hitori, Sudoku, Futoshiki)}

__all__ = ["KINDS", "Cell", "Clue", "Futoshiki", "Grid", "Hitori", "Puzzle", "Sudoku", "Violation"]
