"""Puzzles for the tests of the formats, and ways to spell them."""

import random

import numpy as np

from gridrace import formats
from gridrace.errors import InputError
from gridrace.formats.entries import one_by_one
from gridrace.kinds import Futoshiki, Hitori, Sudoku


def full_sudoku(height, width):
    side = height * width
    row, column = np.indices((side, side))
    return (row % height * width + row // height + column) % side + 1


def sudoku(height=3, width=3, seed=0, share=0.4):
    full = full_sudoku(height, width)
    return Sudoku(full * (np.random.default_rng(seed).random(full.shape) < share), (height, width))


SUDOKU = sudoku(seed=1)
HITORI = Hitori(
    [[1, 1, 2, 4, 3], [2, 3, 3, 1, 5], [5, 2, 4, 4, 1], [2, 5, 1, 3, 3], [4, 4, 5, 2, 2]]
)
FUTOSHIKI = Futoshiki(
    [[0, 0, 0, 3], [0, 0, 0, 0], [0, 0, 0, 0], [0, 4, 0, 0]],
    [(1, 3, 1, 4), (2, 1, 1, 1), (2, 4, 2, 3), (2, 3, 3, 3)],
)


def rows(puzzle, between=" ", blank="0"):
    grid = getattr(puzzle, "grid", puzzle).tolist()
    return "".join(between.join(str(n) if n else blank for n in row) + "\n" for row in grid)


def line(puzzle, alphabet=".123456789ABCDEFGHIJKLMNOP"):
    return "".join(alphabet[number] for number in puzzle.grid.flat)


def entries(tmp_path, content, **options):
    """Each puzzle or error of a file with this content."""
    path = tmp_path / "input"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return [entry.puzzle for entry in one_by_one(formats.read([path], **options))]


def refusal(text, **options):
    try:
        puzzles = list(formats.parse_all(text, **options))
    except InputError as error:
        return error
    raise AssertionError(f"read as {puzzles}")


def odd_puzzle(seed):
    """A random puzzle, more often than not one that is easily taken for something else."""
    rng, numbers = random.Random(seed), np.random.default_rng(seed)
    share = rng.choice([0, 0.02, 0.3, 0.5, 0.9, 1, 1])
    kind = rng.choice([Hitori, Sudoku, Futoshiki])
    box = rng.choice(
        [(2, 2), (3, 3), (3, 3), (2, 3), (3, 2), (4, 4), (3, 4), (5, 5), (1, 4), (9, 1)]
    )
    grid = full_sudoku(*box)
    if kind is not Sudoku and rng.random() < 0.6:
        grid = full_sudoku(1, rng.choice([1, 2, 3, 4, 4, 5, 7, 11]))
    if rng.random() < 0.3:
        grid = numbers.integers(1, len(grid) + 1, grid.shape)
    if kind is Hitori and rng.random() < 0.7:
        shape = [rng.choice([1, 2, 3, 4, 5, 9, 16, 81]) for _ in range(2)]
        low, high = rng.choice([(1, 3), (1, 10), (1, 40), (100, 1000), (1, 10**6)])
        grid = numbers.integers(low, high, shape)
    grid = grid * (numbers.random(grid.shape) < share)
    if kind is Futoshiki:
        return Futoshiki(grid, _signs(len(grid), rng))
    return Sudoku(grid, box) if kind is Sudoku else Hitori(grid)


def _signs(side, rng):
    signs = []
    for _ in range(rng.choice([0, 1, 4, 4, 20]) if side > 1 else 0):
        a, b = rng.randint(1, side), rng.randint(1, side - 1)
        far = rng.randint(1, side), b + 1
        pair = rng.choice([[(a, b), (a, b + 1)], [(b, a), (b + 1, a)]] * 5 + [[(a, b), far]])
        rng.shuffle(pair)
        signs.append(pair[0] + pair[1])
    return signs
