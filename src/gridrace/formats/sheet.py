"""Grids from spreadsheets, in which an empty field may be an empty cell or mere padding."""

from itertools import accumulate, dropwhile, takewhile
from math import isqrt

from gridrace.formats.detection import usual_box
from gridrace.formats.layout import stated_shape
from gridrace.formats.lines import Lines
from gridrace.formats.rows import Line, Role, are_neighbours, is_cell
from gridrace.formats.symbols import is_blank
from gridrace.kinds import Sudoku

Fields = list[str]

_LOOK_AHEAD = 2 * Sudoku.max_side + 4


def mark_empty_cells(lines: Lines, start: int, delimiter: str) -> None:
    """If the grid ahead has empty fields for cells, makes them dots. `start` skips a header."""
    run, table = _run(lines, start, delimiter)
    if not run or run[0].columns:
        return
    if any(map(_has_signs, run)):
        taken = lines.take_through(run[-1])
        lines.put_back([*taken[:start], *map(_lined_up, run, table)])
        return
    if not start and not any(map(any, table)):
        lines.take(max(len(run) - len(table[0]), 0))  # too far above any cell to be its rows
        return
    if not _has_empty_cells(table):
        return
    header = lines.peek() if start else None
    left = 0 if header else _margin(table)
    if left is None:
        lines.take_through(run[min(len(run), len(table[0])) - 1])
        raise run[0].error(
            "it is ambiguous which empty columns belong to the grid; put 0 in its cells"
        )
    table = [row[left:] for row in table]
    places = _places(table, stated_shape(header) if header else None, run[0])
    if len(places) > 1:
        lines.take_through(run[max(top + height for top, height, _ in places) - 1])
        raise run[0].error(
            "it is ambiguous which empty rows belong to the grid; put 0 in its cells"
        )
    for top, height, width in places:
        for line in run[top : top + height]:
            fill(line, width, left)
        for line in run[:top] + run[top + height : top + height + 1]:
            if line.role is Role.EMPTY:
                line.text = ""  # it parts two grids, and is no row of either


def cells_of(line: Line) -> Fields:
    """The cells of a row taken alone, with those that are empty fields."""
    return _fields(line, line.delimiter) if line.delimiter else line.cells(line.is_packed)


def _run(lines: Lines, start: int, delimiter: str) -> tuple[list[Line], list[Fields]]:
    """The rows with this delimiter. Gaps are passed only to complete a square."""
    first = lines.peek(start)
    assert first
    width = len(_fields(first, delimiter))
    run: list[Line] = []
    table = []
    unbroken = _LOOK_AHEAD
    for distance in range(start, start + min(3 * width + 4, _LOOK_AHEAD)):
        line = lines.peek(distance)
        fields = _fields(line, delimiter) if line else []
        if line and _is_row(line, fields):
            run.append(line)
            table.append(fields)
        elif line and line.role in (Role.EMPTY, Role.COMMENT) and 0 < len(run) < width - 1:
            unbroken = min(unbroken, len(run))
        else:
            break
    end = unbroken if len(run) > width else len(run)
    return run[:end], table[:end]


def _is_row(line: Line, fields: Fields) -> bool:
    filled = {field for field in fields if field}
    odd = sum(not is_cell(field) and field not in "<>^" for field in filled)
    return len(fields) > 1 and line.role is not Role.COMMENT and odd <= (len(filled) > 1)


def _fields(line: Line, delimiter: str) -> Fields:
    return [field.strip(" \t\"'[]()") for field in line.text.split(delimiter)]


def _extent(row: Fields) -> tuple[int, int]:
    filled = [index for index, field in enumerate(row) if field]
    return (filled[0], filled[-1] + 1) if filled else (0, 0)


def _has_empty_cells(table: list[Fields]) -> bool:
    width = max(map(len, table))
    rows = list(dropwhile(lambda row: not any(row), table))[:width]
    if _has_spacers(rows):
        return False
    if any("" in row[slice(*_extent(row))] for row in rows):
        return True
    cells = [field for row in rows for field in row if field]
    if any(map(is_blank, cells)):
        return False
    square = len(table) == width
    extents = [_extent(row) for row in (filter(any, rows) if square else takewhile(any, rows))]
    under_header = len(extents) > 1 and extents[0] in ((0, 1), (0, 2))
    if len({len(row) for row in rows[under_header:]}) == 1 < len(set(extents[under_header:])):
        return True
    return len(table) == width > 3 and len(cells) <= width


