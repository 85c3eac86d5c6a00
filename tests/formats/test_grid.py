import json

import numpy as np
import pytest

from gridrace.errors import InputError
from gridrace.formats import parse, parse_all
from gridrace.kinds import Futoshiki, Hitori, Sudoku
from tests.formats.samples import FUTOSHIKI, HITORI, SUDOKU, entries, refusal, rows, sudoku


def banded(text, rule, every=3):
    lines = text.splitlines(keepends=True)
    return rule.join("".join(lines[top : top + every]) for top in range(0, len(lines), every))


def boxed(puzzle, between, wall, blank=".", edge=""):
    width = puzzle.box[1]
    lines = []
    for row in puzzle.grid.tolist():
        cells = [str(number) if number else blank for number in row]
        boxes = (between.join(cells[left : left + width]) for left in range(0, len(row), width))
        lines.append(edge + wall.join(boxes) + edge[::-1] + "\n")
    return "".join(lines)


@pytest.mark.parametrize("between", [" ", "  ", "\t", ",", ";", ", ", ""])
@pytest.mark.parametrize("blank", ["0", ".", "-", "_", "*", "x", ""])
@pytest.mark.parametrize("header", ["", "9\n", "9 9\n\n", "9x9\n", "Puzzle 7\n"])
def test_separators_blanks_and_headers(between, blank, header):
    if blank or between.strip(" "):
        assert parse(header + rows(SUDOKU, between, blank)) == SUDOKU


FRAME = "+-------+-------+-------+\n"


@pytest.mark.parametrize(
    "text",
    [
        banded(boxed(SUDOKU, " ", " | "), "------+-------+------\n"),
        banded(boxed(SUDOKU, " ", " | ", "0"), "- - - - - - - - - - -\n"),
        banded(boxed(SUDOKU, " ", " | ", "-"), "---------------------\n"),
        banded(boxed(SUDOKU, "", "|"), "---|---|---\n"),
        banded(boxed(SUDOKU, "", "!"), "---!---!---\n"),
        banded(boxed(SUDOKU, "", " ", "0"), "\n"),
        banded(rows(SUDOKU), "\n", every=1),
        FRAME + banded(boxed(SUDOKU, " ", " | ", " ", "| "), FRAME) + FRAME,
        "*-----------*\n" + banded(boxed(SUDOKU, "", "|", "X", "|"), "|---+---+---|\n"),
        banded(boxed(SUDOKU, " │ ", " ║ ", " ", "║ "), "╟───┼───╢\n", every=1),
        "#AAn author\n#B03-08-2006\n[Puzzle]\n" + rows(SUDOKU, "", ".") + "[State]\n123456789\n",
        "2026-01-05\n" + rows(SUDOKU, "", "."),
        "Sudoku 9 x 9\n------------\n" + rows(SUDOKU),
        "A,B,C,D,E,F,G,H,I\n" + rows(SUDOKU, ","),
        "Monday,,,,,,,,,,\n,,,,,,,,,,\n" + rows(SUDOKU, ",").replace("\n", ",,\n") + ",,,,,,,,,,\n",
        rows(SUDOKU, ",", "").replace("\n", ",\n") + ",,,,,,,,,\n",
        "9,,,,,,,,\n" + rows(SUDOKU, ",", ""),
        '"' + rows(SUDOKU, '";"', "").replace("\n", '"\n"')[:-1],
        str(SUDOKU.grid),
        rows(SUDOKU.grid.astype(float), ",", "0.0"),
        rows(SUDOKU).replace("\n", "  # first row\n", 1),
    ],
)
def test_ways_to_write_one_sudoku(text):
    assert parse(text) == SUDOKU


@pytest.mark.parametrize("empty", [0, 4, 8])
@pytest.mark.parametrize(("between", "blank"), [(",", ""), ("\t", ""), (" ", "-"), ("", "-")])
def test_a_wholly_empty_row_is_neither_a_gap_nor_a_rule(empty, between, blank):
    puzzle = Sudoku(SUDOKU.grid * (np.arange(9) != empty)[:, None])
    text = rows(puzzle, between, blank)
    assert parse(text) == puzzle
    assert list(parse_all(text + "\n" + text)) == [puzzle, puzzle]


def test_sheets_parted_by_an_empty_row():
    puzzles = [sudoku(seed=seed) for seed in range(12)]
    text = ",,,,,,,,\n".join(rows(puzzle, ",", "") for puzzle in puzzles)
    assert list(parse_all(text)) == puzzles


