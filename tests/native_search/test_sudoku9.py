import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pysat.solvers import Solver

from gridrace.errors import InputError, InternalError, OptionError
from gridrace.native_search import _sudoku9, sudoku9

SQUARE = np.arange(81).reshape(9, 9)
UNITS = np.concatenate([SQUARE, SQUARE.T, SQUARE.reshape(3, 3, 3, 3).swapaxes(1, 2).reshape(9, 9)])
EMPTY = np.zeros((1, 81), np.uint8)


@pytest.fixture(params=sudoku9.PATHS)
def path(request, monkeypatch):
    if request.param not in _sudoku9.usable_paths():
        pytest.skip(f"this CPU has no {request.param}")
    monkeypatch.setenv("GRIDRACE_VECTOR", request.param)
    assert sudoku9.vector_path() == request.param


@pytest.fixture(scope="module")
def count_by_sat():
    """Counts solutions up to a limit, with nothing of the kernel's."""
    holds = np.arange(1, 730).reshape(81, 9)
    groups = [*holds.tolist(), *holds[UNITS].swapaxes(1, 2).reshape(-1, 9).tolist()]
    pairs = [[-a, -b] for group in groups for a in group for b in group if a < b]
    solver = Solver(name="minisat22", bootstrap_with=groups + pairs)

    def count(grid, limit):
        this_count = solver.nof_vars() + 1
        givens = [int(holds[cell, grid[cell] - 1]) for cell in np.flatnonzero(grid)]
        found = 0
        while found < limit and solver.solve([this_count, *givens]):
            found += 1
            solver.add_clause(
                [-this_count, *(-fact for fact in solver.get_model()[:729] if fact > 0)]
            )
        solver.add_clause([-this_count])
        return found

    with solver:
        yield count


@pytest.fixture(scope="module")
def mixed():
    """Grids with no solution, one, a few and very many."""
    random = np.random.default_rng(5)
    puzzles, solutions = sudoku9.generate(5, 0, 60)
    thinned = puzzles * (random.random(puzzles.shape) > 0.04)
    altered = puzzles.copy()
    altered[np.arange(60), random.integers(81, size=60)] = random.integers(1, 10, size=60)
    partial = solutions * (random.random(puzzles.shape) < np.linspace(0.3, 1, 60)[:, None])
    return random.permutation(np.concatenate([puzzles, thinned, altered, partial, EMPTY]))


def keep_the_rules(puzzles, solutions):
    full = (np.sort(solutions[:, UNITS]) == np.arange(1, 10)).all()
    return full and ((puzzles == 0) | (puzzles == solutions)).all()


def same(one, other):
    return all(np.array_equal(a, b) for a, b in zip(one, other, strict=True))


def read_list(corpus, name):
    text = (corpus / "sudoku" / "9x9" / f"{name}.txt").read_bytes()
    text = re.sub(rb"(?m)^(#.*)?\n", b"", text)
    grids, end = sudoku9.scan_lines(text)
    assert end == len(text)
    return grids