def _has_spacers(rows: list[Fields]) -> bool:
    """Whether empty columns set the boxes of a Sudoku apart."""
    used = max((_extent(row)[1] for row in rows), default=0)
    box = isqrt(used)
    between = (field for row in rows for field in row[box : used : box + 1])
    return box > 2 and used == box * box + box - 1 and not any(between)


def _margin(table: list[Fields]) -> int | None:
    """The empty columns to the left of a grid that does not start in the first; None if unclear."""
    width = max(map(len, table))
    extents = [_extent(row) for row in table if any(row)]
    empty, used = min(start for start, _ in extents), max(end for _, end in extents)
    largest = max((int(cell[:9]) for row in table for cell in row if cell.isdecimal()), default=0)
    if not empty or isqrt(width) ** 2 == width:
        return 0
    side = isqrt(width) ** 2
    lefts = range(max(used - side, 0), min(empty, width - side) + 1)
    if side >= max(largest, 9) and lefts and _tops(table, side):
        return lefts[0] if len(lefts) == 1 else None
    # Other sides are all about as common, so the margin could as well be a part of the grid.
    side = used - empty
    framed = not any(table[0]) and len(extents) == side >= max(largest, 4)
    return None if framed and len(table) == width and isqrt(used) ** 2 != used else 0


def _places(
    table: list[Fields], shape: tuple[int, int] | None, first: Line
) -> list[tuple[int, int, int]]:
    """Each top row, height and width that the grid may have."""
    if shape:
        return [(0, *shape)] if max(shape) <= _LOOK_AHEAD else []
    width = max(map(len, table))
    used = max(_extent(row)[1] for row in table[: width + 1])
    width = next((side for side in range(used, width) if _is_padded(table, side, width)), width)
    places = []
    shape = stated_shape(first) if _extent(table[0]) == (0, first.count) else None
    if shape and shape[0] != shape[1] and _has_gaps(table[shape[0] + 1 : shape[0] + 2]):
        shape = None  # these are two clues: more rows follow than they would announce
    if shape and shape[0] < len(table) and max(used, 3) <= shape[1] <= width:
        places.append((1, *shape))
        if any(table[shape[0]]):
            return places
    for side in sorted(range(max(used, 2), width + 1), key=lambda side: _oddness(side, width)):
        if tops := _tops(table, side):
            return places + [(top, side, side) for top in tops]
    rows = takewhile(lambda row: not are_neighbours([*filter(None, row)]), table[: 2 * width - 1])
    return places or [(0, len(list(rows)), width)]


def _is_padded(table: list[Fields], side: int, width: int) -> bool:
    """Whether a Sudoku of this side is all there is. With its padding it would be a Futoshiki."""
    if usual_box(width) or not usual_box(side) or len(table) <= side or any(table[side]):
        return False
    return not any(are_neighbours(row[:4]) and not any(row[4:]) for row in table[width:])


def _has_gaps(rows: list[Fields]) -> bool:
    return any("" in row[: _extent(row)[1]] for row in rows)


def _oddness(side: int, width: int) -> tuple[bool, ...]:
    return side < 9 or isqrt(side) ** 2 != side, side != width, usual_box(side) is None


def _tops(table: list[Fields], side: int) -> list[int]:
    """The rows at which a square of this side can start, with nothing left above or hanging on."""
    if any(table[0]) and (len(table) % side == 0 or len(table) > 2 * side):
        return [0]
    empty = sum(1 for _ in takewhile(lambda row: not any(row), table))
    starts = range(max(empty - side + 1, 0) if empty < len(table) else 0, empty + 1)
    return [
        top
        for top in starts
        if top + side == len(table) or (top + side < len(table) and not any(table[top + side]))
    ]


def fill(line: Line, width: int, left: int = 0) -> None:
    """Makes the line a row of this width, which starts after `left` fields."""
    delimiter = line.delimiter or ","
    fields = _fields(line, delimiter)[left:]
    fields = fields[: max(width, _extent(fields)[1])]
    texts = line.text.split(delimiter)
    ends = accumulate(len(text) + 1 for text in texts)
    starts = [end - 1 - len(text.lstrip()) for end, text in zip(ends, texts, strict=True)]
    line.columns = starts[left : left + len(fields)]
    line.body = " ".join("_".join(field.split()) or "." for field in fields)
    line.count, line.numeric, line.role = len(fields), False, Role.ROW


def _has_signs(line: Line) -> bool:
    return line.has_signs or (line.role is Role.SIGNS and line.count > 0)


def _lined_up(line: Line, fields: Fields) -> Line:
    """Signs have fields of their own, so their columns must show as they would on paper."""
    return Line(line.number, "".join(field.ljust(4) for field in fields))
