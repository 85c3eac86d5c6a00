"""The labels that sites and spreadsheets print above the columns and before the rows of a grid.

Bare numbers could as well be clues, so they count as labels only if the shape leaves no doubt.
"""

import re
from itertools import pairwise
from string import ascii_lowercase
from typing import NamedTuple, NoReturn

from gridrace.formats.interruptions import interruption
from gridrace.formats.lines import Lines
from gridrace.formats.rows import Line, Role, are_neighbours
from gridrace.formats.sheet import cells_of, fill
from gridrace.formats.symbols import is_blank
from gridrace.kinds import Hitori

Shape = tuple[int, int]

_FEWEST = 4
"""A shorter series turns up among clues too often."""
_MAX_LINES_BETWEEN_ROWS = 4
_ROW_LABEL = re.compile(
    r"(?i)(?P<before>[\s,;\"'|]*)(?P<label>(?:row ?|r)?(?P<name>\d{1,4}|[a-z])[:.)]?)[\"']?"
    r"(?: *[,;\t]|(?=[ |]))"
)


class Row(NamedTuple):
    line: Line
    bare: Line
    """The same with spaces in place of its label, so that errors and signs keep their column."""
    marked: bool = False
    """Its label does not look like a cell, or stands outside the frame."""


def remove_labels(lines: Lines, start: int, kind: str | None, shape: Shape | None) -> None:
    """Takes the labels off a grid whose first line is `start` ahead. `shape` is an answer's."""
    if not _remove_with_header(lines, start, kind, shape):
        _remove_from_rows(lines, start, kind, shape)


def _remove_with_header(lines: Lines, start: int, kind: str | None, shape: Shape | None) -> bool:
    """Whether the first line settles the matter."""
    first = lines.peek(start)
    assert first
    for names, corner in _headers(first):
        rows = _labelled_rows(lines, start + 1)
        if len(rows) >= _FEWEST and _fit(rows, len(names)) and not _is_padded(first, rows, names):
            if shape or not (corner and is_blank(corner) and _are_bare_numbers(names, rows)):
                _rewrite(lines, first, rows, len(names))
            elif len(rows) == len(names) and not start:
                _refuse(lines, first, rows, "first row and column are")
            return True
        rows = _plain_rows(lines, start + 1, len(names))
        in_frame = start and first.barred and names[0].isdigit()
        if rows and not corner and not in_frame:
            marked = not names[0].isdigit() or rows[0].line.barred > first.barred
            if marked or _are_labels(lines, first, rows, names, kind, shape):
                _rewrite(lines, first, rows, len(names))
                return True
    return False


def _remove_from_rows(lines: Lines, start: int, kind: str | None, shape: Shape | None) -> None:
    rows = _labelled_rows(lines, start)
    if len(rows) < _FEWEST:
        return
    side, marked = len(rows), all(row.marked for row in rows)
    if _fit(rows, side):
        names = [row.line.cells()[0] for row in rows]
        if marked or _are_labels(lines, None, rows, names, kind, shape):
            _rewrite(lines, None, rows, side)
    elif marked and not any(sign.isalpha() for row in rows for sign in row.bare.body):
        _rewrite(lines, None, rows, max(len(cells_of(row.bare)) for row in rows))


def _are_labels(
    lines: Lines,
    header: Line | None,
    rows: list[Row],
    names: list[str],
    kind: str | None,
    shape: Shape | None,
) -> bool:
    """Whether the numbers along one side of a square are labels. If that is open, it raises."""
    side = len(rows)
    table = [(cells_of(row.bare) + ["."] * side)[:side] for row in rows]
    if shape:
        return shape == (side, side) and all(map(all, table))
    if header and are_neighbours([*filter(None, table[-1])]):
        return False  # the first row of a 4x4 Futoshiki, with one inequality under the last
    if not header:
        table = [list(column) for column in zip(*table, strict=True)]
    sparse = kind != Hitori.kind and any(is_blank(cell) for line in table[:-1] for cell in line)
    if not any(table[-1]):
        # The far side may be a spreadsheet's padding, unless the numbers cannot be clues.
        if not sparse:
            return False
        sparse = any(cell == name for line in table for cell, name in zip(line, names, strict=True))
    if not sparse:
        _refuse(lines, header, rows, "first row is" if header else "first column is")
    return True


def _refuse(lines: Lines, header: Line | None, rows: list[Row], what: str) -> NoReturn:
    _take_grid(lines, rows)
    raise (header or rows[0].line).error(
        f"it is ambiguous whether the {what} labels or clues;"
        " remove the labels, or give the grid a header `rows columns`"
    )


def _rewrite(lines: Lines, header: Line | None, rows: list[Row], width: int) -> None:
    taken = _take_grid(lines, rows)
    if header:
        taken = taken[taken.index(header) + 1 :]
        distance, below = _next_row(lines, 0)
        if below and below.cells() == header.cells() and not _next_row(lines, distance + 1)[1]:
            taken += lines.take(distance + 1)[:-1]  # the labels once more, at the foot
    bare = {row.line: row.bare for row in rows}
    for line in bare.values():
        if line.delimiter:
            fill(line, width)
    lines.put_back([bare.get(line, line) for line in taken if line in bare or line.count])


