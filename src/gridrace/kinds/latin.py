"""What Sudoku and Futoshiki share: a square with each number once in each row and column."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from gridrace.errors import InputError
from gridrace.kinds.puzzle import Grid, Puzzle, Violation, cells_where, require_range
from gridrace.model.flat import MAX_CHOICES


class LatinSquare(Puzzle):
    max_side = MAX_CHOICES
    lowest_value = 1

    def __init__(self, grid: ArrayLike) -> None:
        super().__init__(grid)
        self.size, width = self.shape
        if self.size != width:
            raise InputError(f"a {self.kind} must be square, not {self.size}x{width}")
        require_range(self.grid, self.size)

    def broken_rules(self, answer: Grid) -> Iterator[Violation]:
        outside = (answer < 1) | (answer > self.size)
        if outside.any():
            yield Violation("range", f"no number from 1 to {self.size}", cells_where(outside))
            answer = np.where(outside, 0, answer)
        changed = (self.grid != 0) & (answer != self.grid)
        if changed.any():
            yield Violation("given", "a given number is changed", cells_where(changed))
        for name, unit_of_cell in self._units().items():
            yield from self._repeats(answer, name, unit_of_cell)

    def clashes(self) -> Iterator[Violation]:
        return (broken for broken in self.broken_rules(self.grid) if broken.rule != "range")

    def _units(self) -> dict[str, Grid]:
        """For each sort of unit, the number of the unit that each cell lies in."""
        line = np.arange(self.size, dtype=np.int32)
        return {"row": line[:, None], "column": line[None, :]}

    def _repeats(self, answer: Grid, name: str, unit_of_cell: Grid) -> Iterator[Violation]:
        keys = unit_of_cell * (self.size + 1) + answer
        for key in (np.bincount(keys.ravel()) > 1).nonzero()[0].tolist():
            unit, number = divmod(key, self.size + 1)
            if number:
                message = f"{number} repeats in {name} {unit + 1}"
                yield Violation(name, message, cells_where(keys == key))
