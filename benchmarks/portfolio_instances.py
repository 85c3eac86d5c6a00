"""New puzzles with the sizes and densities of the corpus's hard set.

The solvable families are not picked for being slow, so some of their puzzles are easy.
"""

from itertools import cycle, islice
from random import Random
from typing import NamedTuple

import numpy as np

from gridrace.engines.interface import SOLVE
from gridrace.engines.native import NativeEngine
from gridrace.generators.squares import latin_rectangle, sudoku_grid
from gridrace.kinds import Futoshiki, Puzzle, Sudoku
from gridrace.settings import Settings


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


def _with_signs_turned(random):
    """Signs are turned until a short search finds no answer: on the edge, and likely beyond it."""
    puzzle = _futoshiki(28, 0.25, random)
    signs = puzzle.inequalities.tolist()
    for sign in random.sample(signs, len(signs)):
        others = [other for other in puzzle.inequalities.tolist() if other != sign]
        changed = Futoshiki(puzzle.grid, [*others, sign[2:] + sign[:2]])
        engine = NativeEngine(changed.model(), Settings(workers=1))
        outcome = engine.advance(SOLVE, conflicts=30_000)
        if not outcome.meets(SOLVE):
            return changed
        puzzle = changed if outcome.count else puzzle
    return puzzle


_FAMILIES = {
    "sudoku-36": (_sudoku, True),
    "futoshiki-42": (lambda random: _futoshiki(42, 0.047, random), True),
    "futoshiki-28-turned": (_with_signs_turned, None),
    "futoshiki-36": (lambda random: _futoshiki(36, 0.15, random), True),
}
