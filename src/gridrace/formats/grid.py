"""Grids with a row to a line: plain, packed or drawn, with the inequalities that go with them."""

from typing import NamedTuple

import numpy as np

from gridrace.errors import InputError
from gridrace.formats.detection import build
from gridrace.formats.frames import drawn_box
from gridrace.formats.hints import Box, Hints
from gridrace.formats.inequalities import (
    Inequality,
    coordinates,
    drawn_signs,
    listed_rows,
    take_named,
)
from gridrace.formats.layout import MAX_SIDE, Layout, Row
from gridrace.formats.lines import Lines
from gridrace.formats.rows import Line, Role
from gridrace.formats.symbols import numbers
from gridrace.kinds import KINDS, Futoshiki, Grid, Hitori, Puzzle, Sudoku


class Table(NamedTuple):
    """A grid as it is written, before its kind is known."""

    rows: list[Line]
    packed: bool
    box: Box | None
    inequalities: list[Inequality]
    oblong: bool
    """Its header or its frame shows that it is meant not to be square."""
    in_equal_parts: bool

    def numbers(self) -> Grid:
        shape = len(self.rows), self.rows[0].width(self.packed)
        bodies = " ".join(row.body for row in self.rows)
        if not self.packed and all(row.numeric for row in self.rows):
            values = np.fromstring(bodies, np.int64, sep=" ")
            if values.max() < 2**31:
                return values.astype(np.int32).reshape(shape)
        cells = list("".join(bodies.split())) if self.packed else bodies.split()
        if set(map(str.upper, cells)) == {"X", "O"}:
            raise InputError("this is the X and O shading of an answer, not a puzzle")
        return numbers(cells, max(shape), self.blame).reshape(shape)

    def blame(self, cause: str, cell: int) -> InputError:
        row, column = divmod(cell, self.rows[0].width(self.packed))
        return self.rows[row].error(cause, column, self.packed)


def take_puzzle(lines: Lines, hints: Hints) -> Puzzle:
    table = take_table(lines, hints.kind)
    if table.inequalities:
        hints = Hints(Futoshiki.kind)
    elif table.box and hints.kind in (None, Sudoku.kind):
        hints = Hints(Sudoku.kind, table.box)
    elif table.oblong and not hints.kind:
        hints = Hints(Hitori.kind)
    minus_one = not table.packed and any("-1" in row.body for row in table.rows)
    grid = table.numbers()
    if (
        len(grid) == 1 < grid.size
        and not hints.kind
        and (table.packed or grid.max() > max(grid.size, 9))
    ):
        raise InputError(
            f"a lone line of {grid.size} cells is neither a grid nor a one-line Sudoku"
        )
    puzzle = build(grid, hints, table.blame, minus_one)
    if table.in_equal_parts and isinstance(puzzle, Hitori):
        raise InputError(
            "empty lines leave it ambiguous whether this is one square Hitori or several;"
            " remove them, or give each grid a header `rows columns`"
        )
    return Futoshiki(puzzle.grid, table.inequalities) if table.inequalities else puzzle


def take_table(lines: Lines, kind: str | None) -> Table:
    """Takes all the lines of the next grid, also when it then proves malformed."""
    layout = Layout(lines, kind)
    if not layout.is_grid:
        raise lines.take()[0].error("this is neither a row of a grid nor a one-line Sudoku")
    _require_within_limits(layout, lines, kind)
    height = layout.height()
    rows = layout.rows(0, height)
    listed = []
    if height == layout.width and kind != Hitori.kind and not rows[0].line.barred:
        listed = [] if layout.packed else listed_rows(layout, height, kind == Futoshiki.kind)
    surplus = [] if listed else layout.rows(height, height + layout.surplus(height))
    last = [*rows, *listed, *surplus][-1].line if rows else layout.header
    taken = _take_through(lines, last)
    named = take_named(lines)
    _require_shape(layout, rows, surplus)
    end = listed[0].distance if listed else len(taken)
    picture = [line for line in taken[:end] if line is not layout.header]
    inequalities = drawn_signs(picture, layout.packed)
    inequalities += [coordinates(line, height) for line in [row.line for row in listed] + named]
    square = height == layout.width
    return Table(
        [row.line for row in rows],
        layout.packed,
        drawn_box(picture, layout.packed) if square and height <= Sudoku.max_side else None,
        inequalities,
        oblong=not square and bool(layout.shape or (height == 1 and rows[0].line.barred)),
        in_equal_parts=layout.in_equal_parts,
    )


def _take_through(lines: Lines, last: Line | None) -> list[Line]:
    taken = lines.take_through(last) if last else lines.take()
    while (line := lines.peek()) and line.role is Role.SIGNS:
        taken += lines.take()
    if line and line.role is Role.RULE:
        lines.take()
    return taken


def _require_within_limits(layout: Layout, lines: Lines, kind: str | None) -> None:
    limit = KINDS[kind].max_side if kind else MAX_SIDE
    if layout.shape and not 1 <= min(layout.shape) <= max(layout.shape) <= limit:
        cause = "the header says {}x{}, but".format(*layout.shape)
    elif layout.width > MAX_SIDE or (
        not layout.shape and layout.run(0, layout.height()) > MAX_SIDE
    ):
        cause = "the grid is too large:"
    else:
        return
    first = layout.header or layout.rows(0, 1)[0].line
    _take_through(lines, layout.rows(0, 1)[0].line if layout.row(0) else first)
    while (line := lines.peek()) and line.role is Role.ROW:
        lines.take()
    raise first.error(f"{cause} a {kind or 'grid'} has from 1 to {limit} cells a side")


def _require_shape(layout: Layout, rows: list[Row], surplus: list[Row]) -> None:
    for line, _, _ in rows + surplus:
        width = line.width(layout.packed)
        if width != layout.width:
            others = "the header says" if layout.shape else "the others have"
            cause = f"this row has {width} cells, but {others} {layout.width}"
            raise line.error(cause, min(width, layout.width), layout.packed)
    if surplus:
        raise surplus[0].line.error(f"one row too many: the grid should have {len(rows)}")
    if layout.header and layout.shape and len(rows) != layout.shape[0]:
        raise layout.header.error(f"the header says {layout.shape[0]} rows, but {len(rows)} follow")
