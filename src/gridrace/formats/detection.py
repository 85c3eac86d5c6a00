"""Which kind a grid of numbers is. Where two kinds are plausible, the reader has to be told."""

from math import isqrt

import numpy as np

from gridrace.errors import InputError
from gridrace.formats.hints import Box, Hints
from gridrace.formats.symbols import Blame
from gridrace.kinds import KINDS, Futoshiki, Grid, Hitori, Puzzle, Sudoku
from gridrace.kinds.hitori import LARGEST_NUMBER
from gridrace.kinds.sudoku import default_box


def declaration(puzzle: Puzzle) -> str:
    if isinstance(puzzle, Sudoku):
        return "# sudoku, {}x{} boxes\n".format(*puzzle.box)
    return f"# {puzzle.kind}\n"


def declaration_if_needed(puzzle: Puzzle, grid: Grid, minus_one: bool = False) -> str:
    """The comment without which these bare numbers would not be read as this kind of puzzle."""
    evident = plausible_kinds(grid, minus_one) == [puzzle.kind]
    if isinstance(puzzle, Sudoku):
        evident &= puzzle.box == usual_box(puzzle.size)
    return "" if evident else declaration(puzzle)


def usual_box(side: int) -> Box | None:
    return default_box(side) if any(side % n == 0 for n in range(2, isqrt(side) + 1)) else None


def build(grid: Grid, hints: Hints, blame: Blame, minus_one: bool = False) -> Puzzle:
    kind = hints.kind or _detect(grid, hints, minus_one)
    rows, columns = grid.shape
    largest = LARGEST_NUMBER if kind == Hitori.kind else rows
    if (rows == columns or kind == Hitori.kind) and grid.max() > largest:
        cell = int((grid > largest).argmax())
        cause = f"{grid.flat[cell]} is out of range: this {kind} has numbers from 1 to {largest}"
        raise blame(cause, cell)
    return Sudoku(grid, hints.box) if kind == Sudoku.kind else KINDS[kind](grid)


def plausible_kinds(grid: Grid, minus_one: bool = False) -> list[str]:
    """`minus_one` says that empty cells were written as -1, the way of Futoshiki files."""
    side, columns = grid.shape
    empty = grid.size - int(np.count_nonzero(grid))
    if side != columns:
        return [] if empty else [Hitori.kind]
    if not empty:
        return _kinds_of_full(grid) if side <= Sudoku.max_side else [Hitori.kind]
    latin, typos = [Futoshiki.kind], 0
    if usual_box(side):
        typos = max(2, side // 2)
        latin = [Sudoku.kind, Futoshiki.kind] if minus_one else [Sudoku.kind]
    if 3 * empty < grid.size and _repeats(grid) + _repeats(grid.T) > typos:
        return [Hitori.kind, *latin]
    return latin


def _kinds_of_full(grid: Grid) -> list[str]:
    side = len(grid)
    repeats = max(_repeats(grid), _repeats(grid.T))
    if box := usual_box(side):
        height, width = box
        boxes = grid.reshape(width, height, height, width).swapaxes(1, 2).reshape(grid.shape)
        typos = max(repeats, _repeats(boxes), int((grid > side).sum()))
        if typos <= side // 3:
            return [Hitori.kind, Sudoku.kind] if typos and side < 6 else [Sudoku.kind]
    if repeats or grid.max() > side:
        return [Hitori.kind]
    return [Hitori.kind, *([Sudoku.kind] if box else []), Futoshiki.kind]


def _repeats(grid: Grid) -> int:
    """How many numbers would have to go for none to be twice in a row."""
    ordered = np.sort(grid)
    return int(np.count_nonzero((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] != 0)))


def _detect(grid: Grid, hints: Hints, minus_one: bool) -> str:
    kinds = plausible_kinds(grid, minus_one)
    if len(kinds) == 1:
        return kinds[0]
    if hints.box and Sudoku.kind in kinds:
        return Sudoku.kind
    if hints.mentioned in (kinds or [Hitori.kind]):
        return str(hints.mentioned)
    if not kinds:
        raise InputError(
            "the grid has empty cells but is {}x{}, not square; look for a missing or extra row"
            " or column, or if it is a Hitori, say --kind hitori".format(*grid.shape)
        )
    if Hitori.kind not in kinds:
        why = "-1 for its empty cells but no inequalities"
    elif grid.all():
        why = "no empty cell and hardly a repeated number"
    else:
        why = "few empty cells and repeated numbers"
    flags = " or ".join(f"--kind {kind}" for kind in kinds)
    raise InputError(f"the kind is ambiguous, as the grid has {why}; say {flags}")
