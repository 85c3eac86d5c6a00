"""Hard puzzles that nothing was tuned on, with the sizes and densities of the corpus's hard set.

Unlike those, they are not picked for being slow under any one solver, so some are easy.
"""

from itertools import cycle, islice
from random import Random
from typing import NamedTuple

import numpy as np

from gridrace.generators.squares import latin_rectangle, sudoku_grid
from gridrace.kinds import Futoshiki, Puzzle, Sudoku
from gridrace.native_search.lookahead import Lookahead


class Instance(NamedTuple):
    name: str
    puzzle: Puzzle
    solvable: bool | None
    """None if nobody knows yet."""


def fresh_instances(count, seed):
    families = islice(cycle(_FAMILIES.items()), count)
    return [
        Instance(f"{name}-{number}", make(Random(f"{seed} {number}")), solvable)
        for number, (name, (make, solvable)) in enumerate(families)
    ]


def _some(full, share, random):
    return full * np.reshape([random.random() < share for _ in full.flat], full.shape)


def _sudoku(random):
    return Sudoku(_some(sudoku_grid((6, 6), random), 0.467, random))


def _futoshiki(size, share_of_signs, random):
    full = latin_rectangle(size, size, random)
    across = [((row, column), (row, column + 1)) for row, column in np.ndindex(size, size - 1)]
    pairs = across + [(a[::-1], b[::-1]) for a, b in across]
    chosen = random.sample(pairs, round(share_of_signs * len(pairs)))
    signs = [np.ravel(sorted(pair, key=full.__getitem__, reverse=True)) + 1 for pair in chosen]
    return Futoshiki(_some(full, 0.55, random), signs)


def _with_signs_turned(random, turned=6):
    """Most likely unsolvable, but not so that propagation alone could tell."""
    puzzle = _futoshiki(28, 0.25, random)
    signs = puzzle.inequalities.tolist()
    for sign in random.sample(signs, len(signs)):
        others = [other for other in puzzle.inequalities.tolist() if other != sign]
        changed = Futoshiki(puzzle.grid, [*others, sign[2:] + sign[:2]])
        if turned and Lookahead(changed.model()).domains(probe=True) is not None:
            puzzle, turned = changed, turned - 1
    return puzzle


_FAMILIES = {
    "sudoku-36": (_sudoku, True),
    "futoshiki-42": (lambda random: _futoshiki(42, 0.047, random), True),
    "futoshiki-28-turned": (_with_signs_turned, None),
    "futoshiki-36": (lambda random: _futoshiki(36, 0.15, random), True),
}
