import json
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

import gridrace
from gridrace import Futoshiki, Hitori, InputError, OptionError, OutOfTimeError, Sudoku
from gridrace.native_search import sudoku9
from gridrace.solving import dispatch
from tests.oracle import KINDS, brute_force, flat, random_puzzle

PUZZLES = Path(__file__).parents[2] / "puzzles"
ANSWERS = [json.loads(line) for line in (PUZZLES / "answers.jsonl").read_text().splitlines()]
EMPTY_9X9 = Sudoku(np.zeros((9, 9)))


def bundled(answer):
    return list(gridrace.load_all(PUZZLES / answer["source"]))[answer["index"] - 1]


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: answer["source"])
def test_bundled_puzzles_have_their_known_answers(answer):
    result = gridrace.count(bundled(answer))
    assert (result.status, result.count) == ("complete", answer["count"])
    if answer["solution"]:
        assert gridrace.solve(bundled(answer)).solution.tolist() == answer["solution"]


def test_every_bundled_puzzle_has_an_answer():
    assert len(list(gridrace.load_all(PUZZLES))) == len(ANSWERS)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("strategy", "boards"), [("auto", 25), ("sat", 6), ("cpsat", 4)])
def test_all_questions_agree_with_brute_force(kind, strategy, boards):
    for seed in range(boards):
        puzzle = random_puzzle(kind, seed)
        expected = brute_force(puzzle)
        assert sorted(map(flat, gridrace.solutions(puzzle, strategy=strategy))) == sorted(expected)
        assert gridrace.count(puzzle, strategy=strategy).count == len(expected)
        result = gridrace.check(puzzle, strategy=strategy)
        assert result.status == ("unsolvable", "unique", "multiple")[min(len(expected), 2)]
        grids = (result.solution, result.other_solution)
        assert len({flat(g) for g in grids if g is not None} & expected) == min(len(expected), 2)


def test_empty_grids_have_the_counts_of_the_literature():
    assert gridrace.count(Sudoku(np.zeros((4, 4)))).count == 288
    assert gridrace.count(Futoshiki(np.zeros((5, 5)))).count == 161_280
    first_row_fixed = np.zeros((6, 6))
    first_row_fixed[0] = range(1, 7)
    assert gridrace.count(Sudoku(first_row_fixed)).count == 28_200_960 // 720


@pytest.mark.parametrize("limit", [1, 2, 3, 1000])
def test_a_count_stops_at_its_limit(limit):
    result = gridrace.count(EMPTY_9X9, limit)
    assert (result.status, result.count) == ("limit", limit)


def test_out_of_time_a_count_is_a_lower_bound_and_a_list_raises():
    result = gridrace.count(EMPTY_9X9, timeout=0.2)
    assert result.status == "unknown"
    assert result.count > 0
    with pytest.raises(OutOfTimeError):
        sum(1 for _ in gridrace.solutions(EMPTY_9X9, timeout=0.05))


def test_solutions_are_lazy():
    assert len({flat(grid) for grid in islice(gridrace.solutions(EMPTY_9X9), 100)}) == 100


def test_needless_shading_is_told_from_a_real_ambiguity():
    needless = gridrace.check(gridrace.load(PUZZLES / "faulty/hitori-needless-shading.txt"))
    assert needless.needless_shading
    assert len(needless.differences) == 1
    real = gridrace.check(Hitori([[1, 1]]))
    assert not real.needless_shading
    assert real.differences == ((1, 1), (1, 2))


def test_auto_hands_its_search_to_the_portfolio(monkeypatch):
    monkeypatch.setattr(dispatch, "HEAD_START_SECONDS", 0)
    result = gridrace.count(gridrace.Futoshiki([[0] * 5] * 5), workers=2)
    assert (result.status, result.count) == ("complete", 161_280)
    assert len(result.statistics["workers"]) == 2


@pytest.mark.parametrize("workers", [1, 3])
def test_many_puzzles_keep_their_order(workers):
    results = gridrace.solve_many(map(bundled, ANSWERS), workers=workers)
    for result, answer in zip(results, ANSWERS, strict=True):
        assert result.puzzle == bundled(answer)
        assert (result.status == "solved") == (answer["count"] > 0)


@pytest.mark.parametrize("effort", [sudoku9.EFFORT, 1])
def test_arrays_of_sudokus_also_where_the_kernel_gives_up(effort, monkeypatch):
    grids, solutions = sudoku9.generate(1, 0, 5000)
    grids[7, :2] = 9
    solutions[7] = 0
    monkeypatch.setattr(sudoku9, "EFFORT", effort)
    assert (gridrace.solve_9x9(grids.reshape(-1, 9, 9)).reshape(-1, 81) == solutions).all()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"strategy": "magic"}, "must be one of"),
        ({"strategy": "native", "sat_solver": "kissat"}, "does not apply"),
        ({"workers": 0}, "from 1"),
        ({"workers": 10**6}, "at most"),
        ({"timeout": float("nan")}, "positive"),
        ({"stealing": "no"}, "True or False"),
        ({"time_out": 1}, "unknown option"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(OptionError, match=cause):
        gridrace.solve(EMPTY_9X9, **options)


def test_numpy_numbers_serve_as_options():
    assert (
        gridrace.count(EMPTY_9X9, np.int64(3), seed=np.int32(1), timeout=np.float32(60)).count == 3
    )


def test_a_bare_grid_is_refused_with_advice():
    with pytest.raises(InputError, match=r"gridrace\.load"):
        gridrace.solve([[1, 2], [2, 1]])


def test_every_public_name_exists():
    assert all(callable(getattr(gridrace, name)) for name in gridrace.__all__)