def _take_grid(lines: Lines, rows: list[Row]) -> list[Line]:
    taken = lines.take_through(rows[-1].line)
    if (below := lines.peek()) and below.role is Role.EMPTY:
        below.text = ""  # it parts two grids, and is no row of either
    return taken


def _headers(line: Line) -> list[tuple[list[str], str]]:
    """Each way to read a line as column labels, with what then stands in the corner."""
    words = re.sub(r"(?i)\bc(?:ol(?:umn)? ?)?(?=\d)", "c", line.body.lower()).split()
    readings = [(words, ""), (words[1:], "".join(words[:1])), (list("".join(words)), "")]
    return [
        (names, corner)
        for names, corner in readings[: 2 if len(words) == len(readings[2][0]) else 3]
        if len(names) >= _FEWEST and _is_series([re.sub(r"^c(?=\d)", "", name) for name in names])
    ]


def _is_series(names: list[str]) -> bool:
    if names[0] in ("0", "1"):
        return names == [str(int(names[0]) + step) for step in range(len(names))]
    # Sudoku solvers often call the ninth row J, since I looks like 1.
    alphabets = ascii_lowercase, ascii_lowercase.replace("i", "")
    return any(names == list(alphabet[: len(names)]) for alphabet in alphabets)


def _labelled_rows(lines: Lines, start: int) -> list[Row]:
    """The rows ahead, if their first cells make a series that no further row breaks."""
    rows: list[Row] = []
    names: list[str] = []
    title = None
    while len(rows) <= Hitori.max_side:
        whole = bool(rows) and len(rows) >= len(cells_of(rows[0].bare))
        start, line = _next_row(lines, start, past_gaps=not whole)
        if line is None:
            break
        found = _next_label(line, names)
        if not found and rows and line.role is Role.TEXT:
            distance, below = _next_row(lines, start + 1, past_gaps=True)
            if below and _next_label(below, names):
                title, start = title or line, distance
                continue
        if not found:
            alike = rows and len(cells_of(line)) == len(cells_of(rows[-1].line))
            if alike and line.role is Role.ROW and not _headers(line):
                return []
            break
        rest = line.text[found.end() :]
        walled, inside = rest.lstrip().startswith("|"), "|" in found["before"]
        if (inside and not walled) or (line.delimiter and line.has_signs):
            return []
        names.append(found["name"].lower())
        outside = walled and not inside and rest.rstrip().endswith("|")
        bare = Line(line.number, " " * found.end() + rest)
        rows.append(Row(line, bare, outside or not found["label"].isdigit()))
        start += 1
    if title and len(rows) >= _FEWEST:
        _take_grid(lines, rows)
        raise interruption(title)
    return rows


def _next_label(line: Line, names: list[str]) -> re.Match[str] | None:
    found = _ROW_LABEL.match(line.text)
    return found if found and _is_series([*names, found["name"].lower()]) else None


def _plain_rows(lines: Lines, start: int, side: int) -> list[Row]:
    """The rows ahead, if they make a square of this side with nothing hanging on."""
    rows: list[Row] = []
    while len(rows) < side:
        start, line = _next_row(lines, start, past_gaps=True, empty_rows=True)
        if line is None or line.role is Role.TEXT or (line.delimiter and line.has_signs):
            return []
        rows.append(Row(line, line))
        start += 1
    steps = [below.line.number - above.line.number for above, below in pairwise(rows)]
    if steps[-1] > steps[0]:
        return []  # the last is the first of another grid
    _, below = _next_row(lines, start)
    hangs_on = below and below.role is not Role.TEXT and _fit([Row(below, below)], side)
    return rows if _fit(rows, side) and not hangs_on else []


def _next_row(
    lines: Lines, start: int, past_gaps: bool = False, empty_rows: bool = False
) -> tuple[int, Line | None]:
    """The next line with cells or text, and how far ahead it is."""
    for distance in range(start, start + _MAX_LINES_BETWEEN_ROWS):
        line = lines.peek(distance)
        if line is None or line.role is Role.COMMENT:
            break
        if line.role is Role.EMPTY:
            if empty_rows and line.delimiter:
                return distance, line
            if not past_gaps:
                break
        elif line.role in (Role.ROW, Role.TEXT) or (
            line.role is Role.DASHES and "--" not in line.text
        ):
            return distance, line
    return start, None


def _fit(rows: list[Row], width: int) -> bool:
    """Whether most rows have this many cells. A ragged one is left for its own error."""
    table = [cells_of(row.bare) for row in rows]
    fitting = sum(len(cells) >= width for cells in table)
    longer = sum(any(cells[width:]) for cells in table)
    return len(rows) - fitting + longer <= (len(rows) > 1 and not rows[0].bare.delimiter)


def _is_padded(header: Line, rows: list[Row], names: list[str]) -> bool:
    """Whether the supposed row labels stand under the first column label, and so are clues."""
    return (
        header.delimiter is not None
        and not any(row.marked or any(cells_of(row.bare)[len(names) - 1 :]) for row in rows)
        and cells_of(header)[0].lower() == names[0]
    )


def _are_bare_numbers(names: list[str], rows: list[Row]) -> bool:
    return names[0].isdigit() and not any(row.marked for row in rows)