@pytest.mark.usefixtures("path")
class TestOnEachPath:
    def test_counts_agree_with_a_sat_solver(self, mixed, count_by_sat):
        expected = np.array([count_by_sat(grid, 12) for grid in mixed])
        assert {0, 1, 2, 12} < set(expected)
        for limit in (1, 2, 12):
            assert sudoku9.solve(mixed, limit).counts.tolist() == expected.clip(max=limit).tolist()

    def test_solutions_stand_exactly_where_the_counts_say(self, mixed):
        counts, first, second = sudoku9.solve(mixed, 2)
        assert keep_the_rules(mixed[counts > 0], first[counts > 0])
        assert keep_the_rules(mixed[counts > 1], second[counts > 1])
        assert (first != second)[counts > 1].any(axis=1).all()
        assert not first[counts < 1].any()
        assert not second[counts < 2].any()

    def test_answers_depend_on_neither_path_nor_neighbours(self, mixed, monkeypatch):
        monkeypatch.setattr(sudoku9, "EFFORT", 10)
        together = sudoku9.solve(mixed, 3)
        assert sudoku9.GAVE_UP in together.counts
        monkeypatch.setenv("GRIDRACE_VECTOR", "portable")
        alone = [sudoku9.solve(grid[None], 3) for grid in mixed]
        assert same(together, map(np.concatenate, zip(*alone, strict=True)))

    @pytest.mark.parametrize("rest", ["empty", "full"])
    def test_any_two_equal_peers_are_refuted_without_a_guess(self, rest, monkeypatch):
        pairs = np.array([(a, b) for unit in UNITS for a in unit for b in unit if a != b])
        full = sudoku9.solve(EMPTY).first
        grids = np.repeat(full if rest == "full" else EMPTY, len(pairs), axis=0)
        grids[np.arange(len(pairs))[:, None], pairs] = full[0, pairs[:, :1]]
        monkeypatch.setattr(sudoku9, "EFFORT", 0)
        assert not sudoku9.solve(grids).counts.any()

    def test_a_puzzle_past_its_effort_is_given_up_with_no_solution_shown(self):
        counts, first, second = sudoku9.solve(EMPTY, 10**30)
        assert counts.tolist() == [sudoku9.GAVE_UP]
        assert not first.any()
        assert not second.any()

    @pytest.mark.parametrize(
        ("name", "step", "count"),
        [("17-clue", 1, 1), ("hardest-11plus", 10, 1), ("top1465", 1, 1), ("serg", 1, 2)],
    )
    def test_published_lists(self, corpus, name, step, count):
        assert set(sudoku9.solve(read_list(corpus, name)[::step], 2).counts) == {count}

    def test_grids_that_stall_simple_backtracking(self, corpus):
        assert sudoku9.solve(read_list(corpus, "pathological"), 2).counts.tolist() == [
            0,
            2,
            2,
            1,
            1,
        ]

    def test_a_generated_puzzle_depends_on_its_seed_and_index_alone(self, monkeypatch):
        puzzles, solutions = sudoku9.generate(3, 0, 1100)
        monkeypatch.setenv("GRIDRACE_VECTOR", "portable")
        for start, end in ((0, 1), (7, 30), (1020, 1100)):
            expected = puzzles[start:end], solutions[start:end]
            assert same(sudoku9.generate(3, start, end - start), expected)


class TestGenerate:
    @pytest.mark.parametrize(
        "orbits", [SQUARE, np.minimum(SQUARE, 80 - SQUARE), np.minimum(SQUARE, SQUARE.T) * -1000]
    )
    def test_puzzles_are_unique_and_minimal(self, orbits, count_by_sat):
        puzzles, solutions = sudoku9.generate(11, 0, 12, orbits)
        assert keep_the_rules(puzzles, solutions)
        labels = orbits.ravel()
        for puzzle in puzzles:
            assert count_by_sat(puzzle, 2) == 1
            for label in set(labels[puzzle > 0]):
                assert puzzle[labels == label].all()
                assert count_by_sat(puzzle * (labels != label), 2) == 2

    def test_full_grids_differ_by_seed_by_index_and_in_structure(self):
        grids = np.concatenate([sudoku9.generate(seed, 0, 900)[1] for seed in (0, 1, -1)])
        assert len(np.unique(grids, axis=0)) == 2700
        assert all(200 < n < 400 for cell in grids.T for n in np.bincount(cell)[1:])
        # No relabelling or reordering changes how many different triads a grid has.
        triads = (1 << grids.astype(int))[:, UNITS[:18]].reshape(-1, 54, 3).sum(axis=2)
        assert len({len(set(row)) for row in triads}) > 10

    @pytest.mark.parametrize("arguments", [(-1,), (1, [0, 1])])
    def test_bad_requests(self, arguments):
        with pytest.raises(OptionError):
            sudoku9.generate(0, 0, *arguments)


