"""The two one-line forms of a 9x9 killer Sudoku.

The short one has a character for each cell: a cage's total, or an arrow towards the cell that has
it. The long one, from SumoCue and JSudoku, has a number for each: 256 * total + the cage's number.
"""

import re
from collections import defaultdict
from string import ascii_lowercase, ascii_uppercase, digits

import numpy as np

from gridrace.errors import InputError, OptionError
from gridrace.formats.entries import Found
from gridrace.formats.hints import Hints
from gridrace.formats.lines import Lines
from gridrace.formats.variants.rewriting import as_sudoku, require_same
from gridrace.kinds import Cell, Puzzle, Sudoku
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


def read_short(lines: Lines, hints: Hints) -> Found | None:
    """A string with a character lost or spoilt is still taken for one, and gets its own error."""
    word = _first_word(lines)
    if not (70 < len(word) < 90 and re.search("[A-U]", word) and sum(map(word.count, "<>^`")) > 9):
        return None
    lines.take()
    return [parse_short(word)]


def read_long(lines: Lines, hints: Hints) -> Found | None:
    if not re.match("3x3:[a-z]?:k:", word := _first_word(lines)):
        return None
    lines.take()
    return [parse_long(word)]


def _first_word(lines: Lines) -> str:
    line = lines.peek()
    assert line
    return "".join(line.text.split()[:1]).strip('"')


def parse_short(text: str) -> Sudoku:
    if len(text) != len(_CELLS):
        raise InputError(f"a short killer string has 81 characters, not {len(text)}")
    signs = dict(zip(_CELLS, text, strict=True))
    cages = defaultdict(list)
    for cell in _CELLS:
        head, passed = cell, set()
        while signs.get(head) in _ARROWS and head not in passed:
            passed.add(head)
            down, right = _ARROWS[signs[head]]
            head = Cell(head.row + down, head.column + right)
        if head not in signs or head in passed:
            end = "run in a circle" if head in passed else "leave the board"
            raise InputError(f"the arrows from {cell} {end}")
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
    is_whole = sum(map(len, cages.values())) == len(_CELLS) and sum(totals.values()) == 9 * 45
    if not (text.endswith(":") or is_whole):
        raise InputError("the last number of this killer may be cut off; if not, end it in a colon")
    rules: list[Rule] = [Cage(cells, totals[number]) for number, cells in cages.items()]
    return Sudoku(_EMPTY, variants=rules + [Diagonal(), Diagonal(rising=True)] * bool(found[1]))


def write_short(given: Puzzle) -> str:
    puzzle, signs = _as_killer(given), dict.fromkeys(_CELLS, "0")
    for cage in _cages(puzzle):
        signs[cage.cells[0]] = _TOTALS[(cage.total or 0) % len(_TOTALS)]
        reached = [cage.cells[0]]
        for target in reached:
            for arrow, (down, right) in _ARROWS.items():
                cell = Cell(target.row - down, target.column - right)
                if cell in cage.cells and cell not in reached:
                    signs[cell] = arrow
                    reached.append(cell)
    text = "".join(signs.values())
    require_same(puzzle, lambda: parse_short(text), "a short killer string")
    return text


def write_long(given: Puzzle) -> str:
    puzzle, codes = _as_killer(given), dict.fromkeys(_CELLS, 0)
    for number, cage in enumerate(_cages(puzzle)):
        codes |= dict.fromkeys(cage.cells, 256 * (cage.total or 0) + number)
    diagonals = "d" * (Diagonal() in puzzle.variants)
    text = f"3x3:{diagonals}:k:" + "".join(f"{code}:" for code in codes.values())
    require_same(puzzle, lambda: parse_long(text), "a long killer string")
    return text


def _as_killer(given: Puzzle) -> Sudoku:
    puzzle = as_sudoku(given, "a killer string")
    if puzzle.box != (3, 3) or puzzle.grid.any() or not _cages(puzzle):
        raise OptionError("a killer string holds a 9x9 Sudoku with cages and without givens")
    return puzzle


def _cages(puzzle: Sudoku) -> list[Cage]:
    return [rule for rule in puzzle.variants if isinstance(rule, Cage)]