def test_a_sheet_that_may_start_at_two_rows_is_refused():
    text = rows(SUDOKU.grid * (np.arange(9) != 0)[:, None], ",", "") + ",,,,,,,,\n"
    assert "ambiguous" in refusal(text).cause


@pytest.mark.parametrize("between", ["", "\n", "\n\n", "Grid 02\n", "# next\n", "9\n", "=====\n"])
@pytest.mark.parametrize("spacing", ["", " "])
def test_many_grids_to_a_file(between, spacing):
    puzzles = [sudoku(seed=seed) for seed in range(3)]
    assert list(parse_all(between.join(rows(p, spacing) for p in puzzles))) == puzzles


def test_boxes_are_taken_from_the_drawing():
    puzzle = sudoku(3, 2)
    assert parse(banded(boxed(puzzle, " ", " | "), "----+-----+----\n")) == puzzle
    assert parse(rows(puzzle)).box == (2, 3)
    assert parse(rows(puzzle), box=(3, 2)) == puzzle


def test_irregular_regions_are_refused():
    assert "jigsaw" in refusal("1|. . .\n. .|. 2\n. . 3|.\n.|. .|.\n").cause


@pytest.mark.parametrize(
    ("text", "grid"),
    [
        ("1 2 1", [[1, 2, 1]]),
        ("1 3\n1 2 1", [[1, 2, 1]]),
        ("1\n2\n1\n1", [[1], [2], [1], [1]]),
        ("2 2\n1 1\n1 2", [[1, 1], [1, 2]]),
        ("2 1\n1 1\n1 2", [[2, 1], [1, 1], [1, 2]]),
        ("2 2\n1 2", [[2, 2], [1, 2]]),
        ("2 3\n1 0 1\n2 2 .", [[1, 0, 1], [2, 2, 0]]),
        ("1 1 2\n\n2 3 3\n\n1 2 3\n\n3 3 1\n", [[1, 1, 2], [2, 3, 3], [1, 2, 3], [3, 3, 1]]),
        ("112\n233\n123", [[1, 1, 2], [2, 3, 3], [1, 2, 3]]),
        ("1,1,2,\n2,3,3,\n", [[1, 1, 2], [2, 3, 3]]),
    ],
)
def test_a_header_against_a_first_row(text, grid):
    assert parse(text) == Hitori(grid)


def test_an_empty_line_inside_a_hitori():
    assert parse(banded(rows(HITORI), "\n")) == HITORI
    assert "ambiguous" in refusal("1 1 2 3\n2 2 3 4\n\n1 3 3 4\n4 4 1 2\n").cause


DRAWN = "0   0   0 > 3\n^\n0   0   0 < 0\n        V\n0   0   0   0\n\n0   4   0   0\n"
LISTED = "1 3 1 4\n2 1 1 1\n2 4 2 3\n2 3 3 3\n"


@pytest.mark.parametrize(
    "text",
    [
        DRAWN,
        "4\n" + DRAWN.replace("0", "_").replace("V", "v"),
        ". . .>3\n^\n. . .<.\n    v\n. . . .\n. 4 . .",
        "0,,0,,0,>,3\n^,,,,,,\n0,,0,,0,<,0\n,,,,v,,\n0,,0,,0,,0\n,,,,,,\n0,,4,,0,,0\n",
        "4\n" + rows(FUTOSHIKI, blank="-1") + LISTED,
        "4\n" + rows(FUTOSHIKI) + "\n" + LISTED,
        rows(FUTOSHIKI, blank="-1") + LISTED,
        rows(FUTOSHIKI) + "# signs\n" + LISTED.replace("\n", "\n\n"),
        ("4\n" + rows(FUTOSHIKI, blank="-1") + LISTED).replace(" ", ","),
    ],
)
def test_ways_to_write_one_futoshiki(text):
    assert parse(text) == FUTOSHIKI
    assert list(parse_all(text + "\n\n" + text)) == [FUTOSHIKI] * 2


def test_a_4x4_grid_is_not_taken_for_inequalities():
    small = Hitori([[1, 1, 1, 2], [2, 4, 4, 1], [3, 1, 1, 4], [4, 4, 2, 2]])
    puzzles = [SUDOKU, sudoku(2, 2), sudoku(2, 2, seed=1), small]
    assert list(parse_all("\n".join(map(rows, puzzles)))) == puzzles