class TestRuleCheck:
    FULL = (SQUARE // 9 * 3 + SQUARE // 27 + SQUARE) % 9 + 1
    OTHER = 10 - FULL

    @staticmethod
    def accepts(first, second=None, puzzle=EMPTY):
        """The answer stands behind a right one and a puzzle without any."""
        right = TestRuleCheck.FULL
        puzzles, firsts, seconds = (
            np.array([np.ravel(grid) for grid in grids], np.uint8)
            for grids in (
                [EMPTY, EMPTY, puzzle],
                [right, EMPTY, first],
                [EMPTY, EMPTY, EMPTY if second is None else second],
            )
        )
        counts = np.array([1, 0, 1 if second is None else 2], np.int32)
        wrong = _sudoku9.first_wrong_answer(puzzles, counts, firsts, seconds)
        assert wrong in (None, 2)
        return wrong is None

    def test_right_answers_pass(self):
        assert self.accepts(self.FULL, puzzle=self.FULL)
        assert self.accepts(self.FULL, self.OTHER)

    def test_any_wrong_cell_or_changed_given_fails(self):
        for cell in range(81):
            here = cell == SQUARE
            digit = self.FULL.flat[cell]
            for wrong in (0, digit % 9 + 1, 10, digit + 16, digit + 32, 255):
                assert not self.accepts(np.where(here, wrong, self.FULL))
            assert not self.accepts(self.FULL, puzzle=here * (digit % 9 + 1))

    def test_each_kind_of_unit_counts_by_itself(self):
        only_columns_wrong = self.FULL.copy()
        only_columns_wrong[8, [7, 8]] = self.FULL[8, [8, 7]]
        only_boxes_wrong = (SQUARE // 9 + SQUARE) % 9 + 1
        for wrong in (only_columns_wrong, only_columns_wrong.T, only_boxes_wrong):
            assert not self.accepts(wrong)
            assert not self.accepts(self.FULL, wrong)

    def test_two_solutions_must_differ(self):
        assert not self.accepts(self.FULL, self.FULL)

    def test_a_wrong_answer_never_leaves_the_module(self, monkeypatch):
        class Faulty:
            def solve(self, puzzles, limit, effort, counts, first, second):
                counts[:] = first[:] = 1

            def generate(self, seed, first_index, orbits, puzzles, solutions):
                puzzles[:] = solutions[:] = 1

        monkeypatch.setitem(sudoku9._USABLE, sudoku9.vector_path(), Faulty())
        with pytest.raises(InternalError, match=r"rule check, for \.{81}$"):
            sudoku9.solve(EMPTY)
        with pytest.raises(InternalError, match="rule check"):
            sudoku9.generate(0, 0, 1)


class TestLines:
    LINE = b"123456789" + b"." * 36 + b"0" * 35 + b"9"

    def test_lines_are_read_as_written(self, mixed):
        text = sudoku9.format_lines(mixed)
        assert text.decode() == "".join(
            "".join(map(str, g)).replace("0", ".") + "\n" for g in mixed
        )
        grids, end = sudoku9.scan_lines(b"# title\n" + text, 8)
        assert np.array_equal(grids, mixed)
        assert end == 8 + len(text)

    @pytest.mark.parametrize(
        "ending",
        [b"\n", b"\r\n", b" \n", b"\t11.9\r\n", b"," + b"123" * 27 + b"\n", b";x\n", b"#\n"],
    )
    @pytest.mark.parametrize("holder", [bytes, bytearray, memoryview])
    def test_endings(self, ending, holder):
        grids, end = sudoku9.scan_lines(holder((self.LINE + ending) * 3))
        assert grids.tolist() == [[*range(1, 10), *[0] * 71, 9]] * 3
        assert end == 3 * (81 + len(ending))

    @pytest.mark.parametrize("remark", [b" " + LINE, b" r1c1 < r1c2"])
    def test_a_remark_that_may_hold_clues_ends_the_run(self, remark):
        assert sudoku9.scan_lines(self.LINE + b"\n" + self.LINE + remark + b"\n")[1] == 82

    @pytest.mark.parametrize(
        "line",
        [b"\n", LINE[1:] + b"\n", LINE + b"1\n", LINE + b"x\n", LINE + b"\r", LINE + b" 1\r", b" "],
    )
    def test_another_line_ends_the_run(self, line):
        good = self.LINE + b"\n"
        grids, end = sudoku9.scan_lines(good + line + good)
        assert (len(grids), end) == (1, 82)

    def test_any_other_character_ends_the_run(self):
        for byte in set(range(256)) - set(b".0123456789"):
            line = bytearray(self.LINE + b"\n")
            line[byte % 81] = byte
            assert sudoku9.scan_lines(line)[1] == 0

    @pytest.mark.parametrize("text", [b"", LINE, LINE + b"\r", LINE + b" cut off"])
    def test_a_line_without_its_line_feed_is_left(self, text):
        grids, end = sudoku9.scan_lines(text)
        assert (grids.shape, end) == ((0, 81), 0)


def test_no_grids():
    assert sudoku9.solve(EMPTY[:0], 2).counts.shape == (0,)
    assert sudoku9.generate(0, 0, 0)[0].shape == (0, 81)
    assert sudoku9.format_lines(EMPTY[:0]) == b""


def test_grids_may_lie_anyhow_in_memory(mixed):
    scattered = np.asfortranarray(mixed)[::-2]
    scattered.flags.writeable = False
    assert same(sudoku9.solve(scattered, 2), sudoku9.solve(scattered.copy(), 2))
    assert sudoku9.format_lines(scattered) == sudoku9.format_lines(scattered.copy())


@pytest.mark.parametrize("grids", [EMPTY + 10, EMPTY[0], EMPTY[:, 1:], EMPTY.astype(int) + 256])
@pytest.mark.parametrize("function", [sudoku9.solve, sudoku9.format_lines])
def test_bad_grids(function, grids):
    with pytest.raises(InputError):
        function(grids)


def test_bad_limit():
    with pytest.raises(OptionError, match="at least 1"):
        sudoku9.solve(EMPTY, 0)


def test_an_unknown_path_is_refused(monkeypatch):
    monkeypatch.setenv("GRIDRACE_VECTOR", "mmx")
    with pytest.raises(OptionError, match="avx512, avx2, portable, not 'mmx'"):
        sudoku9.solve(EMPTY)


def test_a_cpu_without_avx_takes_the_portable_path_and_refuses_the_others():
    if platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"):
        pytest.skip("needs an x86-64 and qemu-x86_64, from Debian's qemu-user")
    script = (
        "import os; from gridrace.native_search import sudoku9 as s;"
        "print(s.vector_path(), s.solve(s.generate(0, 0, 2)[0], 2).counts);"
        "os.environ['GRIDRACE_VECTOR'] = 'avx2'; s.vector_path()"
    )
    emulator = ["qemu-x86_64", "-cpu", "Nehalem", "-U", "GRIDRACE_VECTOR"]
    run = subprocess.run([*emulator, sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "portable [1 1]\n"
    assert "OptionError: GRIDRACE_VECTOR is avx2, but this CPU has only portable" in run.stderr


def test_the_width_of_avx512_gives_the_same_answers_on_any_cpu(tmp_path):
    if not shutil.which("c++"):
        pytest.skip("needs a C++ compiler")
    kernel = Path(__file__).parents[2] / "src" / "gridrace" / "native_search" / "kernel"
    sources = [source for source in kernel.glob("*.cpp") if source.name != "bindings.cpp"]
    driver, program = Path(__file__).with_name("sanitize_kernel.cpp"), tmp_path / "driver"
    flags = ["-std=c++20", "-pthread", "-I", kernel, "-o", program]
    subprocess.run(["c++", *flags, driver, *sources], check=True)
    assert "32 lanes: ok" in subprocess.check_output([program], text=True)
