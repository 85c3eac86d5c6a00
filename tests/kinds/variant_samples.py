"""Random rules of every type, and small boards to put them on."""

import random
from functools import cache
from itertools import product

import numpy as np

import gridrace
from gridrace.errors import InputError
from gridrace.kinds import Cell, Sudoku
from gridrace.kinds import variants as v
from gridrace.kinds.variants.outside import sight_line
from gridrace.kinds.variants.rule import Mark
from gridrace.model import KING, SIDES
from tests.kinds.harness import latin_squares


def walk(rng, size, length, steps=KING, revisits=False):
    cells = [Cell(rng.randint(1, size), rng.randint(1, size))]
    while len(cells) < length:
        ahead = [Cell(cells[-1].row + r, cells[-1].column + c) for r, c in steps]
        free = [c for c in ahead if 0 < min(c) <= max(c) <= size and (revisits or c not in cells)]
        if not free:
            return walk(rng, size, length, steps)
        cells.append(rng.choice(free))
    return cells


def from_outside(rng, size, diagonal=False):
    while True:
        position = Cell(rng.randint(0, size + 1), rng.choice([0, size + 1]))
        step = rng.choice([-1, 1]) * diagonal, 1 if position.column == 0 else -1
        if rng.random() < 0.5:
            position, step = Cell(*position[::-1]), step[::-1]
        if cells := sight_line(position, step, size):
            return cells


def jigsaw(rng, box):
    height, width = box
    rows, columns = np.indices((height * width,) * 2)
    labels = rows // height * height + columns // width
    one, other = (cell.place for cell in walk(rng, height * width, 2))
    labels[one], labels[other] = labels[other], labels[one]
    return labels


def random_rule(rule, rng, box):
    size = box[0] * box[1]
    number = rng.randint
    line = walk(rng, size, number(2, 5), revisits=rng.random() < 0.2)
    area, side = walk(rng, size, number(1, 4), SIDES), walk(rng, size, 2, SIDES)
    top, left = number(1, size - 1), number(1, size - 1)
    every_pair = list(product(range(1, size + 1), repeat=2))
    arguments = {
        v.Cage: (area, rng.choice([None, *range(len(area) * size)])),
        v.Sum: (area, number(1, len(area) * size)),
        v.Jigsaw: (jigsaw(rng, box),),
        v.Diagonal: (rng.random() < 0.5,),
        v.WhiteDot: (side, rng.choice([1, 1, 2])),
        v.BlackDot: (side, rng.choice([2, 2, 3])),
        v.XV: (side, rng.choice([5, 10])),
        v.GreaterThan: (side,),
        v.NegativeKropki: rng.choice([(1, 2), (1, None), (None, 2), (2, 3)]),
        v.Clone: (area + walk(rng, size, len(area)),),
        v.Quadruple: (
            product((top, top + 1), (left, left + 1)),
            [number(1, size) for _ in range(number(1, 4))],
        ),
        v.Whisper: (line, number(2, (size + 1) // 2)),
        v.Lockout: (line, number(1, 4)),
        v.Modular: (line, rng.choice([2, 3, 3, 3, 4, 5])),
        v.Relation: (line, rng.sample(every_pair, len(every_pair) // 2)),
        v.Arrow: rng.choice([(line, 1), (walk(rng, size, number(4, 7)), 2)]),
        v.DoubleArrow: (walk(rng, size, number(3, 5)),),
        v.LittleKiller: (cells := from_outside(rng, size, True), number(1, len(cells) * size)),
        v.Sandwich: (from_outside(rng, size), number(0, size * (size - 1) // 2 - 1)),
        v.XSum: (from_outside(rng, size), number(1, size * (size + 1) // 2)),
        v.Skyscraper: (from_outside(rng, size), number(1, size)),
        v.NumberedRoom: (from_outside(rng, size), number(1, size)),
    }
    if rule in arguments:
        return rule(*arguments[rule])
    if not issubclass(rule, Mark):
        return rule()
    return rule(line if rule.is_ordered else area[: number(1, 4)])


@cache
def open_board(box, seed=0):
    """Givens, and all of the some hundred grids that complete them."""
    if box == (2, 2):
        empty = Sudoku(np.zeros((4, 4), int))
        return empty.grid, [g for g in latin_squares(4) if not any(empty.broken_rules(g))]
    size, rng = box[0] * box[1], random.Random(seed)
    grid = gridrace.solve(Sudoku(np.zeros((size, size), int), box), seed=seed).solution.copy()
    for place in rng.sample(range(size * size), size * size):
        digit, grid.flat[place] = grid.flat[place], 0
        if gridrace.count(Sudoku(grid, box), limit=150, workers=1).count == 150:
            grid.flat[place] = digit
    return grid, list(gridrace.solutions(Sudoku(grid, box), workers=1))


def random_variant(seed, rules=None):
    """A well-formed puzzle, which need not have a solution."""
    rng = random.Random(seed)
    while True:
        box = rng.choice([(2, 2), (2, 3), (3, 3), (3, 3)])
        types = rules or rng.sample(list(v.RULES.values()), rng.randint(1, 3))
        chosen = [random_rule(rule, rng, box) for rule in types for _ in range(rng.randint(1, 2))]
        grid = open_board(box)[0] * (rng.random() < 0.5)
        try:
            return Sudoku(grid, rng.choice([box, None]), variants=chosen)
        except InputError:
            continue


def random_killer(seed):
    """Cages of a full grid that do not overlap. With an even seed they cover the board."""
    rng, solution = random.Random(seed), open_board((3, 3))[1][0]
    cages, free = [], set(map(Cell._make, product(range(1, 10), repeat=2)))
    for cells in [walk(rng, 9, rng.randint(2, 4), SIDES) for _ in range(60)] + [*zip(sorted(free))]:
        digits = [int(solution[cell.place]) for cell in cells]
        if free.issuperset(cells) and len(set(digits)) == len(cells) > seed % 2:
            cages.append(v.Cage(cells, sum(digits)))
            free -= set(cells)
    return Sudoku(
        np.zeros((9, 9), int), variants=cages + [v.Diagonal(), v.Diagonal(True)] * (seed % 3 == 1)
    )
