"""Futoshiki inequalities: drawn between the cells, or listed as coordinates under the grid."""

import re
from itertools import pairwise

from gridrace.errors import InputError
from gridrace.formats.layout import Layout, Row, stated_shape
from gridrace.formats.lines import Lines
from gridrace.formats.rows import Line, Role, are_neighbours
from gridrace.formats.symbols import is_blank, quoted

Inequality = tuple[int, ...]
"""Row and column of the greater cell, then of the smaller, from 1."""

_ROWS_AT_A_TIME = 16


def drawn_signs(lines: list[Line], packed: bool) -> list[Inequality]:
    signs = []
    rows = [line for line in lines if line.role is Role.ROW]
    above = 0
    for line in lines:
        if line.role is Role.ROW:
            above += 1
            if line.has_signs:
                signs += _in_row(line, above, packed)
        elif line.role is Role.SIGNS and line.has_signs and above:
            column = line.text.replace(">", "<").index("<") + 1
            cause = "between two rows the signs are ^ and v"
            raise InputError(cause, line=line.number, column=column)
        elif line.role is Role.SIGNS and line.count:
            if not 0 < above < len(rows):
                raise line.error("this sign is off the board: it does not stand between two rows")
            signs += _between_rows(line, rows[above - 1], above, packed)
    return signs


def take_named(lines: Lines) -> list[Line]:
    """Lines such as `r1c1 > r3c4`, which `draw` adds for signs that it has no place for."""
    named = []
    while (line := lines.peek()) and ">" in line.text:
        if not re.fullmatch(r"\s*r\d+c\d+ > r\d+c\d+\s*", line.text, re.IGNORECASE):
            break
        line.body = re.sub(r"\D", " ", line.text)
        named += lines.take()
    return named


def listed_rows(layout: Layout, height: int, certain: bool) -> list[Row]:
    """The rows of `a b c d` under a square grid. `certain`: it is known to be a Futoshiki."""
    rows: list[Row] = []
    while paragraph := _paragraph(layout, height + len(rows)):
        if not _are_coordinates(paragraph, layout, height, certain or bool(rows)):
            break
        rows += paragraph
    return rows


def coordinates(line: Line, side: int) -> Inequality:
    cells = line.cells()
    if len(cells) != 4:
        cause = f"an inequality is four numbers a b c d, but this line has {len(cells)}"
        raise line.error(cause, min(len(cells), 4))
    places = [cell.removesuffix(".0") for cell in cells]
    for index, place in enumerate(places):
        if not (place.isdecimal() and len(place) < 9 and 1 <= int(place) <= side):
            cause = f"the inequality is off the board: {quoted(place)} is not from 1 to {side}"
            raise line.error(cause, index)
    inequality = tuple(map(int, places))
    if inequality[:2] == inequality[2:]:
        raise line.error("the inequality compares a cell with itself")
    return inequality[2:] + inequality[:2] if "<" in line.text else inequality


def _in_row(line: Line, row: int, packed: bool) -> list[Inequality]:
    starts = [start for start, _ in line.spans(packed)]
    signs: list[Inequality] = []
    for sign in re.finditer("[<>]", line.text[: len(line.body)]):
        column = sum(start < sign.start() for start in starts)
        if not 0 < column < len(starts):
            cause = "this sign is off the board: it does not stand between two cells"
            raise InputError(cause, line=line.number, column=sign.end())
        left, right = (row, column), (row, column + 1)
        signs.append(left + right if sign[0] == ">" else right + left)
    return signs


def _between_rows(line: Line, above: Line, row: int, packed: bool) -> list[Inequality]:
    spans = [(_shown(above, start), _shown(above, end - 1)) for start, end in above.spans(packed)]
    pitch = min((right[1] - left[1] for left, right in pairwise(spans)), default=1)
    signs: list[Inequality] = []
    for index, (start, _) in enumerate(line.spans(packed=True)):
        place = _shown(line, start)
        distances = [max(first - place, place - last, 0) for first, last in spans]
        nearest = min(distances)
        if distances.count(nearest) > 1 or 2 * nearest >= pitch:
            raise line.error("this sign does not stand under a cell", index, packed=True)
        column = distances.index(nearest) + 1
        upper, lower = (row, column), (row + 1, column)
        signs.append(lower + upper if line.body[start] == "^" else upper + lower)
    return signs


def _shown(line: Line, index: int) -> int:
    """Where a character appears on screen."""
    return len(line.text[:index].expandtabs())


def _paragraph(layout: Layout, start: int) -> list[Row]:
    if layout.row(start) is None or layout.starts_grid(start):
        return []
    return layout.rows(start, start + layout.run(start, _ROWS_AT_A_TIME))


def _are_coordinates(paragraph: list[Row], layout: Layout, height: int, certain: bool) -> bool:
    """Tells a list of inequalities from a next grid that is four cells wide."""
    lines = [row.line.cells() for row in paragraph]
    fours = [cells for cells in lines if len(cells) == 4]
    touching = not paragraph[0].gap
    if not touching and stated_shape(paragraph[0].line):
        return False
    if 2 * len(fours) < len(lines):
        return certain and touching and len(lines[0]) != layout.width
    grid = {cell for row in layout.rows(0, height) for cell in row.line.cells()}
    blanks = [cell for cells in fours for cell in cells if is_blank(cell)]
    if not certain and not any(map(is_blank, grid)):
        return touching and layout.width != 4 and all(map(are_neighbours, fours))
    if touching and (layout.width != 4 or (layout.shape and "-1" in grid)):
        return True
    if len(blanks) > 1 or set(blanks) - {"0"}:
        return "-1" in grid and set(blanks) == {"0"}
    could_be_grid = len(paragraph) == 4 and not certain and "-1" not in grid
    return not could_be_grid or 2 * sum(map(are_neighbours, fours)) > len(fours)