def spoilt(text, row, new):
    lines = text.splitlines()
    lines[row - 1 : row] = [new] if new else []
    return "\n".join(lines) + "\n"


COORDINATES = "5\n" + rows(np.zeros((5, 5), int), blank="-1") + "1 1 1 2\n"


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        (spoilt(rows(SUDOKU), 4, "0 0 1 0 0 0 0 0"), 4, 16, "8 cells"),
        (spoilt(rows(SUDOKU), 1, "0 0 1 0 0 0 0 0 0 0"), 1, 19, "10 cells"),
        (spoilt(rows(SUDOKU), 9, "0 0 1 0"), 9, 8, "4 cells"),
        (spoilt(rows(SUDOKU), 2, "0 0 12 0 0 0 0 0 0"), 2, 5, "12 is out of range"),
        (spoilt(rows(SUDOKU), 2, "0 0 -3 0 0 0 0 0 0"), 2, 5, "out of range"),
        (spoilt(rows(SUDOKU), 2, "0 0 x 0 0 0 0 0 0"), 2, 5, "'x' is neither"),
        (spoilt(rows(SUDOKU), 1, "abc 0 0 0 0 0 0 0 0"), 1, 1, "'abc' is neither"),
        (spoilt(rows(SUDOKU, ""), 3, "00a000000"), 3, 3, "'a' is neither"),
        (spoilt(rows(SUDOKU, ""), 1, "00100000"), 1, 9, "8 cells"),
        (spoilt(rows(SUDOKU, ",", ""), 3, ",,77,,,,,,"), 3, 3, "77 is out of range"),
        (spoilt(rows(SUDOKU), 9, ""), 1, 1, "8x9"),
        (rows(SUDOKU) + "0 0 0 0 0 0 0 0 1\n", 10, 1, "too many"),
        ("9\n" + spoilt(rows(SUDOKU), 9, ""), 1, 1, "9 rows, but 8"),
        ("5\n" + rows(HITORI) + "1 1 1 1 1\n", 7, 1, "too many"),
        (spoilt(rows(HITORI), 3, "1 2 3 4"), 3, 8, "4 cells"),
        (spoilt(rows(HITORI), 5, "1 2"), 5, 4, "2 cells"),
        (spoilt(rows(HITORI), 3, "not a row"), 3, 1, "in the midst"),
        (spoilt(rows(HITORI), 3, "1 2 " + "9" * 30 + " 4 5"), 3, 5, "out of range"),
        (spoilt(rows(HITORI), 3, "1 2 2.5 4 5"), 3, 5, "'2.5'"),
        (COORDINATES + "5 5 5 6\n", 8, 7, "off the board"),
        (COORDINATES + "0 1 1 1\n", 8, 1, "off the board"),
        (COORDINATES + "1 1 2\n", 8, 6, "four numbers"),
        (COORDINATES + "1 1\n", 8, 4, "four numbers"),
        (COORDINATES + "2 2 2 2\n", 8, 1, "itself"),
        (spoilt(DRAWN, 1, "0   0   0 > 3 >"), 1, 15, "off the board"),
        (DRAWN + "    v\n", 8, 5, "off the board"),
        ("    v\n" + DRAWN, 1, 5, "off the board"),
        (spoilt(DRAWN, 2, "  ^"), 2, 3, "under a cell"),
        ("999999999\n1 2 3\n", 1, 1, "2000 cells a side"),
        ("999999999 999999999\n", 1, 1, "2000 cells a side"),
        ("1 " * 2001, 1, 1, "2000 cells a side"),
        ("1 2 2\n" * 2001, 1, 1, "2000 cells a side"),
        ("0\n", 1, 1, "from 1 to"),
        ("9\n", 1, 1, "9 rows, but 0"),
        ("X O\nO O\n", 1, 1, "shading"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_fault_is_named_with_its_place(text, line, column, cause):
    error = refusal(text)
    assert cause in error.cause
    assert (error.line, error.column) == (line, column)


@pytest.mark.parametrize("header", ["", "9 9\n"])
@pytest.mark.parametrize("fault", ["", "0 0 1", "0 0 0 0 0 0 0 0 77", "0 0 0 0 0 0 0 0 0 0"])
@pytest.mark.parametrize("row", [1, 5, 9])
def test_a_bad_grid_costs_one_place(tmp_path, header, fault, row):
    texts = [rows(SUDOKU), spoilt(rows(SUDOKU), row, fault), rows(SUDOKU)]
    first, bad, last = entries(tmp_path, "\n".join(header + text for text in texts))
    assert first == last == SUDOKU
    assert isinstance(bad, InputError)


def test_the_side_limit_of_a_kind():
    assert "64" in refusal("81\n" + rows(np.zeros((81, 81), int))).cause
    assert "64" in refusal("65\n1 2 3", kind="futoshiki").cause
    assert parse("# futoshiki\n" + rows(np.zeros((64, 64), int))) == Futoshiki(np.zeros((64, 64)))


@pytest.mark.parametrize("title", ["Puzzle 1 - 5 x 5", "12:30", "第 1 問", "Level 3 of 5", "```"])
def test_titles_that_look_like_rows(title):
    assert parse(f"{title}\n{rows(HITORI)}") == HITORI


@pytest.mark.parametrize("cell", ["#DIV/0!", "#N/A", "about 1"])
def test_a_spoilt_first_row_is_not_a_title(cell):
    assert refusal(cell + rows(HITORI, ",")[1:]).line == 1


def test_empty_rows_of_a_sheet_are_no_puzzle():
    assert parse(rows(SUDOKU, ",") + ",,,,,,,,\n" * 9) == SUDOKU
    assert parse(banded(rows(SUDOKU, ",", ""), "\n")) == SUDOKU


def test_no_inequality_is_lost_or_turned_round():
    listed = COORDINATES.replace("1 1 1 2", "Signs:\n1 1 < 1 2")
    assert parse(listed).inequalities.tolist() == [[1, 2, 1, 1]]
    continued = parse(COORDINATES + "and then\n2 2 2 3\n")
    assert continued.inequalities.tolist() == [[1, 1, 1, 2], [2, 2, 2, 3]]
    assert refusal(spoilt(DRAWN, 2, "<")).line == 2


def test_a_lone_line_of_odd_numbers_is_no_hitori():
    assert "up to 195" in refusal("53  7    6  195").cause


@pytest.mark.parametrize("title", ["Thermo Sudoku", "# X-Sudoku 3"])
def test_a_variant_named_in_the_title_is_refused(title):
    assert "no such rule" in refusal(f"{title}\n{rows(SUDOKU)}").cause


def test_the_next_header_is_no_inequality():
    text = "# futoshiki\n1\n1\n\n" + COORDINATES + "2 2 2 3\n" * 9
    assert [puzzle.size for puzzle in parse_all(text)] == [1, 5]


@pytest.mark.parametrize("left", [1, 2])
@pytest.mark.parametrize("top", [0, 1])
def test_a_sheet_that_does_not_start_in_its_first_column(left, top):
    def sheet(puzzle):
        lines = ["," * 8] * top + rows(puzzle, ",", "").splitlines()
        return "".join("," * left + line + "\n" for line in lines)

    assert parse(sheet(sudoku(seed=2))) == sudoku(seed=2)
    assert not SUDOKU.grid[:, -1].any()
    assert "which empty columns" in refusal(sheet(SUDOKU)).cause


def test_the_padding_of_a_small_sheet_makes_no_larger_puzzle():
    puzzle = sudoku(2, 3, share=0.6)
    lines = [*rows(puzzle, ",", "").splitlines(), ",,,,,"]
    assert parse("".join(line + ",\n" for line in lines)) == puzzle
    assert parse("".join(f",{line}\n" for line in lines[::-1])) == Sudoku(puzzle.grid[::-1])


@pytest.mark.parametrize(
    "grid",
    [
        [[2, 4, 3, 1], [0, 0, 0, 0], [4, 3, 1, 0], [1, 2, 4, 0]],
        [[1, 3, 0, 0], [4, 0, 1, 0], [0, 0, 2, 0], [2, 1, 0, 0]],
    ],
)
def test_a_small_sheet_is_not_taken_for_hitoris(grid):
    assert parse(rows(np.array(grid), ",", "")) == Sudoku(grid)


def test_json_cells_in_quotes():
    cells = [[str(number or ".") for number in row] for row in SUDOKU.grid.tolist()]
    assert parse(json.dumps(cells)) == SUDOKU
    assert parse(json.dumps({"grid": cells, "box": [3.0, 3.0]})) == SUDOKU
