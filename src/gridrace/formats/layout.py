"""Where a grid starts and ends among the lines ahead: its header, its rows, and what trails it."""

import re
from collections.abc import Iterator
from itertools import count, takewhile
from typing import NamedTuple

from gridrace.formats.hints import Hints, with_note
from gridrace.formats.lines import Lines
from gridrace.formats.rows import Line, Role, are_neighbours, in_groups, is_cell
from gridrace.formats.symbols import is_blank
from gridrace.kinds import Hitori, Sudoku

MAX_SIDE = Hitori.max_side
_MAX_LINES_BETWEEN_ROWS = 100


class Row(NamedTuple):
    line: Line
    distance: int
    """How far ahead of the cursor its line is."""
    gap: int
    """The empty lines and comments just above it."""


def stated_shape(line: Line) -> tuple[int, int] | None:
    """The rows and columns that this line would announce, were it a header."""
    if line.barred or line.count > 3 or line.has_signs:
        return None
    words = line.body.lower().split()
    if "x" in line.body.lower():
        size = re.fullmatch(r"([0-9]{1,3})x([0-9]{1,3})", "".join(words))
        words = list(size.groups()) if size else []
    if not 1 <= len(words) <= 2 or not all(word.isascii() and word.isdigit() for word in words):
        return None
    return int(words[0][:18]), int(words[-1][:18])


