"""The two one-line forms of a 9x9 killer Sudoku.

The short one has a character for each cell: a cage's total, or an arrow towards the cell that has
it. The long one, from SumoCue and JSudoku, has a number for each: 256 * total + the cage's number.
"""

import re
from collections import defaultdict
from string import ascii_lowercase, ascii_uppercase, digits

import numpy as np

from gridrace.errors import InputError
from gridrace.kinds import Cell, Sudoku
from gridrace.kinds.variants import Cage, Diagonal, Rule

_CELLS = [Cell(row, column) for row in range(1, 10) for column in range(1, 10)]
_EMPTY = np.zeros((9, 9), np.int32)
_TOTALS = digits + ascii_uppercase + ascii_lowercase[:10]
_ARROWS = {
    "^": (-1, 0),
    "v": (1, 0),
    "<": (0, -1),
    ">": (0, 1),
    "`": (-1, -1),
    "'": (-1, 1),
    ",": (1, -1),
    ".": (1, 1),
}


def parse_short(text: str) -> Sudoku:
    if len(text) != len(_CELLS):
        raise InputError(f"a short killer string has 81 characters, not {len(text)}")
    signs = dict(zip(_CELLS, text, strict=True))
    cages = defaultdict(list)
    for column, cell in enumerate(_CELLS, 1):
        head, passed = cell, set()
        while signs.get(head) in _ARROWS and head not in passed:
            passed.add(head)
            down, right = _ARROWS[signs[head]]
            head = Cell(head.row + down, head.column + right)
        if head not in signs or head in passed:
            end = "run in a circle" if head in passed else "leave the board"
            raise InputError(f"the arrows from {cell} {end}", column=column)
        if signs[head] not in _TOTALS:
            raise InputError(f"{signs[head]!r} at {head} is neither a total nor an arrow")
        cages[head].append(cell)
    totals = {head: _TOTALS.index(signs[head]) or None for head in cages}
    rules = [
        Cage(cells, totals[head]) for head, cells in cages.items() if totals[head] or cells[1:]
    ]
    return Sudoku(_EMPTY, variants=rules)


def parse_long(text: str) -> Sudoku:
    found = re.fullmatch(r"3x3:(d?):k:((?:[0-9]{1,5}:){80}[0-9]{1,5}):?", text)
    if not found:
        raise InputError("a long killer string is 3x3::k: or 3x3:d:k:, and then 81 numbers")
    cages = defaultdict(list)
    totals: dict[int, int] = {}
    for cell, code in zip(_CELLS, found[2].split(":"), strict=True):
        total, number = divmod(int(code), 256)
        if not total:
            continue
        if totals.setdefault(number, total) != total:
            raise InputError(f"the cage at {cell} has the totals {totals[number]} and {total}")
        cages[number].append(cell)
    rules: list[Rule] = [Cage(cells, totals[number]) for number, cells in cages.items()]
    return Sudoku(_EMPTY, variants=rules + [Diagonal(), Diagonal(rising=True)] * bool(found[1]))
