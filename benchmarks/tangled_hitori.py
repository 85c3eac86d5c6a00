"""Hitoris in which connectivity is the whole difficulty, as in the corpus's hard set.

On one colour of the chessboard, cells are grouped into triples and then pairs of twins, each group
within a line. No two of these cells share a side, and all but one of each group must be shaded.
"""

from random import Random

import numpy as np

from gridrace.kinds import Hitori


def tangled_hitori(side: int, triples_per_cell: float, seed: object) -> Hitori:
    random = Random(f"{side} {triples_per_cell} {seed}")
    rows, columns = np.indices((side, side))
    grid = (rows + columns) % side + 1 + side * side
    free = (rows + columns) % 2 == 0
    cells = [*map(tuple, np.argwhere(free).tolist())]
    number = 0
    for size, last in (3, round(triples_per_cell * side * side)), (2, side * side):
        for row, column in random.sample(cells, len(cells)):
            if number == last or not free[row, column]:
                continue
            across = [(row, c) for c in np.flatnonzero(free[row]) if c != column]
            down = [(r, column) for r in np.flatnonzero(free[:, column]) if r != row]
            if lines := [line for line in (across, down) if len(line) >= size - 1]:
                number += 1
                for cell in (row, column), *random.sample(random.choice(lines), size - 1):
                    grid[cell], free[cell] = number, False
    return Hitori(grid)
