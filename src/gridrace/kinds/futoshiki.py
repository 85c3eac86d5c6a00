"""Futoshiki: a Latin square in which some cells must be greater than others."""

from collections.abc import Iterable, Iterator, Sized
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from gridrace.errors import InputError
from gridrace.kinds.latin import LatinSquare
from gridrace.kinds.puzzle import Cell, Clue, Grid, Violation, as_grid
from gridrace.model.flat import FlatModel


class Futoshiki(LatinSquare):
    """A Futoshiki from rows of numbers, 0 for empty.

    An inequality (a, b, c, d) says that cell (a, b) is greater than cell (c, d), counted from 1.
    The two cells need not be neighbours. Inequalities are kept sorted, each once.
    """

    kind = "futoshiki"

    def __init__(self, grid: ArrayLike, inequalities: ArrayLike = ()) -> None:
        super().__init__(grid)
        self.inequalities = self._valid_inequalities(inequalities)
        a, b, c, d = self.inequalities.T - 1
        self._larger, self._smaller = (a, b), (c, d)

    def model(self) -> FlatModel:
        model = FlatModel()
        cells = model.integers(self.grid, largest=self.size)
        model.all_different(cells, cells.T)
        model.less_than(cells[self._smaller], cells[self._larger])
        return model

    def broken_rules(self, answer: Grid) -> Iterator[Violation]:
        yield from super().broken_rules(answer)
        for a, b, c, d in self.inequalities.tolist():
            greater, lesser = answer[a - 1, b - 1], answer[c - 1, d - 1]
            if 0 < greater <= lesser:
                message = f"{greater} is not greater than {lesser}"
                yield Violation("inequality", message, (Cell(a, b), Cell(c, d)))

    def clues(self) -> list[Clue]:
        signs = [Clue((Cell(a, b), Cell(c, d))) for a, b, c, d in self.inequalities.tolist()]
        return super().clues() + signs

    def keeping(self, clues: Iterable[Clue]) -> Self:
        clues = list(clues)
        signs = [clue.cells[0] + clue.cells[1] for clue in clues if clue.number is None]
        return type(self)(self._grid_of(clues), signs)

    def _valid_inequalities(self, inequalities: ArrayLike) -> Grid:
        if isinstance(inequalities, Sized) and len(inequalities) == 0:
            return np.empty((0, 4), np.int32)
        table = as_grid(inequalities, "the list of inequalities")
        if table.shape[1] != 4:
            raise InputError("an inequality is four numbers a b c d: cell (a, b) > cell (c, d)")
        signs = sorted(set(map(tuple, table.tolist())))
        for sign in signs:
            if min(sign) < 1 or max(sign) > self.size:
                raise InputError(f"the inequality {sign} is off the {self.size}x{self.size} board")
            if sign[:2] == sign[2:]:
                raise InputError(f"the inequality {sign} compares a cell with itself")
        return as_grid(signs, "the list of inequalities")

    def _identity(self) -> tuple[object, ...]:
        return *super()._identity(), self.inequalities.tobytes()