class Layout:
    """Looks ahead only as far as it must, so that a file of many grids streams."""

    def __init__(self, lines: Lines, kind: str | None) -> None:
        self._lines = lines
        self._kind = kind
        self._rows: list[Row] = []
        self._more = self._rows_ahead()
        self.shape = self._header()
        """What the header says, if there is one."""
        self.header = self._rows.pop(0).line if self.shape else None
        self.packed = self._is_packed()
        self.width = self.shape[1] if self.shape else self._usual_width()
        self.in_equal_parts = False
        """Its rows could as well be several grids of one size."""

    @property
    def is_grid(self) -> bool:
        return bool(self.header or self.row(0))

    def row(self, index: int) -> Row | None:
        while len(self._rows) <= index:
            if (row := next(self._more, None)) is None:
                return None
            self._rows.append(row)
        return self._rows[index]

    def rows(self, start: int, stop: int) -> list[Row]:
        self.row(max(stop - 1, 0))
        return self._rows[start:stop]

    def run(self, start: int, limit: int) -> int:
        """How many rows from this one on follow each other with no gap and no new header."""
        for length in range(limit):
            if length and self._ends_paragraph(start + length):
                return length
            row = self.row(start + length)
            if row is None or (length and (row.gap or self.starts_grid(start + length))):
                return length
        return limit

    def starts_grid(self, index: int) -> bool:
        """Whether this row is a header that the next one bears out."""
        line = self._rows[index].line
        shape = stated_shape(line)
        if not shape or line.width(self.packed) == self.width:
            return False
        below = self.row(index + 1)
        return below is not None and shape[1] in (below.line.count, below.line.width(packed=True))

    def height(self) -> int:
        """How many rows belong to the grid."""
        if self.shape:
            return self._height_under_header(min(self.shape[0], MAX_SIDE))
        first, joined = self.run(0, self.width), self._height_across_gaps()
        if self._kind not in (None, Hitori.kind) or (not self._kind and self._is_sparse(joined)):
            return joined
        if first == 1 < joined:
            return self._height_double_spaced()
        if first < joined == self.width:
            starts = [index for index, row in enumerate(self._rows[:joined]) if index and row.gap]
            self.in_equal_parts = starts == [*range(first, joined, first)] and joined % first == 0
            return joined
        return self.run(0, MAX_SIDE + 1)

    def surplus(self, height: int) -> int:
        """How many rows hang on below the grid without making up another."""
        below = None if height and self._ends_paragraph(height) else self.row(height)
        if below is None or below.gap or self.starts_grid(height):
            return 0
        if self.shape and stated_shape(below.line) and self.width <= 2:
            return 0
        extra = self.run(height, MAX_SIDE if self.shape else height)
        return extra if self.shape or extra < height else 0

    def _ends_paragraph(self, height: int) -> bool:
        """Whether an empty line follows these rows. Asking so spares a wait for the next grid."""
        below = self._lines.peek(self._rows[height - 1].distance + 1)
        return below is None or below.role is Role.EMPTY

    def _rows_ahead(self) -> Iterator[Row]:
        gap = since_row = 0
        previous = Role.EMPTY
        framed = in_sheet = False
        for distance in count():
            line = self._lines.peek(distance)
            if line is None or since_row > _MAX_LINES_BETWEEN_ROWS:
                return
            role = self._role(line, distance)
            if role is Role.ROW:
                if in_sheet and not line.columns and not are_neighbours(line.cells()):
                    return
                yield Row(line, distance, gap)
                gap = since_row = 0
                framed, in_sheet = line.barred, bool(line.columns)
            elif role is Role.TEXT or (framed and role is Role.RULE and since_row and gap):
                return  # a title, or the top of the next frame
            elif framed and role is previous is Role.RULE:
                return
            else:
                since_row += 1
                gap += role in (Role.EMPTY, Role.COMMENT)
            previous = role

    def _role(self, line: Line, distance: int) -> Role:
        if line.role is Role.DASHES:
            line.role = Role.ROW if self._is_blank_row(line, distance) else Role.RULE
        if line.role is Role.COMMENT and with_note(Hints(), line.text).kind:
            return Role.TEXT
        if line.role in (Role.ROW, Role.TEXT) and line.holds_puzzle:
            return Role.TEXT
        if line.role is Role.TEXT and distance and self._is_spoilt_row(line, distance):
            return Role.ROW
        if line.role is Role.TEXT and len(self._rows) > 1 and self._precedes_inequality(distance):
            amid = are_neighbours(self._rows[-1].line.cells()) and self._rows[0].line.count != 4
            return Role.ROW if amid else Role.COMMENT
        return line.role

    def _precedes_inequality(self, distance: int) -> bool:
        """Then a text is their heading, or a bad one of them, and not the title of a new grid."""
        below = self._lines.peek(distance + 1)
        return below is not None and are_neighbours(below.cells())

    def _is_spoilt_row(self, line: Line, distance: int) -> bool:
        """Text in the midst of a grid that is not yet square is a bad row, not the next title."""
        if not self._rows or self._rows[-1].distance != distance - 1:
            return False
        above = self._rows[-1].line
        if line.count == above.count > 2:
            return len(self._rows) < above.count
        if line.count == above.count == 1:
            return len(self._rows) < above.width(True) == line.width(True)
        below = (self._lines.peek(distance + step) for step in range(1, above.count + 1))
        alike = takewhile(lambda row: row and row.numeric and row.count == above.count, below)
        return above.count > 2 and len(self._rows) + 1 + len(list(alike)) == above.count

    def _is_blank_row(self, line: Line, distance: int) -> bool:
        ahead = (self._lines.peek(distance + step) for step in range(1, Sudoku.max_side))
        parts = takewhile(lambda part: part and part.role not in (Role.EMPTY, Role.TEXT), ahead)
        around = [row.line for row in self._rows[-Sudoku.max_side :]] + [*filter(None, parts)]
        rows = [row for row in around if row.role is Role.ROW and not stated_shape(row)]
        if not rows:
            return len(around) >= 3 and line.width(packed=line.count == 1) <= Sudoku.max_side
        tokens = rows[-1].cells()
        packed = len(tokens) == 1 or in_groups(tokens)
        if line.width(packed) != rows[-1].width(packed) or line.barred != rows[-1].barred:
            return False
        blanks = {cell for row in rows for cell in row.cells(packed) if is_blank(cell)}
        return line.cells(packed)[0] in blanks if blanks else len(line.cells()[0]) == 1

    def _header(self) -> tuple[int, int] | None:
        first = self.row(0)
        shape = stated_shape(first.line) if first else None
        if first is None or shape is None:
            return None
        second = self.row(1)
        if second is None:
            return shape
        if "x" in first.line.body.lower():
            return shape if first.line.width(True) != second.line.width(True) else None
        if first.line.count == 1 and len(first.line.body.strip()) > 2:
            below = second.line.cells()
            if len(below) == 1 or in_groups(below):
                return None
        if first.line.count != second.line.count or second.line.width(packed=True) == shape[1] > 2:
            return shape
        # It is as wide as the rows below, so it is a header only if it describes them exactly.
        rows = self.rows(1, min(shape[0], MAX_SIDE) + 2)
        height = 1 + sum(1 for _ in takewhile(lambda row: not row.gap, rows[1:]))
        if first.line.count == 1 and second.line.width(packed=True) > 3:
            return shape
        return shape if shape == (height, second.line.count) else None

    def _is_packed(self) -> bool:
        rows = [row.line for row in self.rows(0, 3)]
        if not rows or (
            self._kind == Hitori.kind and rows[0].text.lstrip()[:2] in ("| ", "|#", "|(")
        ):
            return False
        width = self.shape[1] if self.shape else None
        votes = [
            row.count != width and (_looks_packed(row.cells()) or row.count == 1 < (width or 0))
            for row in rows
        ]
        return 2 * sum(votes) > len(votes)

    def _usual_width(self) -> int:
        widths = [row.line.width(self.packed) for row in self.rows(0, 3) if not row.gap]
        if len(widths) == 3 and widths[1] == widths[2]:
            return widths[1]
        return self._rows[0].line.width(self.packed) if self._rows else 0

    def _fits(self, index: int) -> bool:
        row = self.row(index)
        return row is not None and row.line.width(self.packed) == self.width

    def _height_under_header(self, height: int) -> int:
        for index in range(height):
            row = self.row(index)
            if row is None or self.starts_grid(index):
                return index
            if index and row.gap and not (self._fits(index) or self._fits(index + 1)):
                return index
        return height

    def _height_across_gaps(self) -> int:
        """Empty lines may part the bands of a square grid."""
        side = min(self.width, MAX_SIDE)
        height = self.run(0, side)
        while height < side and self.row(height) and not self.starts_grid(height):
            more = self.run(height, side - height + 1)
            if not (self._fits(height) or self._fits(height + 1)):
                break
            if height + more > side and self._fits(side):
                break
            height = min(height + more, side)
        return height

    def _height_double_spaced(self) -> int:
        spacing = self._rows[1].gap
        if (third := self.row(2)) and not third.gap:
            return self._height_across_gaps()
        spaced = takewhile(
            lambda index: self._fits(index) and self._rows[index].gap == spacing,
            range(1, MAX_SIDE + 1),
        )
        return 1 + len(list(spaced))

    def _is_sparse(self, height: int) -> bool:
        """Empty cells or signs mark the kinds that are square."""
        rows = [row.line for row in self._rows[: min(height, Sudoku.max_side)]]
        cells = set().union(*(row.cells(self.packed) for row in rows))
        return any(row.has_signs for row in rows) or any(map(is_blank, cells))


def _looks_packed(tokens: list[str]) -> bool:
    return in_groups(tokens) or (len(tokens) == 1 and (len(tokens[0]) > 2 or not is_cell(*tokens)))
