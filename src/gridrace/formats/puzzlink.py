"""puzz.link addresses, and those of its mirrors: `...?genre/columns/rows/cells`."""

import re
from itertools import groupby
from math import isqrt

import numpy as np

from gridrace.errors import InputError, OptionError
from gridrace.formats.decoding import MAX_LINE_BYTES
from gridrace.formats.detection import usual_box
from gridrace.formats.hints import Hints
from gridrace.formats.lines import Lines
from gridrace.formats.registry import Found
from gridrace.formats.rows import Line
from gridrace.formats.symbols import quoted
from gridrace.kinds import KINDS, Hitori, Puzzle, Sudoku

_URL = r"(?i)(?:/p|/p\.html|^p)\?(?:\w+=\w+&)*(v:[^/]*/)?([\w.-]+)/([^\s\"',;]*)"
_SIZE = r"(v:[^/]*/)?(?:[a-zA-Z]+/)?(\d{1,9})/(\d{1,9})(?:/|$)"
# Hitori counts in base 36, Sudoku in base 16 with g to z for runs of empty cells. A clue that is
# printed as a question mark (@ or % in Hitori, a dot in Sudoku) says nothing, so it is empty too.
_CELL = {
    Hitori.kind: r"(?P<number>[1-9a-z]|-[1-9a-z][0-9a-z])|(?P<empty>%40|%25|[.@%])|(?P<bad>.)",
    Sudoku.kind: r"(?P<number>[1-9a-f]|-[1-9a-f][0-9a-f])|(?P<empty>[.g-z])|(?P<bad>.)",
}
_RUNS = "ghijklmnopqrstuvwxyz"


def read(lines: Lines, hints: Hints) -> Found | None:
    line = lines.peek()
    found = line and find(line)
    return [decode(found, lines.take()[0])] if found else None


def find(line: Line) -> re.Match[str] | None:
    return re.search(_URL, line.text)


def decode(found: re.Match[str], line: Line) -> Puzzle:
    def error(cause: str, index: int) -> InputError:
        return InputError(cause, line=line.number, column=index + 1)

    kind = re.sub("_(edit|play)$", "", found[2].lower())
    if kind not in _CELL:
        cause = f"of puzz.link's genres hitori and sudoku are supported, not {quoted(kind)}"
        raise error(cause, found.start(2))
    size = re.match(_SIZE, found[3])
    if size is None:
        raise error("the address lacks the size of the board", found.start(3))
    if variant := found[1] or size[1]:
        cause = f"the address marks a variant ({quoted(variant[:-1])}), which is not supported"
        raise error(cause, found.start(2))
    shape = int(size[3]), int(size[2])
    limit = KINDS[kind].max_side
    if not 1 <= min(shape) <= max(shape) <= limit:
        raise error(f"a {kind} has from 1 to {limit} cells a side", found.start(3))
    if kind == Sudoku.kind and not _has_boxes(shape[1]):
        raise error(f"puzz.link has no boxes for a Sudoku of side {shape[1]}", found.start(3))
    start = found.start(3) + size.end()
    cells: list[int] = []
    for cell in re.finditer(_CELL[kind], found[3][size.end() :].rstrip("/").lower()):
        number = int(cell["number"].lstrip("-"), 36 if kind == "hitori" else 16) if cell[1] else 0
        if cell["bad"] or (kind == Sudoku.kind and number > shape[0]):
            raise error(f"{quoted(cell[0])} is not a cell of this {kind}", start + cell.start())
        cells += [number] * (1 if number else max(_RUNS.find(cell[0]) + 1, 1))
        if len(cells) > shape[0] * shape[1]:
            raise error("the address has more cells than its board", start + cell.start())
    if 0 < len(cells) < shape[0] * shape[1]:
        cause = f"the address is cut short: it has {len(cells)} cells of {shape[0] * shape[1]}"
        raise error(cause, found.end())
    return KINDS[kind](np.reshape(cells, shape) if cells else np.zeros(shape, np.int32))


def write(puzzle: Puzzle) -> str:
    numbers = puzzle.grid.ravel().tolist()
    if isinstance(puzzle, Hitori):
        if max(numbers) >= 36 * 36:
            raise OptionError(f"puzz.link has Hitori numbers up to {36 * 36 - 1}")
        digits = {number: _digits(number, 36) if number else "." for number in set(numbers)}
        cells = "".join(map(digits.__getitem__, numbers))
    elif not isinstance(puzzle, Sudoku):
        raise OptionError(f"puzz.link has no {puzzle.kind}")
    elif not _has_boxes(puzzle.size) or puzzle.box != usual_box(puzzle.size):
        raise OptionError("puzz.link has Sudokus with square boxes, or 2x3 ones")
    else:
        cells = "".join(_sudoku_run(list(run)) for _, run in groupby(numbers, key=bool))
    rows, columns = puzzle.shape
    url = f"https://puzz.link/p?{puzzle.kind}/{columns}/{rows}/{cells}"
    if len(url) > MAX_LINE_BYTES:
        raise OptionError("the puzzle is too large for an address")
    return url


def _has_boxes(side: int) -> bool:
    return side == 6 or (side > 1 and isqrt(side) ** 2 == side)


def _digits(number: int, base: int) -> str:
    return ("-" if number >= base else "") + np.base_repr(number, base).lower()


def _sudoku_run(run: list[int]) -> str:
    if run[0]:
        return "".join(_digits(number, 16) for number in run)
    whole, rest = divmod(len(run) - 1, len(_RUNS))
    return _RUNS[-1] * whole + _RUNS[rest]
