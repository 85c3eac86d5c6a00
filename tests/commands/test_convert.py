import gzip
import json
import os
import shutil
import subprocess

import pytest

import gridrace
from gridrace import formats
from tests.formats.samples import FUTOSHIKI, HITORI, SUDOKU, line, rows, sudoku

LINE = line(SUDOKU)


def program(name, *arguments, stdin=""):
    path = shutil.which(name, path=os.environ["PATH"] + os.pathsep + "/usr/games")
    if path is None:
        pytest.skip(f"{name} is not installed")
    run = subprocess.run(
        [path, *arguments], input=stdin, capture_output=True, text=True, timeout=60
    )
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


def test_lines_stay_level_with_the_input(cli):
    run = cli("convert", "-", "--to", "sdm", stdin=f"{LINE[:80]}\n{LINE}\n3x2:112322\n{LINE}\n")
    assert run.returncode == 2
    assert run.stdout.splitlines() == ["# left out", LINE.replace(".", "0")] * 2
    unreadable, refused = run.stderr.splitlines()
    assert "<stdin>:1:80:" in unreadable
    assert "puzzle 3 cannot be written as sdm" in refused


def test_the_name_of_the_output_chooses_format_and_gzip(cli, tmp_path):
    assert cli("convert", LINE, LINE, "-o", tmp_path / "out.csv.gz").returncode == 0
    text = gzip.decompress((tmp_path / "out.csv.gz").read_bytes()).decode()
    assert text == f"id,puzzle\n1,{LINE}\n2,{LINE}\n"


def test_a_good_file_is_not_replaced_by_a_part(cli, tmp_path):
    path = tmp_path / "kept.txt"
    path.write_text(rows(HITORI))
    assert cli("convert", LINE, "missing.txt", "--to", "grid", "-o", path).returncode == 2
    assert cli("convert", path, "--to", "json", "-o", path).returncode == 2
    assert path.read_text() == rows(HITORI)


@pytest.mark.parametrize("style", ["--one-line", "--compact", "--readable", "--csv"])
def test_the_styles_of_qqwing(style):
    puzzles = [gridrace.generate("sudoku", 9, seed=seed).puzzle for seed in range(3)]
    lines = "".join(formats.dumps(puzzle, "line") for puzzle in puzzles)
    options = "--solve", "--puzzle", "--nosolution", "--stats", "--timer", "--count-solutions"
    assert list(formats.parse_all(program("qqwing", style, *options, stdin=lines))) == puzzles
    for format in "qqwing", "line", "sdm", "sdk", "ss":
        written = "".join(formats.dumps(puzzle, format) for puzzle in puzzles)
        solved = program("qqwing", "--solve", style, stdin=written)
        for puzzle, solution in zip(puzzles, formats.parse_all(solved), strict=True):
            assert list(puzzle.broken_rules(solution.grid)) == []


@pytest.mark.parametrize(
    ("game", "size"), [("singles", "11x5"), ("solo", "2x3"), ("solo", "3x2"), ("unequal", "5")]
)
def test_the_games_own_ids_are_unique_and_written_back_unchanged(cli, game, size):
    ids = program(f"sgt-{game}", "--generate", "3", f"{size}#1")
    assert "".join(formats.dumps(puzzle, "tatham") for puzzle in formats.parse_all(ids)) == ids
    answers = cli("check", "-", "--json", stdin=ids).stdout.splitlines()
    assert [json.loads(answer)["status"] for answer in answers] == ["unique"] * 3


@pytest.mark.parametrize(
    ("game", "puzzle"), [("singles", HITORI), ("solo", sudoku(3, 4)), ("unequal", FUTOSHIKI)]
)
def test_the_games_accept_our_ids(game, puzzle):
    game_id = formats.dumps(puzzle, "tatham").strip()
    assert program(f"sgt-{game}", "--print", "1x1", stdin=game_id + "\n").startswith("%!PS")


def test_json_is_short_for_the_format(cli):
    run = cli("convert", LINE, "--json", "--kind", "Sudoku")
    assert json.loads(run.stdout)["grid"] == SUDOKU.grid.tolist()


def test_text_is_not_written_under_the_name_of_a_picture(cli, tmp_path):
    run = cli("convert", LINE, "--to", "grid", "-o", tmp_path / "puzzle.pdf")
    assert (run.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "gridrace render" in run.stderr
