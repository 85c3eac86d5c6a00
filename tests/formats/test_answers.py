import json

import pytest

from gridrace.errors import InputError
from gridrace.formats import load, read_answer
from gridrace.kinds import KINDS, Hitori, Mask, Puzzle, Sudoku
from tests.formats.samples import SUDOKU, full_sudoku, line, rows, sudoku

BOARD = Hitori([[1, 1, 2], [2, 3, 1], [3, 2, 2]])
SHADING = [[1, 0, 0], [0, 0, 0], [0, 0, 1]]
FULL = full_sudoku(3, 3)


@pytest.fixture
def answer(tmp_path):
    def read(text, puzzle):
        (tmp_path / "answer").write_text(text)
        return read_answer(tmp_path / "answer", puzzle).tolist()

    return read


@pytest.mark.parametrize(
    "text",
    [
        "1 0 0\n0 0 0\n0 0 1",
        "3\n100\n000\n001",
        "3 3\n1,0,0\n0,0,0\n0,0,1",
        "My answer\nX O O \nO O O \nO O X ",
        "xoo\nooo\noox",
        "#..\n...\n..#",
        "# a comment\n# 1 2\n2 3 1\n3 2 #",
        "X 1 2\n2 3 1\n3 2 X",
        "0 1 2\n2 3 1\n3 2 0",
        ". 1 2\n2 3 1\n3 2 .",
        "[1] 1 2\n2 3 1\n3 2 [2]",
        "1* 1 2\n2 3 1\n3 2 2*",
        "■ □ □\n□ □ □\n□ □ ■",
        "[[1 0 0]\n [0 0 0]\n [0 0 1]]",
        "100000001",
        json.dumps(SHADING),
        json.dumps({"status": "solved", "solution": SHADING}),
    ],
)
def test_ways_to_write_a_shading(answer, text):
    assert answer(text, BOARD) == SHADING


@pytest.mark.parametrize(
    "text",
    [rows(FULL), "9\n" + rows(FULL, ","), "Solved:\n" + rows(FULL, ""), line(Sudoku(FULL))],
)
def test_ways_to_write_a_square(answer, text):
    assert answer(text, SUDOKU) == FULL.tolist()


def test_a_wrong_answer_is_left_to_the_rule_check(answer):
    assert answer(rows(SUDOKU, ",", ""), SUDOKU) == SUDOKU.grid.tolist()
    assert answer(rows(FULL * 2), SUDOKU) == (FULL * 2).tolist()
    assert answer("1" * 16, sudoku(2, 2)) == [[1] * 4] * 4
    assert answer("1 0 0\n0 7 0\n0 0 1", BOARD)[1] == [0, 7, 0]
    assert answer("X X X\nO ? O\nO O X", BOARD)[:2] == [[1, 1, 1], [0, -1, 0]]


@pytest.mark.parametrize(
    ("text", "puzzle", "cause"),
    [
        ("X O O\nO O O", BOARD, "answer has 2"),
        ("X O O\nO O\nO O O", BOARD, "2 cells"),
        ("X O O\nO O O\nO O O\nO O O", BOARD, "answer has more"),
        ("X O O\nO Q O\nO O O", BOARD, "'Q'"),
        ("X 1 2\n2 3 3\n3 2 X", BOARD, "r2c3"),
        (rows(full_sudoku(2, 2)), SUDOKU, "4x4"),
        (line(SUDOKU)[:80], SUDOKU, "80 cells"),
        (rows(FULL) + "\n" + rows(FULL), SUDOKU, "more than one"),
        ("# unsolvable\n", SUDOKU, "no answer"),
        ('{"solution": null}', SUDOKU, '"solution"'),
    ],
)
def test_what_is_no_answer_to_this_puzzle(answer, text, puzzle, cause):
    with pytest.raises(InputError, match=cause):
        answer(text, puzzle)


def test_the_published_answers_keep_the_rules(corpus):
    paths = list((corpus / "hitori/trento-solutions").iterdir())
    assert paths
    for path in paths:
        puzzle = load(corpus / "hitori/trento" / path.name.replace("solution", "input"))
        assert list(puzzle.broken_rules(read_answer(path, puzzle))) == []


@pytest.mark.parametrize("grid", [[[0, -1, 1], [-2, 1, 0]], [[101, 108, 106], [110, 105, 100]]])
@pytest.mark.parametrize("header", ["", "2 3\n"])
def test_any_numbers_in_the_shape_of_the_board_are_read_as_they_stand(answer, grid, header):
    class Wide(Puzzle):
        white: Mask

        def rules(self, model):
            model.answer(model.integers(-2, 110))

    text = "\n".join(" ".join(map(str, row)) for row in grid)
    assert answer(header + text, Wide([[1] * 3] * 2)) == grid


@pytest.mark.parametrize("hole", ["-", "#", "x", "0", "-1"])
def test_a_hole_may_have_any_of_its_signs(answer, hole):
    hidato = KINDS["hidato"]([[0, 0], [1, 0], [0, 0]], [[1, 1], [0, 0], [0, 0]])
    assert answer(f"{hole} {hole}\n1 2\n3 4", hidato) == [[0, 0], [1, 2], [3, 4]]
