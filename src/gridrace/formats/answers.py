"""Answers to a known puzzle. Only the shape has to be right; the rule check judges the rest."""

import re
from math import isqrt

import numpy as np

from gridrace.errors import InputError
from gridrace.formats import json_form, oneline
from gridrace.formats.grid import take_table
from gridrace.formats.layout import stated_shape
from gridrace.formats.lines import Lines
from gridrace.formats.reader import prepare_answer
from gridrace.formats.rows import SHADED_NUMBER, Line, Role
from gridrace.formats.symbols import numbers
from gridrace.kinds import Grid, Hitori, Puzzle

UNDECIDED = -1

_SHADED = r"(?i)[xb*#]+|#+(\d+|\.)#*|\d+[#*x]|[*x]\d+|\[\d+\]|-[1-9]\d*"
_UNSHADED = r"(?i)[ow._-]+"
_SEPARATORS = str.maketrans(dict.fromkeys("\t;,|!\"'()", " "))


def take_answer(lines: Lines, puzzle: Puzzle) -> Grid:
    answers: list[Grid] = []
    while len(answers) < 2 and (line := lines.peek()):
        if json_form.starts_json(line):
            answers += map(_from_json, json_form.take_values(lines))
        elif (answer := _take_grid(lines, puzzle)) is not None:
            answers.append(answer)
        if answers and answers[-1].shape != puzzle.shape:
            sizes = "{}x{}, but the puzzle is {}x{}".format(*answers[-1].shape, *puzzle.shape)
            raise InputError(f"the answer is {sizes}", line=line.number)
    if lines.failure:
        raise lines.failure
    if len(answers) != 1:
        raise InputError(f"there is {'more than one' if answers else 'no'} answer in it")
    return answers[0]


def _from_json(value: object) -> Grid:
    rows = value.get("solution") if isinstance(value, dict) else value
    if rows is None:
        raise InputError('the JSON object has no "solution"')
    return json_form.table(rows, "solution")


def _take_grid(lines: Lines, puzzle: Puzzle) -> Grid | None:
    """The grid that starts at the next line; or else nothing, with that line taken."""
    prepare_answer(lines, puzzle)
    line = lines.peek()
    assert line
    if isinstance(puzzle, Hitori):
        if _shading_row(line, puzzle):
            return _take_shading(lines, puzzle)
    elif (grid := _one_line(line, puzzle)) is not None:
        lines.take()
        return grid
    elif line.role is Role.ROW:
        return take_table(lines, puzzle.kind).numbers()
    lines.take()
    return None


def _one_line(line: Line, puzzle: Puzzle) -> Grid | None:
    found = None if line.role in (Role.COMMENT, Role.RULE, Role.DASHES) else oneline.find(line)
    if not found and line.role is Role.ROW and puzzle.grid.size > 4:
        if line.count == puzzle.grid.size:
            found = oneline.Found(line.cells(), [start for start, _ in line.spans()])
        elif len(oneline.first_word(line).cells) == puzzle.grid.size:
            found = oneline.first_word(line)
    if not found:
        return None
    cells, starts = found
    side = isqrt(len(cells))
    if side * side != len(cells):
        raise line.error(f"the answer has {len(cells)} cells, but the puzzle {puzzle.grid.size}")

    def blame(cause: str, cell: int) -> InputError:
        return InputError(cause, line=line.number, column=starts[cell] + 1)

    return numbers(list(cells), side, blame).reshape(side, side)


def _shading_row(line: Line, puzzle: Hitori) -> list[str]:
    """The cells of this line, or none if it is a caption or part of a frame."""
    text = line.text.strip()
    if re.fullmatch(r"\[+[^][]*[ ,][^][]*\]+,?", text):
        text = text.strip("[],")
    if line.barred:
        text = re.sub(SHADED_NUMBER, r" \g<0> ", text)
    cells = line.cells() if line.columns else text.translate(_SEPARATORS).split()
    width = puzzle.shape[1]
    if line.role is Role.RULE or (line.role is Role.DASHES and "--" in text and len(text) != width):
        return []
    if len(cells) == 1 < width and len(cells[0]) >= min(width, 3):
        cells = list(cells[0])
    if text.startswith("#") and len(cells) != width and (len(cells) <= 2 or set(cells) == {"#"}):
        return []
    known = f"{_SHADED}|{_UNSHADED.removeprefix('(?i)')}|[0-9]{{1,9}}|\\?"
    strange = [cell for cell in set(cells) if not re.fullmatch(known, cell)]
    if len(strange) == 1 and len(cells) == width > 2 and line.count > 1 and text[0] != "#":
        raise line.error(f"{strange[0]!r} is neither shaded nor unshaded", cells.index(strange[0]))
    return [] if strange else cells


def _take_shading(lines: Lines, puzzle: Hitori) -> Grid:
    rows: list[tuple[Line, list[str]]] = []
    height, width = puzzle.shape
    while (line := lines.peek()) and len(rows) <= height + 1:
        cells = _shading_row(line, puzzle)
        if not cells and len(rows) > height - (stated_shape(rows[0][0]) != puzzle.shape):
            break
        rows += [(line, cells)] if cells else []
        lines.take()
    if stated_shape(rows[0][0]) == puzzle.shape and len(rows) > (height if width <= 2 else 1):
        del rows[0]
    if len(rows) == 1 and len(rows[0][1]) == puzzle.grid.size:
        return _shading(rows[0][1], puzzle, rows[0][0])
    for line, cells in rows:
        if len(cells) != width:
            cause = f"this row of the answer has {len(cells)} cells, but the puzzle's have {width}"
            raise InputError(cause, line=line.number)
    if len(rows) != height:
        found = "more" if len(rows) > height else len(rows)
        cause = f"the puzzle has {height} rows, but the answer has {found}"
        raise InputError(cause, line=rows[-1][0].number)
    return _shading([cell for _, cells in rows for cell in cells], puzzle, rows[0][0])


def _shading(cells: list[str], puzzle: Hitori, first: Line) -> Grid:
    """Reads 0 and 1, marks such as X and O, or the puzzle's numbers with the shaded ones hidden."""
    marks = {cell: bool(re.fullmatch(_SHADED, cell)) for cell in set(cells)}
    values = {cell: int(re.sub(r"\D", "", cell)[:9] or 0) for cell in marks}
    shaded = np.reshape([marks[cell] for cell in cells], puzzle.shape)
    shown = np.reshape([values[cell] for cell in cells], puzzle.shape)
    differs = (shown != 0) & (shown != puzzle.grid)
    our_picture = first.barred and np.array_equal(shown, puzzle.grid)
    binary = shown.max() <= 1 or (differs.any() and 2 * (shown <= 1).sum() > shown.size)
    if binary and not shaded.any() and not our_picture:
        answer = shown
    elif differs.any():
        row, column = np.argwhere(differs)[0] + 1
        raise InputError(
            f"the answer has {shown[differs][0]} at r{row}c{column},"
            f" where the puzzle has {puzzle.grid[differs][0]}"
        )
    else:
        answer = shaded if shaded.any() else (shown == 0) & (puzzle.grid != 0)
    undecided = np.reshape([cell == "?" for cell in cells], puzzle.shape)
    return np.where(undecided, UNDECIDED, answer).astype(np.int32)
