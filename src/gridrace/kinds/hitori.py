"""Hitori: shade cells until no number repeats in a line, keeping the rest in one piece."""

from collections.abc import Iterable, Iterator
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridrace.kinds._areas import number_areas
from gridrace.kinds.puzzle import Cell, Clue, Grid, Puzzle, Violation, cells_where, require_range
from gridrace.model.flat import FlatModel

LARGEST_NUMBER = 999_999


class Hitori(Puzzle):
    """A Hitori from rows of numbers, 0 for a cell without one. In an answer, 1 is shaded."""

    kind = "hitori"
    max_side = 2000
    lowest_value = 0

    def __init__(self, grid: ArrayLike) -> None:
        super().__init__(grid)
        require_range(self.grid, LARGEST_NUMBER)

    def model(self) -> FlatModel:
        model = FlatModel()
        shaded = model.flags(self.shape)
        model.distinct_labels(self.grid, unless=shaded)
        model.distinct_labels(self.grid.T, unless=shaded.T)
        model.scattered_walls(shaded)
        return model

    def broken_rules(self, answer: Grid) -> Iterator[Violation]:
        shaded, unshaded = answer == 1, answer == 0
        if not (shaded | unshaded).all():
            neither = cells_where(~(shaded | unshaded))
            yield Violation("range", "neither shaded (1) nor unshaded (0)", neither)
        yield from _repeats(self.grid * unshaded)
        yield from _touching(shaded)
        yield from _cut_off(~shaded)

    def repeated(self) -> NDArray[np.bool_]:
        """The cells whose number occurs again in their row or column."""
        return _repeated_in_rows(self.grid) | _repeated_in_rows(self.grid.T).T

    def clues(self) -> list[Clue]:
        return self._numbers_where(self.repeated())

    def keeping(self, clues: Iterable[Clue]) -> Self:
        return type(self)(self._grid_of(clues))


def _repeated_in_rows(numbers: Grid) -> NDArray[np.bool_]:
    keys = numbers + np.arange(len(numbers))[:, None] * (LARGEST_NUMBER + 1)
    _, key_of_cell, copies = np.unique(keys, return_inverse=True, return_counts=True)
    repeated: NDArray[np.bool_] = (copies[key_of_cell.reshape(numbers.shape)] > 1) & (numbers != 0)
    return repeated


def _repeats(visible: Grid) -> Iterator[Violation]:
    for name, lines, cell_order in ("row", visible, 1), ("column", visible.T, -1):
        ordered = np.sort(lines)
        again = (ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] != 0)
        if not again.any():
            continue
        for line, number in sorted({(i, ordered[i, j]) for i, j in np.argwhere(again).tolist()}):
            places = np.flatnonzero(lines[line] == number).tolist()
            cells = tuple(Cell(*(line + 1, place + 1)[::cell_order]) for place in places)
            yield Violation(
                name, f"{number} is unshaded more than once in {name} {line + 1}", cells
            )


def _touching(shaded: NDArray[np.bool_]) -> Iterator[Violation]:
    side_by_side, stacked = shaded[:, :-1] & shaded[:, 1:], shaded[:-1] & shaded[1:]
    for pairs, down, right in (side_by_side, 0, 1), (stacked, 1, 0):
        for cell in cells_where(pairs) if pairs.any() else ():
            neighbour = Cell(cell.row + down, cell.column + right)
            yield Violation("adjacent", "shaded cells share a side", (cell, neighbour))


def _cut_off(unshaded: NDArray[np.bool_]) -> Iterator[Violation]:
    areas = np.zeros(unshaded.shape, np.int32)
    count = number_areas(unshaded, areas)
    if count == 0:
        yield Violation("connected", "no cell is left unshaded", cells_where(~unshaded))
    elif count > 1:
        largest = np.bincount(areas[unshaded]).argmax()
        cut_off = cells_where(unshaded & (areas != largest))
        yield Violation("connected", "unshaded cells are cut off from the largest area", cut_off)
