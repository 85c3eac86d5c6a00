import csv
from collections import defaultdict

import pytest

from gridrace import formats
from gridrace.errors import InputError
from gridrace.formats.entries import SudokuBlock, one_by_one
from tests.formats.samples import HITORI, SUDOKU, line, rows, sudoku


def test_a_folder_is_read_in_natural_order_without_what_is_no_puzzle(tmp_path):
    wanted = ["9x9.txt", "10x10.txt", "More/a", "z.sdk"]
    for name in [*wanted, "README", "notes.md", "board.PNG", ".hidden", ".git/x", "answers.tsv"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(rows(HITORI))
    (tmp_path / "loop").symlink_to(tmp_path)
    assert [entry.source for entry in formats.read([tmp_path])] == [
        str(tmp_path / name) for name in wanted
    ]


@pytest.mark.parametrize("format", ["line", "tatham", "puzzlink", "json", "grid"])
@pytest.mark.parametrize("puzzle", [SUDOKU, sudoku(2, 2), sudoku(5, 5)])
def test_a_puzzle_given_directly(puzzle, format):
    (entry,) = one_by_one(formats.read([formats.dumps(puzzle, format).strip()]))
    assert (entry.source, entry.position, entry.puzzle) == ("<argument>", 1, puzzle)


@pytest.mark.parametrize(
    "name", ["missing.txt", "2026-01-05_12-00-00.txt", "a/" + line(SUDOKU), ""]
)
def test_a_missing_file_does_not_stop_the_rest(name):
    missing, good = one_by_one(formats.read([name, line(SUDOKU)]))
    assert "No such file" in str(missing.puzzle)
    assert good.puzzle == SUDOKU


def test_load_wants_exactly_one_puzzle(tmp_path):
    with pytest.raises(InputError, match="no puzzle file"):
        formats.load(tmp_path)
    (tmp_path / "two").write_text(rows(HITORI) + "\n" + rows(SUDOKU))
    assert list(formats.load_all(tmp_path / "two")) == [HITORI, SUDOKU]
    with pytest.raises(InputError, match="load_all"):
        formats.load(tmp_path / "two")


def test_the_corpus_is_read_with_no_flag(corpus):
    listed = defaultdict(list)
    with open(corpus / "answers.tsv") as answers:
        for answer in csv.DictReader(answers, delimiter="\t"):
            listed[answer["file"]].append(answer["puzzle"])
    for name, places in listed.items():
        count = 0
        for item in formats.read([corpus / name]):
            block = isinstance(item, SudokuBlock)
            assert ("sudoku" if block else item.puzzle.kind) in name
            count += len(item.grids) if block else 1
        assert places == ["all"] or count == len(places), name


def test_the_library_names_an_argument_of_the_wrong_sort(tmp_path):
    with pytest.raises(InputError, match=r"gridrace\.load"):
        formats.parse(tmp_path)
    with pytest.raises(InputError, match="expected a puzzle, not list"):
        formats.dumps([[1]])
