import pytest

from gridrace.formats import parse_all
from gridrace.kinds import Hitori
from tests.formats.samples import HITORI, SUDOKU, entries, rows


@pytest.mark.parametrize("puzzle", [SUDOKU, HITORI])
@pytest.mark.parametrize(("between", "blank"), [(" ", "."), (",", ""), ("\t", ""), (";", "0")])
@pytest.mark.parametrize("row", [1, 2, -1])
@pytest.mark.parametrize("padding", [0, 1])
def test_a_title_inside_a_grid_costs_one_place(tmp_path, puzzle, between, blank, row, padding):
    whole = rows(puzzle, between, blank)
    empty = between * (puzzle.shape[1] - 1) + "\n"
    lines = whole.splitlines(keepends=True)
    lines.insert(row, "My notes" + empty + empty * padding)
    first, error, last = entries(tmp_path, empty.join([whole, "".join(lines), whole]))
    assert first == last == puzzle
    assert "'My notes' stands in the midst" in error.cause
    assert error.line == len(puzzle.grid) + 2 + row % len(puzzle.grid)


def test_oblong_boards_under_like_titles_are_several():
    board = Hitori([[1, 1, 2, 3], [2, 3, 4, 4]])
    assert list(parse_all(f"Board 1\n{rows(board)}Board 2\n{rows(board)}")) == [board, board]


def test_a_grid_cut_short_does_not_take_the_next_with_it(tmp_path):
    text = rows(SUDOKU.grid[:3]) + "Next\n" + rows(SUDOKU)
    error, whole = entries(tmp_path, text)
    assert "3x9" in error.cause
    assert whole == SUDOKU
