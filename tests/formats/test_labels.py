import numpy as np
import pytest

from gridrace.formats import dumps, parse, parse_all, read_answer
from gridrace.kinds import Futoshiki, Hitori, Sudoku
from tests.formats.samples import (
    FUTOSHIKI,
    HITORI,
    SUDOKU,
    entries,
    full_sudoku,
    refusal,
    rows,
    sudoku,
)

LABELS = {
    "A": "ABCDEFGHIJKLMNOP",
    "J": "abcdefghjklmnopq",
    "1": range(1, 17),
    "0": range(16),
    "r": [f"r{number}" for number in range(1, 17)],
    "c": [f"C{number}" for number in range(1, 17)],
    ":": [f"Row {number}:" for number in range(1, 17)],
}
SEPARATORS = [(" ", "."), (" ", "-"), (",", ""), ("\t", ""), (";", "0")]


def labelled(puzzle, top, left, between=" ", blank="."):
    lines = rows(puzzle, between, blank).splitlines()
    if left != "-":
        lines = [f"{name}{between}{line}" for name, line in zip(LABELS[left], lines, strict=False)]
    if top != "-":
        names = map(str, LABELS[top][: puzzle.shape[1]])
        lines.insert(0, between * (left != "-") + between.join(names))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("puzzle", [SUDOKU, sudoku(2, 3), sudoku(4, 4), HITORI])
@pytest.mark.parametrize("sides", ["A1", "1A", "1J", "11", "00", "cr", "A-", "-A", "-:"])
@pytest.mark.parametrize(("between", "blank"), SEPARATORS)
def test_labels_are_no_cells(puzzle, sides, between, blank):
    text = labelled(puzzle, *sides, between, blank)
    assert parse(text) == puzzle
    gap = between * puzzle.shape[1] + "\n"
    assert list(parse_all(f"Monday\n{text}{gap}{text}")) == [puzzle, puzzle]


@pytest.mark.parametrize("sides", ["1-", "-1"])
@pytest.mark.parametrize(("between", "blank"), SEPARATORS)
def test_numbers_on_one_side_are_labels_only_where_they_cannot_be_clues(sides, between, blank):
    assert parse(labelled(SUDOKU, *sides, between, blank)) == SUDOKU
    text = labelled(HITORI, *sides, between, blank)
    assert "labels or clues" in refusal(text).cause
    shape = (6, 5) if sides == "1-" else (5, 6)
    assert parse("{} {}\n".format(*shape) + text).shape == shape


def test_a_corner_that_may_be_a_cell_is_refused():
    assert "labels or clues" in refusal("." + labelled(SUDOKU, "1", "1")).cause


@pytest.mark.parametrize("puzzle", [SUDOKU, sudoku(3, 2), HITORI, FUTOSHIKI])
def test_labels_outside_a_frame(puzzle):
    names = iter(LABELS["1"])
    lines = [
        f"{next(names) if line[0] == '|' and set(line) & set('.123456789') else ' '} {line}"
        for line in dumps(puzzle, "drawn").splitlines()
    ]
    header = "    " + " ".join(LABELS["A"][: puzzle.shape[1]])
    assert parse("\n".join(lines)) == puzzle
    assert parse("\n".join([header, *lines, header])) == puzzle


@pytest.mark.parametrize(("between", "blank"), [*SEPARATORS, ("", ".")])
@pytest.mark.parametrize("turn", [np.array, np.transpose])
def test_clues_that_count_up_are_kept(between, blank, turn):
    grid = SUDOKU.grid.copy()
    grid[0], grid[1] = range(1, 10), 0
    puzzle = Sudoku(turn(grid))
    assert list(parse_all("\n".join([rows(puzzle, between, blank)] * 3))) == [puzzle] * 3


def test_an_inequality_does_not_make_the_first_row_labels():
    grid = [[1, 2, 3, 4], [0] * 4, [0] * 4, [0] * 4]
    assert parse(rows(np.array(grid), blank="-1") + "2 1 2 2\n") == Futoshiki(grid, [(2, 1, 2, 2)])


def test_a_fault_keeps_its_column():
    error = refusal(labelled(SUDOKU, "A", "1", ",", "").replace("\n3,", "\n3,77"))
    assert (error.line, error.column) == (4, 3)


def test_answers_have_labels_too(tmp_path):
    path, full = tmp_path / "answer", full_sudoku(3, 3)
    for sides in "A1", "-1", "1-":
        path.write_text(labelled(full, *sides))
        assert read_answer(path, SUDOKU).tolist() == full.tolist()
    board = Hitori([[1, 1, 2, 3, 4], [2, 3, 4, 5, 1], [3, 4, 5, 1, 2], [4, 5, 1, 2, 3]])
    path.write_text(rows(board).replace("1 1", "1 X"))
    assert np.argwhere(read_answer(path, board)).tolist() == [[0, 1]]


@pytest.mark.parametrize("between", [" ", ","])
@pytest.mark.parametrize("row", [2, 5])
def test_a_title_among_labelled_rows_is_one_error(tmp_path, between, row):
    lines = labelled(HITORI, "A", "1", between).splitlines()
    lines.insert(row, "My notes")
    (error,) = entries(tmp_path, "\n".join(lines))
    assert (error.line, "midst" in error.cause) == (row + 1, True)
