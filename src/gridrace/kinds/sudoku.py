"""Sudoku: each number once in each row, column and box."""

import operator
from collections.abc import Iterable
from math import isqrt
from typing import Self

from numpy.typing import ArrayLike

from gridrace.errors import InputError
from gridrace.kinds.latin import LatinSquare
from gridrace.kinds.puzzle import Clue, Grid
from gridrace.model.flat import FlatModel


def default_box(size: int) -> tuple[int, int]:
    """The most nearly square box that is no taller than wide."""
    height = next(height for height in range(isqrt(size), 0, -1) if size % height == 0)
    if height == 1:
        raise InputError(f"a sudoku of side {size} cannot be divided into boxes")
    return height, size // height


def _as_box(box: tuple[int, int]) -> tuple[int, int]:
    try:
        height, width = map(operator.index, box)
    except (TypeError, ValueError):
        raise InputError(f"a box is a height and a width such as (2, 3), not {box!r}") from None
    return height, width


class Sudoku(LatinSquare):
    """A Sudoku from rows of numbers, 0 for empty. `box` is (height, width)."""

    kind = "sudoku"

    def __init__(self, grid: ArrayLike, box: tuple[int, int] | None = None) -> None:
        super().__init__(grid)
        height, width = default_box(self.size) if box is None else _as_box(box)
        if height < 1 or height * width != self.size:
            raise InputError(f"{height}x{width} boxes do not fit a sudoku of side {self.size}")
        self.box = height, width

    def model(self) -> FlatModel:
        model = FlatModel()
        cells = model.integers(self.grid, largest=self.size)
        height, width = self.box
        boxes = cells.reshape(width, height, height, width).swapaxes(1, 2).reshape(self.shape)
        model.all_different(cells, cells.T, boxes)
        return model

    def keeping(self, clues: Iterable[Clue]) -> Self:
        return type(self)(self._grid_of(clues), self.box)

    def _units(self) -> dict[str, Grid]:
        units = super()._units()
        height, width = self.box
        boxes_across = self.size // width
        return units | {"box": units["row"] // height * boxes_across + units["column"] // width}

    def _identity(self) -> tuple[object, ...]:
        return *super()._identity(), self.box
