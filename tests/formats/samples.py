"""Puzzles for the tests of the formats, and ways to spell them."""

import io
import json
import random
import re

import numpy as np

from gridrace import formats
from gridrace.errors import InputError
from gridrace.formats.entries import one_by_one
from gridrace.formats.hints import Hints
from gridrace.formats.lines import Lines
from gridrace.formats.reader import Reader
from gridrace.formats.sources import text_chunks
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


def read_all(text, kind=None):
    """Each puzzle or error of this text."""
    reader = Reader("text", Lines(text_chunks(text)), Hints.naming(kind))
    return [entry.puzzle for entry in one_by_one(reader)]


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


def mangled(text, rng):
    data = bytearray(text.encode() if isinstance(text, str) else text)
    junk = [bytes([byte]) for byte in b"\n\n\r\t ,;|+-.#:<>^vx09\"'[]{}()=/?%\0\xff"]
    junk += map(str.encode, ["9" * 5000, "-1", "1e999", "null", "true", "[]", "\xb2", "\u0663"])
    for _ in range(rng.randint(1, 4)):
        start, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 0, 1, 1, 1, 5, 40, len(data)])
        data[start:end] = rng.choice([b"", rng.choice(junk), data[other : other + 30]])
    return bytes(data)


def _table(puzzle, blank=0):
    return [[number or blank for number in row] for row in puzzle.grid.tolist()]


def workbook(*sheets):
    """The bytes of an .xlsx file with these rows in its sheets."""
    from openpyxl import Workbook

    book, file = Workbook(), io.BytesIO()
    book.remove(book.active)
    for table in sheets:
        sheet = book.create_sheet()
        for row in table:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


SMALL = Sudoku([[0, 0, 4, 2], [0, 0, 0, 0], [0, 0, 0, 0], [3, 1, 0, 0]])
MARKED = Sudoku(SMALL.grid, candidates=[[(1, 3), *[(1, 2, 3, 4)] * 3]] + [[(1, 2, 3, 4)] * 4] * 3)
SIGNS_ONLY = Futoshiki(np.zeros((3, 3), int), [(1, 1, 1, 2), (3, 3, 2, 3)])
_LINE, _ROWS = line(SUDOKU), rows(SUDOKU, "", ".").split()

SAMPLES = {
    "python": (f"board = {_table(SUDOKU, None)}", SUDOKU),
    "python strings": ("GRID = [\n" + "".join(f"  {row!r},\n" for row in _ROWS) + "]", SUDOKU),
    "python tuples": (str(tuple(map(tuple, _table(HITORI)))), HITORI),
    "numpy": (f"puzzle = np.{SUDOKU.grid!r}", SUDOKU),
    "javascript": (f"const b = {json.dumps(_table(SUDOKU, '.'))}; // hard", SUDOKU),
    "javascript holes": (f"var cells = [{','.join(_LINE).replace('.', '')},];", SUDOKU),
    "c": ("int g[4][4] = {\n {0, 0, 4, 2}, /* top */\n{0,0,0,0}, {0,0,0,0}, {3,1,0,0}};", SMALL),
    "c++": ("vector<vector<int>> g {{0,0,4,2}, {0,0,0,0}, {0,0,0,0}, {3,1,0,0}};", SMALL),
    "java": ("int[][] g = new int[][] {{0,0,4,2}, {0,0,0,0}, {0,0,0,0}, {3,1,0,0}};", SMALL),
    "minizinc": (
        "n = 4;\nstart = [| _,_,4,2\n | _,_,_,_\n | _,_,_,_\n | 3,1,_,_ |];\ns = 2;",
        SMALL,
    ),
    "array2d": (f"x = array2d(1..9, 1..9, [{', '.join(_LINE).replace('.', '_')}]);", SUDOKU),
    "json string": (json.dumps({"id": 3, "puzzle": _LINE, "solution": "123456789" * 9}), SUDOKU),
    "json nested": (json.dumps({"new": {"grids": [{"value": _table(SUDOKU)}]}}, indent=1), SUDOKU),
    "json boxes": (
        json.dumps({"boxHeight": 3, "boxWidth": 2, "cells": _table(sudoku(3, 2))}),
        sudoku(3, 2),
    ),
    "opensudoku": (
        f'<?xml version="1.0"?>\n<opensudoku>\n<name/>\n<game data="{_LINE}"/>\n</opensudoku>',
        SUDOKU,
    ),
    "opensudoku saved": (
        '<opensudoku version="2"><folder><game data="version: 1&#10;'
        + "".join("5|1,2,|1|" if cell == "." else f"{cell}|-|0|" for cell in _LINE)
        + '"/></folder></opensudoku>',
        SUDOKU,
    ),
    "address": (f"https://example.org/play?level=3&bd={_LINE}#top", SUDOKU),
    "pzprv3": ("pzprv3\nsudoku\n4\n" + rows(SMALL, blank=".") + "1 . . .\n" * 4, SMALL),
    "pzprv3 address": (
        "https://puzz.link/p?pzprv3/hitori/2/3/1%201%202/3%202%202/.%20%23%20./.%20.%20.",
        Hitori([[1, 1, 2], [3, 2, 2]]),
    ),
    "pzprv3 minarism": ("pzprv3/minarism/3/3/b 0 /0 0 /0 0 /0 0 0 /0 0 a /. . . /", SIGNS_ONLY),
    "minarism": ("http://pzv.jp/p.html?minarism/3/3/hrg", SIGNS_ONLY),
    "save file": (
        "SAVEFILE:41:Simon Tatham's Portable Puzzle Collection\nVERSION :1:1\nGAME    :4:Solo\n"
        "PARAMS  :3:2x2\nCPARAMS :5:2x2db\nDESC    :10:b4_2h3_1b\nMOVE    :6:R0,0,1\n",
        SMALL,
    ),
    "hodoku": (f":0000:x:{_LINE.replace('5', '+5')}:::", SUDOKU),
    "slashes": ("/".join(_ROWS), SUDOKU),
    "commas": (",".join(_LINE).replace(".", ""), SUDOKU),
    "spaces": (rows(SUDOKU, "", " "), SUDOKU),
    "spaces apart": (rows(SUDOKU, " ", " "), SUDOKU),
    "trimmed tabs": (re.sub("\t+\n", "\n", rows(SUDOKU, "\t", "")), SUDOKU),
    "futoshiki sheet": (",>,,,\n,,,,\n,,,,\n,,,,^\n,,,,\n", SIGNS_ONLY),
    "futoshiki spaces": (" >   \n     \n     \n    ^\n     \n", SIGNS_ONLY),
    "hitori letters": (rows(HITORI, "").translate(str.maketrans("12345", "abcde")), HITORI),
    "hex with x": (line(sudoku(4, 4), "x0123456789ABCDEF"), sudoku(4, 4)),
    "sdx": ("13 1234 4 u2\n" + "1234 1234 1234 1234\n" * 2 + "3 1 1234 1234\n", MARKED),
}
"""A text of each form that is read but not written, with its puzzle."""
