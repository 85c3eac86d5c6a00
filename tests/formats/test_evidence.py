"""All content is accounted for, and a guess needs evidence."""

import numpy as np
import pytest

from gridrace.errors import InputError
from gridrace.kinds import Hitori, Sudoku
from tests.formats.samples import FUTOSHIKI, HITORI, SAMPLES, SUDOKU, read_all, rows, sudoku

EMPTY_4X4 = rows(np.zeros((4, 4), int))


def causes(text):
    found = read_all(text)
    assert all(isinstance(each, InputError) for each in found), found
    return " ".join(error.cause for error in found)


@pytest.mark.parametrize("first", [[8, 9], [9], [9, 9]])
def test_a_first_row_that_looks_like_a_header(first):
    grid = sudoku(seed=2).grid.copy()
    grid[0] = first + [0] * (9 - len(first))
    assert read_all(rows(grid, ",", "")) == [Sudoku(grid)]


def test_a_first_row_that_counts_up_in_two_titled_sheets():
    grid = sudoku(2, 3, share=0.6).grid.copy()
    grid[0] = range(1, 7)
    text = ",,,,,\n".join(f"Week {n},,,,,\n{rows(grid, ',', '')}" for n in (1, 2))
    assert read_all(text) == [Sudoku(grid)] * 2


@pytest.mark.parametrize(
    ("text", "grid"),
    [
        ("id\n1\n2\n3\n", [[1], [2], [3]]),
        ("104233 518200 7\n104233 9 771020\n", [[104233, 518200, 7], [104233, 9, 771020]]),
        ("1 1\n7\n", [[7]]),
        ("1 0 0\n0 0 1\n", [[1, 0, 0], [0, 0, 1]]),
        ("1 1 1 2\n2 2 2 3\n", [[1, 1, 1, 2], [2, 2, 2, 3]]),
    ],
)
def test_a_hitori_needs_evidence_or_the_flag(text, grid):
    assert "--kind hitori" in causes(text)
    assert read_all(text, kind="hitori") == [Hitori(grid)]


def test_rows_of_letters_are_no_titles():
    letters = rows(HITORI, "").translate(str.maketrans("12345", "abcde"))
    assert "'z'" in causes("z" + letters[1:])
    assert "'z'" in causes(letters[:-2] + "z\n")


@pytest.mark.parametrize(
    "below",
    [
        "\n0 > 0\n0 0 0\n< 0 0\n0 0 0\n\n0 0 0 0\n^ 0 0 0\n0 0 v 0\n",
        "0 1 0\n0 0 -1\n0 0 0\n1 0 0\n0 0 0 0\n0 1 0 0\n0 0 0 0\n",
        "\n1 1 2 2\n1 1 3 2\n4 3 3 2\n4 4 4 3\n",
        "Signs: (1,1) < (1,2) and (2,2) < (2,3)\n",
        "cage 7: r1c1 r1c2\n",
    ],
)
def test_more_clues_below_a_grid_leave_it_without_a_verdict(below):
    assert causes(rows(FUTOSHIKI) + below)


def test_more_clues_above_a_grid_are_no_title():
    assert "may hold clues" in causes("r1c1 > r1c2\n" + rows(FUTOSHIKI))


def test_a_header_that_may_count_the_signs_is_refused():
    assert "header says" in causes("4 2\n" + EMPTY_4X4 + "1 1 1 2\n2 2 2 3\n")


def test_text_beside_a_frame_is_not_dropped():
    lines = rows(SUDOKU, " | ", " ").splitlines()
    assert causes("".join(f"| {line} |    {n} - key\n" for n, line in enumerate(lines)))


@pytest.mark.parametrize("kind", ["akari", "heyawake", "kenken", "killer", "slitherlink", "str8ts"])
def test_other_kinds_get_no_verdict_unless_they_are_named(corpus, kind):
    for text in (corpus / f"kinds/{kind}.txt").read_text().split("\n\n")[::20]:
        assert causes(text)


def test_a_title_in_the_midst_of_signs_makes_no_two_smaller_puzzles():
    assert "ambiguous" in causes(",>,,,\n,,,,\n,,,,\nMy notes,,,,\n,,,,\n,,,,^\n,,,,\n")


def test_an_empty_row_before_an_empty_line_is_no_grid():
    sheet = "A,B,C,D\n,,4,2\n,,,\n,2,,\n3,1,,\n,,,\n"
    puzzle = Sudoku([[0, 0, 4, 2], [0, 0, 0, 0], [0, 2, 0, 0], [3, 1, 0, 0]])
    assert read_all(f"{sheet}\n{sheet}") == [puzzle] * 2


def test_a_title_under_the_first_row_of_a_trimmed_sheet():
    text = SAMPLES["trimmed tabs"][0].replace("\n", "\nMy notes\n" + "\t" * 7 + "\n", 1)
    assert "in the midst" in causes(text)


@pytest.mark.parametrize(
    "sheet", [",,1,,,3\n,,,1,4,\n,,4,,3,\n", "1,2,3,4\n2,,4,\n,,2,3\n3,4,,2\n" + ",,,\n" * 3]
)
def test_two_sheets_lend_each_other_no_evidence(sheet):
    assert "ambiguous" in causes(f"{sheet}\n{sheet}")


def test_the_rest_of_a_refused_grid_is_no_hitori():
    assert "ambiguous" in causes("2   3  \n      1\n       \n  2   3\n  2   3\n")


def test_a_line_of_spaces_is_no_row_of_a_sheet():
    assert read_all(rows(SUDOKU, ",", "").replace("\n", "\n   \n", 1)) == [SUDOKU]
