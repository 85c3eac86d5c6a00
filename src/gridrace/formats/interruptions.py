"""A title in the midst of a grid. Read apart, the pieces could pass for puzzles of their own."""

import re

from gridrace.errors import InputError
from gridrace.formats.layout import stated_shape
from gridrace.formats.lines import Lines
from gridrace.formats.rows import Line, Role
from gridrace.formats.sheet import cells_of
from gridrace.formats.symbols import is_blank, quoted
from gridrace.kinds import Sudoku

_LOOK_AHEAD = 3 * Sudoku.max_side


def refuse_interrupted(lines: Lines, last_title: str) -> None:
    """Takes a grid that is whole only without the text in it, and raises one error for it all.

    `last_title` is the one before, without its digits.
    """
    first = lines.peek()
    assert first
    shape = stated_shape(first) if first.width(packed=True) <= 4 else None
    if shape and first.delimiter and not (cells_of(first)[0] and shape[0] >= 4):
        shape = None  # a row of a spreadsheet with one or two clues
    titles, pieces = _pieces(lines, 1 if shape else 0)
    repeated = bool(titles) and re.sub(r"\d", "", titles[0].text) == last_title
    rows: list[Line] = []
    for number, piece in enumerate(pieces):
        rows += piece
        filled = [row for row in rows if row.count]
        if not filled or any(row.delimiter and row.has_signs for row in rows):
            return
        table = [cells_of(row) for row in filled]
        used = max(index + 1 for cells in table for index, cell in enumerate(cells) if cell)
        fewest, most = (shape[0], shape[0]) if shape else (max(used, 4), len(table[0]))
        if most in (9, 16, 25) and used >= most - 2:
            fewest = most  # its last columns are empty cells, not padding
        if most < 4 or len(filled) > most or len(set(map(len, table))) > 1:
            return
        if not number and len(rows if repeated else filled) >= fewest:
            return
        # A spreadsheet's empty rows may be rows of the grid, or padding round the title.
        whole = len(filled) >= fewest or len(pieces[0]) < fewest <= len(rows)
        if number and whole and any(row.count for row in piece):
            break
    else:
        return
    full = not any(is_blank(cell) for cells in table for cell in cells[:used])
    if full and not shape and (first.barred or repeated):
        return  # oblong Hitoris, each under its title
    lines.take_through(rows[-1])
    advice = ", or give each grid a header `rows columns`" if full and not shape else ""
    raise interruption(titles[0], advice)


def interruption(title: Line, advice: str = "") -> InputError:
    text = quoted(" ".join(title.cells()))
    return title.error(f"{text} stands in the midst of a grid; remove it{advice}")


def _pieces(lines: Lines, start: int) -> tuple[list[Line], list[list[Line]]]:
    """The text ahead, and the rows that it parts."""
    titles: list[Line] = []
    pieces: list[list[Line]] = [[]]
    width = 0
    for distance in range(start, _LOOK_AHEAD):
        line = lines.peek(distance)
        if line is None or line.role is Role.COMMENT or line.holds_puzzle:
            break
        if line.role is Role.TEXT:
            titles.append(line)
            pieces.append([])
        elif line.role is Role.ROW or (line.role is Role.DASHES and line.count == width > 1):
            pieces[-1].append(line)
            width = line.count
        elif line.role is Role.EMPTY and line.delimiter:
            pieces[-1].append(line)
        elif line.role is Role.EMPTY and titles and any(row.count for row in pieces[-1]):
            break
    return titles, [pieces[0], *map(_first_paragraph, pieces[1:])]


def _first_paragraph(piece: list[Line]) -> list[Line]:
    """Without the next grid of a spreadsheet, which may follow after an empty row."""
    filled = [index for index, row in enumerate(piece) if row.count]
    if not filled or len(filled) < len(cells_of(piece[0])):
        return piece
    end = next((index for index in filled if index + 1 not in filled), len(piece))
    return piece[: end + 2]
