"""The geometry of a board, for arrays of variables and for grids of numbers alike.

Each function takes an array whose first two axes are the board, and gathers cells along a new last
axis. What lies off the board is absent among variables, and 0 in a grid.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar, overload

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from gridrace.errors import ModelError
from gridrace.model.arrays import Array, Part
from gridrace.model.flat import ABSENT, Mask

Step = tuple[int, int]
"""Rows down and columns to the right."""

SIDES: tuple[Step, ...] = (-1, 0), (0, 1), (1, 0), (0, -1)
"""Up, right, down and left."""
CORNERS: tuple[Step, ...] = (-1, -1), (-1, 1), (1, 1), (1, -1)
KING = SIDES + CORNERS
KNIGHT: tuple[Step, ...] = tuple(
    (down * rows, right * (3 - rows)) for down, right in CORNERS for rows in (1, 2)
)

Item = TypeVar("Item", bound=np.generic)
Places = NDArray[np.intp]
"""Cells by their place in reading order, and -1 for none."""


@overload
def neighbours(board: Array[Part], steps: Sequence[Step] = SIDES) -> Part: ...
@overload
def neighbours(board: NDArray[Item], steps: Sequence[Step] = SIDES) -> NDArray[Item]: ...
def neighbours(board: Any, steps: Sequence[Step] = SIDES) -> Any:
    """For each cell, those that the steps lead to."""
    return _gathered(board, lambda places: _stepped(places, steps))


@overload
def pairs(board: Array[Part], steps: Sequence[Step] = SIDES) -> Part: ...
@overload
def pairs(board: NDArray[Item], steps: Sequence[Step] = SIDES) -> NDArray[Item]: ...
def pairs(board: Any, steps: Sequence[Step] = SIDES) -> Any:
    """A row for each two cells that are a step apart, the earlier in reading order first."""

    def arranged(places: Places) -> Places:
        ahead = _stepped(places, sorted({max((r, c), (-r, -c)) for r, c in steps}))
        starts, _ = np.nonzero(ahead.reshape(places.size, -1) >= 0)
        return np.column_stack((starts, ahead[ahead >= 0]))

    return _gathered(board, arranged, gaps=False)


@overload
def blocks(board: Array[Part], height: int, width: int) -> Part: ...
@overload
def blocks(board: NDArray[Item], height: int, width: int) -> NDArray[Item]: ...
def blocks(board: Any, height: int, width: int) -> Any:
    """A row for each rectangle of this size that fits on the board."""

    def arranged(places: Places) -> Places:
        if height > places.shape[0] or width > places.shape[1]:
            return np.empty((0, height * width), np.intp)
        return sliding_window_view(places, (height, width)).reshape(-1, height * width)

    return _gathered(board, arranged, gaps=False)


@overload
def by_region(board: Array[Part], regions: NDArray[np.integer]) -> Part: ...
@overload
def by_region(board: NDArray[Item], regions: NDArray[np.integer]) -> NDArray[Item]: ...
def by_region(board: Any, regions: NDArray[np.integer]) -> Any:
    """A row for each region, numbered from 0. A cell with a negative number is in none."""
    return _gathered(board, lambda places: _grouped(places, regions))


@overload
def segments(board: Array[Part], white: Mask) -> Part: ...
@overload
def segments(board: NDArray[Item], white: Mask) -> NDArray[Item]: ...
def segments(board: Any, white: Mask) -> Any:
    """A row for each unbroken run of white cells: first those across, then those down."""

    def arranged(places: Places) -> Places:
        across, down = segment_numbers(white)
        return _grouped(np.stack((places, places)), np.stack((across, down)))

    return _gathered(board, arranged)


def segment_numbers(white: Mask) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """For each cell, the rows of `segments` that it is in, across and down; -1 if not white."""

    def numbered(lines: Mask, first: int) -> NDArray[np.intp]:
        starts = lines.copy()
        starts[:, 1:] &= ~lines[:, :-1]
        return np.where(lines, starts.cumsum().reshape(lines.shape) + (first - 1), -1)

    across = numbered(white, 0)
    return across, numbered(white.T, int(across.max()) + 1).T


def _stepped(places: Places, steps: Sequence[Step]) -> Places:
    (rows, columns), reach = places.shape, max(abs(length) for step in steps for length in step)
    framed = np.full((rows + 2 * reach, columns + 2 * reach), -1)
    framed[reach : reach + rows, reach : reach + columns] = places
    ahead = np.empty((rows, columns, len(steps)), np.intp)
    for index, (down, right) in enumerate(steps):
        ahead[..., index] = framed[reach + down :, reach + right :][:rows, :columns]
    return ahead


def _grouped(places: Places, labels: NDArray[np.integer]) -> Places:
    if labels.shape != places.shape:
        raise ModelError(f"regions of shape {labels.shape} do not fit a board of {places.shape}")
    inside = labels >= 0
    sizes = np.bincount(labels[inside])
    present = np.arange(sizes.max(initial=0)) < sizes[:, None]
    table = np.full(present.shape, -1)
    table[present] = places[inside][np.argsort(labels[inside], kind="stable")]
    return table


def _gathered(board: Any, arrange: Callable[[Places], Places], gaps: bool = True) -> Any:
    if len(board.shape) < 2:
        raise ModelError(f"expected an array with an entry for each cell, not one of {board.shape}")
    rows, columns, *rest = board.shape
    places = arrange(np.arange(rows * columns).reshape(rows, columns))

    def gather(array: NDArray[Any], absent: int = ABSENT) -> NDArray[Any]:
        cells = np.empty((rows * columns + 1, *rest), array.dtype)
        cells[:-1], cells[-1] = array.reshape(rows * columns, *rest), absent
        return np.moveaxis(cells[places], places.ndim - 1, -1) if rest else cells[places]

    return board.rearranged(gather, gaps) if isinstance(board, Array) else gather(board, 0)
