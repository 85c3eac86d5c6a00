"""What many kinds share: a square with each number once in each row and column."""

from collections.abc import Iterable, Iterator
from typing import Self

import numpy as np

from gridrace.errors import InputError
from gridrace.kinds.fields import Numbers
from gridrace.kinds.grids import Grid, grid_of, require_range
from gridrace.kinds.puzzle import Puzzle, Violation
from gridrace.model.cells import AnyClue, cells_where
from gridrace.model.flat import MAX_CHOICES


class LatinSquare(Puzzle):
    grid: Numbers

    max_side = MAX_CHOICES
    answer_look = "numbers"

    @property
    def size(self) -> int:
        return len(self.grid)

    def validate(self) -> None:
        height, width = self.shape
        if height != width:
            raise InputError(f"a {self.kind} must be square, not {height}x{width}")
        require_range(self.grid, height)

    def broken_rules(self, answer: Grid) -> Iterator[Violation]:
        outside = (answer < 1) | (answer > self.size)
        if outside.any():
            yield Violation("range", f"no number from 1 to {self.size}", cells_where(outside))
            answer = np.where(outside, 0, answer)
        changed = (self.grid != 0) & (answer != self.grid)
        if changed.any():
            yield Violation("given", "a given number is changed", cells_where(changed))
        yield from self._repeats(answer)

    def clashes(self) -> Iterator[Violation]:
        return self._repeats(self.grid)

    def keeping(self, clues: Iterable[AnyClue]) -> Self:
        return self.replace(grid=grid_of(clues, self.shape))

    def _units(self) -> dict[str, Grid]:
        """For each sort of unit, the number of the unit that each cell lies in."""
        line = np.arange(self.size, dtype=np.int32)
        return {"row": line[:, None], "column": line[None, :]}

    def _repeats(self, answer: Grid) -> Iterator[Violation]:
        for name, unit_of_cell in self._units().items():
            keys = unit_of_cell * (self.size + 1) + answer
            for key in (np.bincount(keys.ravel()) > 1).nonzero()[0].tolist():
                unit, number = divmod(key, self.size + 1)
                if number:
                    message = f"{number} repeats in {name} {unit + 1}"
                    yield Violation(name, message, cells_where(keys == key))
