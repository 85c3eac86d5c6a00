"""Random full grids, at any size and without backtracking. Every valid grid can come up."""

from random import Random

import numpy as np
from numpy.typing import NDArray

from gridrace.generators._loops import untangle
from gridrace.kinds import Grid


def latin_rectangle(rows: int, columns: int, random: Random) -> Grid:
    """The numbers from 1 to the longer side, none twice in a row or a column."""
    short, long = sorted((rows, columns))
    upright = _untangled(np.tile(np.arange(long), (long, 1)), short, random)
    return np.ascontiguousarray(upright if rows >= columns else upright.T) + 1


def sudoku_grid(box: tuple[int, int], random: Random) -> Grid:
    """First settle which numbers each box has in each of its columns, then sort them into rows."""
    height, width = box
    stacks = [_stack(height, width, random) for _ in range(height)]
    bands = np.concatenate(stacks, axis=1)
    return np.concatenate([_untangled(band, height, random).T for band in bands]) + 1


def random_integers(random: Random, count: int, bound: int) -> NDArray[np.int64]:
    """In bulk, and unlike numpy's own the same from one release to the next."""
    return np.frombuffer(random.randbytes(4 * count), "<u4").astype(np.int64) * bound >> 32


def _stack(height: int, width: int, random: Random) -> NDArray[np.intp]:
    """The numbers of a stack of boxes, by box and column: each passes through every column once."""
    size = height * width
    seats_in_column = [random.sample(range(size), size) for _ in range(width)]
    seats = np.transpose(seats_in_column) % height + np.arange(width) * height
    seat_by_box = _untangled(seats, width, random).T
    return np.argsort(seat_by_box).reshape(width, width, height)


def _untangled(table: NDArray[np.integer], columns: int, random: Random) -> Grid:
    reordered = table.astype(np.int32, order="C")
    untangle(reordered, columns, random.getrandbits(64))
    return reordered[:, :columns]
