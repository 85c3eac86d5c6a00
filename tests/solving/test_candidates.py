import numpy as np
import pytest

import gridrace
from gridrace import OptionError, Sudoku
from gridrace.kinds import Numbers, Puzzle
from tests.oracle import KINDS, brute_force, random_puzzle
from tests.random_models import RandomKind, random_case


def union(solutions, shape):
    cells = [sorted({solution[cell] for solution in solutions}) for cell in range(np.prod(shape))]
    return [cells[start : start + shape[1]] for start in range(0, len(cells), shape[1])]


@pytest.mark.parametrize("kind", KINDS)
def test_candidates_are_the_union_of_the_solutions(kind):
    statuses = set()
    for seed in range(25):
        puzzle = random_puzzle(kind, seed)
        result = gridrace.candidates(puzzle, workers=1 + seed % 2)
        assert result.candidates == union(brute_force(puzzle), puzzle.shape), seed
        statuses.add(result.status)
    assert statuses == {"complete", "unsolvable"}


@pytest.mark.parametrize(("strategy", "seeds"), [("native", 30), ("sat", 6), ("cpsat", 3)])
def test_candidates_range_over_the_answer_alone(strategy, seeds):
    for seed in range(seeds):
        result = gridrace.candidates(RandomKind(seed), strategy=strategy, workers=1)
        assert result.candidates == union(random_case(seed).solutions, (2, 2)), seed


def test_cells_of_over_64_values():
    class Pair(Puzzle):
        grid: Numbers

        def rules(self, model):
            number = model.answer(model.integers(1, 200))
            model.add(number[0, 1] == 60 * number[0, 0] + 5)

    assert gridrace.candidates(Pair([[0, 0]])).candidates == [[[1, 2, 3], [65, 125, 185]]]


def test_one_solution_answers_many_questions():
    result = gridrace.candidates(Sudoku(np.zeros((9, 9))), workers=1)
    assert result.candidates == [[list(range(1, 10))] * 9] * 9
    assert result.statistics["solutions"] < 81


def test_rare_solutions_are_listed_in_one_pass():
    puzzle = gridrace.parse(
        ".Cage~25~R1C6~R1C7~R1C8~R2C6~R2C8.Cage~25~R4C2~R4C3~R5C2~R5C3.Cage~14~R4C7~R5C6~R5C7"
        ".Cage~16~R6C1~R6C2~R6C3~R7C1.Cage~11~R6C8~R6C9~R7C8.Cage~12~R9C2~R9C3~R9C4"
        ".LittleKiller~21~R1C3.LittleKiller~16~R1C5.LittleKiller~39~R1C6.LittleKiller~16~R2C9"
        ".LittleKiller~52~R3C1.LittleKiller~19~R4C1.LittleKiller~14~R5C9.LittleKiller~11~R9C6"
    )
    solutions = [each.ravel().tolist() for each in gridrace.solutions(puzzle, workers=1)]
    result = gridrace.candidates(puzzle, workers=1)
    assert result.candidates == union(solutions, (9, 9))
    assert result.statistics["solutions"] == len(solutions) == 50
    assert result.statistics["clauses_imported"] == 0, "no value had to be refuted on its own"


def test_out_of_time_nothing_is_ruled_out_unproved():
    result = gridrace.candidates(Sudoku(np.zeros((49, 49))), timeout=0.001)
    assert result.status == "unknown"
    assert sorted(result.candidates[5][5] + result.undecided[5][5]) == list(range(1, 50))


def test_the_portfolio_is_refused_by_name():
    with pytest.raises(OptionError, match="without the portfolio"):
        gridrace.candidates(Sudoku(np.zeros((4, 4))), strategy="portfolio")
