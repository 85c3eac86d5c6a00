import numpy as np
import pytest

from gridrace.errors import OptionError
from gridrace.formats import dumps, parse
from gridrace.kinds import Hitori, Sudoku
from tests.formats.samples import MARKED, SUDOKU, line, refusal, rows

EVERY = tuple(range(1, 10))


def with_marks(marks):
    table = [[marks.get((row, column), EVERY) for column in range(9)] for row in range(9)]
    return Sudoku(SUDOKU.grid, candidates=table)


NARROWED = with_marks({(0, 0): (1, 6), (8, 8): (2, 5, 7)})


@pytest.mark.parametrize("format", ["json", "grid", "drawn", "sdx", "line"])
def test_marks_are_written_and_read_back(format):
    assert parse(dumps(NARROWED, format)) == NARROWED


def test_what_the_forms_look_like():
    assert dumps(NARROWED, "line").startswith("1....6..." + "123456789" + "..3......")
    assert dumps(MARKED, "grid").splitlines()[:2] == [
        "+------------+------------+",
        "| 13    1234 | 4     2    |",
    ]


def test_the_frame_of_a_forum():
    lines = dumps(NARROWED, "grid").splitlines()
    for index, corner in zip((0, 4, 8, 12), ".::'", strict=True):
        lines[index] = lines[index].replace("+", corner)
    assert parse("\n".join(lines)) == NARROWED


def test_candidates_that_a_library_line_has_deleted():
    expected = with_marks({(0, 1): (1, 2, 3, 4, 5, 7, 8)})
    assert parse(f":0100:6:{line(SUDOKU)}:612 912:621::") == expected


def test_a_cell_with_no_candidate_survives_or_is_refused():
    dead = with_marks({(0, 0): ()})
    assert parse(dumps(dead, "line")) == dead
    with pytest.raises(OptionError, match="no candidate"):
        dumps(dead, "sdx")


def test_numbers_above_the_side_are_not_always_marks():
    assert "12 is out of range" in refusal("12" + rows(SUDOKU)[1:]).cause
    board = Hitori(np.resize([12, 13, 12, 24, 1], (4, 4)))
    assert parse(dumps(board, "grid")) == board
