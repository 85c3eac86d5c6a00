"""Puzzles by their place in the corpus, or from a seed. None depends on how an engine searches."""

from itertools import groupby, islice
from random import Random

import numpy as np

import gridrace
from benchmarks.harness import CORPUS
from gridrace.generators.squares import latin_rectangle


def from_corpus(path, number=1, kind=None):
    """Counting from 1."""
    return next(islice(gridrace.load_all(CORPUS / path, kind=kind), number - 1, None))


def of_kind(kind, number):
    return from_corpus(f"kinds/{kind}.txt", number, kind)


def thinned(kind, number, share):
    """A puzzle of the corpus with only this share of its clues, and so with many solutions."""
    puzzle = of_kind(kind, number)
    clues = list(puzzle.clues())
    return puzzle.keeping(Random(number).sample(clues, round(share * len(clues))))


def random_nonogram(side, share, seed):
    """Cells filled at random make short runs, which line solving can do little with."""
    random = Random(seed)
    picture = [[random.random() < share for _ in range(side)] for _ in range(side)]

    def runs(lines):
        return [[len(list(run)) for filled, run in groupby(line) if filled] for line in lines]

    return gridrace.Nonogram(runs(picture), runs(zip(*picture, strict=True)))


def random_skyscrapers(side, seed):
    """Every clue around a random square, and no given."""
    heights = latin_rectangle(side, side, Random(seed))
    views = heights.T, heights.T[:, ::-1], heights, heights[:, ::-1]
    return gridrace.Skyscrapers(
        *([len(set(np.maximum.accumulate(line))) for line in view] for view in views)
    )


def random_kenken(side, seed):
    """Sums of three cells along the rows or down the columns, and nothing else."""
    random = Random(seed)
    numbers = latin_rectangle(side, side, random)
    cages = []
    for top, left in np.ndindex(side // 3, side // 3):
        block = np.stack(np.indices((3, 3)), axis=-1) + 3 * np.array([top, left])
        for cells in block if random.random() < 0.5 else block.swapaxes(0, 1):
            cages.append(((cells + 1).tolist(), int(numbers[tuple(cells.T)].sum()), "+"))
    return gridrace.KenKen(side, cages)


def random_kakuro(side, share_black, seed):
    """Random digits in long runs give middling sums, which rule out little."""
    random = Random(seed)
    digits = np.zeros((side + 1, side + 1), int)
    for row, column in np.ndindex(side, side):
        above, before = digits[row::-1, column + 1], digits[row + 1, column::-1]
        free = sorted(set(range(1, 10)) - {*_run(above), *_run(before)})
        if free and random.random() >= share_black:
            digits[row + 1, column + 1] = random.choice(free)
    down, across = np.zeros_like(digits), np.zeros_like(digits)
    for row, column in np.argwhere(digits == 0):
        down[row, column] = sum(_run(digits[row + 1 :, column]))
        across[row, column] = sum(_run(digits[row, column + 1 :]))
    return gridrace.Kakuro(digits > 0, down, across)


def _run(line):
    return line[: np.argmin(np.append(line, 0) > 0)].tolist()


def random_hidato(side, share, seed):
    """A snake, scrambled by reversing its tail many times, with this share of its numbers."""
    random = Random(seed)
    path = [(r, side - 1 - c if r % 2 else c) for r, c in np.ndindex(side, side)]
    for _ in range(40 * side * side):
        if random.random() < 0.5:
            path.reverse()
        neighbour = tuple(place + random.randint(-1, 1) for place in path[-1])
        if min(neighbour) >= 0 and max(neighbour) < side:
            turn = path.index(neighbour)
            path[turn + 1 :] = path[:turn:-1]
    grid = np.zeros((side, side), int)
    for number, cell in enumerate(path, 1):
        grid[cell] = number * (random.random() < share)
    return gridrace.Hidato(grid)
