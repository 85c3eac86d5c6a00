"""What every kind of puzzle has: a grid of clues, a model, and a rule check."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridrace.errors import InputError, InternalError
from gridrace.model.flat import Assignment, FlatModel

Grid = NDArray[np.int32]


class Cell(NamedTuple):
    """A place on the board as people count it: from 1."""

    row: int
    column: int

    def __str__(self) -> str:
        return f"r{self.row}c{self.column}"

    @property
    def place(self) -> tuple[int, int]:
        """The index of this cell in a grid."""
        return self.row - 1, self.column - 1


class Clue(NamedTuple):
    """A printed number, with its one cell; or a sign, with the greater cell before the smaller."""

    cells: tuple[Cell, ...]
    number: int | None = None

    def __str__(self) -> str:
        if self.number is None:
            return " > ".join(map(str, self.cells))
        return f"{self.cells[0]} = {self.number}"


class Violation(NamedTuple):
    """One broken rule."""

    rule: str
    message: str
    cells: tuple[Cell, ...]

    def __str__(self) -> str:
        return f"{self.message}: {', '.join(map(str, self.cells))}"


def cells_where(mask: NDArray[np.bool_]) -> tuple[Cell, ...]:
    return tuple(Cell(row, column) for row, column in (np.argwhere(mask) + 1).tolist())


def as_grid(rows: ArrayLike, what: str) -> Grid:
    """A read-only copy of a table of whole numbers."""
    try:
        table = np.asarray(rows)
    except ValueError:
        raise InputError(f"the rows of {what} differ in length") from None
    if table.ndim != 2 or table.size == 0:
        raise InputError(f"{what} must be a table of rows and columns, not of shape {table.shape}")
    if table.dtype.kind not in "iubf":
        raise InputError(f"{what} must hold whole numbers")
    with np.errstate(invalid="ignore"):
        grid = table.astype(np.int32, order="C")
    if (grid != table).any():
        cell = cells_where(grid != table)[0]
        raise InputError(f"{table[cell.place]} at {cell} of {what} is not a usable whole number")
    grid.flags.writeable = False
    return grid


def require_range(grid: Grid, largest: int) -> None:
    if grid.min() < 0 or grid.max() > largest:
        cell = cells_where((grid < 0) | (grid > largest))[0]
        raise InputError(f"{grid[cell.place]} at {cell} is not 1 to {largest}, or 0 for empty")


class Puzzle(ABC):
    """An immutable puzzle. `grid` holds its printed numbers, 0 where there is none."""

    kind: ClassVar[str]
    max_side: ClassVar[int]
    lowest_value: ClassVar[int]
    """What an answer holds where the model's variable makes choice 0."""

    def __init__(self, grid: ArrayLike) -> None:
        self.grid = as_grid(grid, f"a {self.kind} grid")
        if max(self.shape) > self.max_side:
            raise InputError(f"a {self.kind} may be {self.max_side} cells a side at most")

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.grid.shape
        return rows, columns

    @abstractmethod
    def model(self) -> FlatModel:
        """The rules for the engines, with one variable for each cell, in reading order."""

    @abstractmethod
    def broken_rules(self, answer: Grid) -> Iterator[Violation]:
        """The rule check. It works from the printed rules and shares nothing with the model."""

    @abstractmethod
    def keeping(self, clues: Iterable[Clue]) -> Self:
        """The same board with these clues alone."""

    def clues(self) -> list[Clue]:
        """The clues that restrict the solution."""
        return self._numbers_where(self.grid != 0)

    def clashes(self) -> Iterator[Violation]:
        """The rules that the clues break as they stand, before anything is filled in."""
        return iter(())

    def checked_answer(self, assignment: Assignment) -> Grid:
        """An engine's assignment as a grid: the one gate that every answer passes."""
        answer = np.add(assignment.reshape(self.shape), self.lowest_value, dtype=np.int32)
        for violation in self.broken_rules(answer):
            raise InternalError(f"an answer failed the rule check ({violation})")
        return answer

    def _numbers_where(self, mask: NDArray[np.bool_]) -> list[Clue]:
        return [Clue((cell,), int(self.grid[cell.place])) for cell in cells_where(mask)]

    def _grid_of(self, clues: Iterable[Clue]) -> Grid:
        grid = np.zeros_like(self.grid)
        for clue in clues:
            if clue.number is not None:
                grid[clue.cells[0].place] = clue.number
        return grid

    def _identity(self) -> tuple[object, ...]:
        return self.kind, self.shape, self.grid.tobytes()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Puzzle) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _repr_svg_(self) -> str | None:
        import gridrace.pictures  # a notebook's hook: the one import that runs upwards

        return gridrace.pictures.svg(self)

    def __repr__(self) -> str:
        return "<{} {}x{}>".format(type(self).__name__, *self.shape)


def require_puzzle(puzzle: object) -> Puzzle:
    if not isinstance(puzzle, Puzzle):
        raise InputError(
            f"expected a puzzle, not {type(puzzle).__name__}: make one with gridrace.load, "
            "gridrace.parse, Hitori, Sudoku or Futoshiki"
        )
    return puzzle
