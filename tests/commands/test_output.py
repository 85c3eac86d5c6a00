"""What is printed for a person, and what becomes of the file of -o."""

import json
import os
import pty
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from gridrace import formats
from gridrace.cli import run
from gridrace.commands import drafts
from tests.formats.samples import HITORI, SUDOKU, line, rows, sudoku

HEX = sudoku(4, 4, share=0.9)
HEX_GRID = "\n".join(line(HEX, ".0123456789ABCDEF")[at : at + 16] for at in range(0, 256, 16))


@pytest.fixture
def gridrace(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (run(list(arguments)), *capsys.readouterr())


def on_a_terminal(*arguments):
    ours, theirs = pty.openpty()
    command, shown = [sys.executable, "-m", "gridrace", *arguments], b""
    with subprocess.Popen(command, stdout=theirs, env=os.environ | {"NO_COLOR": "1"}):
        os.close(theirs)
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    return shown.decode()


def test_the_verdict_says_what_was_read(gridrace):
    assert gridrace("solve", rows(SUDOKU))[1].startswith("# <argument>: solved (9x9 sudoku)\n")
    assert gridrace("count", "1 1 2\n2 1 1\n")[1].endswith(" (2x3 hitori)\n")


def test_a_person_sees_the_symbols_of_the_puzzle_and_a_script_sees_numbers(gridrace):
    first_row = on_a_terminal("solve", HEX_GRID).splitlines()[2]
    assert "".join(filter(str.isalnum, first_row)) == "0123456789ABCDEF"
    piped = gridrace("solve", HEX_GRID)[1].splitlines()[2]
    assert [int(word) for word in piped.split() if word.isdigit()] == list(range(1, 17))


def test_the_steps_are_in_those_symbols_too(gridrace):
    steps = json.loads(gridrace("explain", HEX_GRID, "--json")[1])["steps"]
    shown = on_a_terminal("explain", HEX_GRID)
    for (effect,) in (step["effects"] for step in steps):
        assert "r{}c{} is {:X},".format(*effect["cells"][0], effect["numbers"][0] - 1) in shown


def test_sigterm_leaves_no_draft_and_keeps_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    command = [sys.executable, "-m", "gridrace", "convert", "-", "--json", "-o", "out"]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, text=True, **pipes) as process:
        process.stdin.write(formats.dumps(HITORI) + '{"grid": 1}\n')
        process.stdin.flush()
        process.stderr.readline()  # The first puzzle has been written by now.
        process.terminate()
    assert process.returncode == -signal.SIGTERM
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out": "old"}


def test_a_file_system_without_nameless_files(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "O_TMPFILE", 0, raising=False)
    with drafts.replacing(tmp_path / "out") as stream:
        stream.write("new")
        assert list(tmp_path.iterdir()) == []
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out": "new"}


@pytest.mark.parametrize("output", ["state", "./state", "link"])
def test_the_checkpoint_cannot_be_the_output(gridrace, tmp_path, output):
    (tmp_path / "state").write_text("saved")
    (tmp_path / "link").symlink_to("state")
    status, _, errors = gridrace("count", line(SUDOKU), "--checkpoint", "state", "-o", output)
    assert (status, (tmp_path / "state").read_text()) == (2, "saved")
    assert "is also the checkpoint" in errors
