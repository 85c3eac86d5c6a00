"""The benchmark must notice a wrong answer, or its ratios mean nothing."""

import shlex
import sys

import pytest

from benchmarks.harness import BenchmarkError, Spread, call_in_child, interleave, require_valid
from benchmarks.speed.line_files import LineFile
from benchmarks.speed.programs import Job, against_programs
from benchmarks.speed.table import Bench, Target, times_faster
from gridrace.kinds import Futoshiki

SOLVED = "".join(str((row * 3 + row // 3 + i) % 9 + 1) for row in range(9) for i in range(9))
LATIN_ONLY = "".join(str((row + i) % 9 + 1) for row in range(9) for i in range(9))
RELABELLED = SOLVED.translate(str.maketrans("12", "21"))

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="the benchmarks pin cores")


def bench_of(folder, line, **programs):
    (folder / "sudoku" / "9x9").mkdir(parents=True)
    (folder / "sudoku" / "9x9" / "list.txt").write_text(f"# a comment\r\n{line}\r\n")
    return Bench(folder, 1, programs, folder)


@pytest.mark.parametrize(
    "lines",
    [[LATIN_ONLY] * 2, [RELABELLED] * 2, [SOLVED, LATIN_ONLY], [SOLVED], [SOLVED] * 3, ["0", "0"]],
)
def test_wrong_solution_lines_are_caught(tmp_path, lines):
    puzzles = LineFile.write(bench_of(tmp_path, "1" + "." * 80), "list", copies=2)
    answers = tmp_path / "answers"
    answers.write_text(f"{SOLVED}\n" * 2)
    puzzles.require_solved(answers, "peer")
    answers.write_text("\n".join(lines) + "\n")
    with pytest.raises(BenchmarkError):
        puzzles.require_solved(answers, "peer")


@on_linux
def test_a_program_gets_the_limit_and_its_count_is_checked(tmp_path):
    bench = bench_of(tmp_path, "." + SOLVED[1:], tdoku="expr {limit} - 1")
    [line] = against_programs(Job("list", verb="check"), 1.2, bench)
    assert (line.against, line.target) == ("tdoku", Target(1.2))
    bench.programs["tdoku"] = shlex.join(["echo", "{limit}"])
    with pytest.raises(BenchmarkError, match="tdoku did not find every puzzle unique"):
        list(against_programs(Job("list", verb="check"), 1.2, bench))


@pytest.mark.parametrize(
    "grids", [[], [[[1, 2], [2, 1]]] * 2, [[[1, 2], [2, 1]], [[1, 1], [2, 2]]]]
)
def test_missing_repeated_and_invalid_grids_are_caught(grids):
    with pytest.raises(BenchmarkError):
        require_valid(Futoshiki([[0, 0], [0, 0]]), grids, 2, "peer")


def test_sides_take_turns_and_ratios_are_paired():
    clock = iter(range(1, 7))
    ours, theirs = interleave([clock.__next__] * 2, repeats=3)
    assert (ours, theirs) == ([1, 4, 5], [2, 3, 6])
    assert Spread.of_ratios(theirs, ours) == Spread(1.2, 0.75, 2)
    met = [times_faster("", "", ours, theirs, target).cells()[-1] for target in (1.2, 1.5)]
    assert met == ["yes", "**no**"]


def test_a_call_that_never_ends_is_given_up():
    assert call_in_child(lambda: 7, timeout=60)[1] == 7
    assert call_in_child(lambda: sum(iter(int, 1)), timeout=0.05) is None
