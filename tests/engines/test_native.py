import random
import time

import numpy as np
import pytest

import gridrace
from benchmarks.hard.makers import random_nonogram
from benchmarks.tangled_hitori import tangled_hitori
from gridrace.engines.interface import CHECK, SOLVE, Goal
from gridrace.engines.native import NativeEngine
from gridrace.engines.sat import SatEngine
from gridrace.kinds import Futoshiki, Hitori, Sudoku
from gridrace.model import Model
from gridrace.model.facts import fact
from gridrace.portfolio.cubes import without
from gridrace.settings import Settings
from tests.oracle import KINDS, brute_force, flat, in_cube, random_puzzle

EVERYTHING = Goal(limit=None, keep=10**6)
TALLY = Goal(limit=None, keep=0)


def engine_for(puzzle, **options):
    return NativeEngine(puzzle.model(), Settings(**{"workers": 1} | options))


def answers(puzzle, outcome):
    return sorted(flat(puzzle.checked_answer(solution)) for solution in outcome.solutions)


def random_cube(puzzle, rng):
    choices = 2 if puzzle.kind == "hitori" else puzzle.size
    return tuple(
        fact(rng.randrange(puzzle.grid.size), rng.randrange(choices), rng.random() < 0.5)
        for _ in range(rng.randint(1, 4))
    )


@pytest.mark.parametrize("kind", KINDS)
def test_every_configuration_finds_what_brute_force_finds(kind):
    for seed in range(50):
        puzzle = random_puzzle(kind, seed)
        expected = sorted(brute_force(puzzle))
        for branching in None, "reading", "fewest", "weighted":
            for pruning in True, False:
                engine = engine_for(puzzle, branching=branching, root_pruning=pruning, seed=seed)
                outcome = engine.advance(EVERYTHING)
                assert outcome.exhausted
                assert answers(puzzle, outcome) == expected
                engine.start(())
                assert engine.advance(TALLY).count == len(expected)


@pytest.mark.parametrize("kind", KINDS)
def test_one_engine_serves_many_cubes_and_its_cores_and_lemmas_hold(kind):
    rng = random.Random(kind)
    cores = 0
    for seed in range(25, 75):
        puzzle = random_puzzle(kind, seed)
        solutions = brute_force(puzzle)
        engine = engine_for(puzzle)
        for _ in range(8):
            cube = random_cube(puzzle, rng)
            engine.start(cube)
            outcome = engine.advance(EVERYTHING)
            assert answers(puzzle, outcome) == sorted(
                s for s in solutions if in_cube(puzzle, s, cube)
            )
            if outcome.core is not None:
                cores += 1
                assert set(outcome.core) <= set(cube)
                assert not any(in_cube(puzzle, s, outcome.core) for s in solutions)
        lemmas = engine.lemmas()
        for lemma in lemmas:
            assert not any(in_cube(puzzle, s, [f ^ 1 for f in lemma]) for s in solutions)
        pupil = engine_for(puzzle)
        pupil.learn(lemmas)
        assert pupil.advance(TALLY).count == len(solutions)
    assert cores > 50


@pytest.mark.parametrize("kind", KINDS)
def test_found_donated_and_remaining_solutions_partition_the_whole(kind):
    for seed in range(25, 75):
        puzzle = random_puzzle(kind, seed)
        solutions = brute_force(puzzle)
        engine = engine_for(puzzle)
        found, cubes = [], []
        for _ in range(2):
            found += answers(puzzle, engine.advance(CHECK))
            cubes += engine.donate()
        cubes += engine.remaining()
        found += [s for cube in cubes for s in solutions if in_cube(puzzle, s, cube)]
        assert sorted(found) == sorted(solutions)


@pytest.mark.parametrize("stealing", [True, False])
@pytest.mark.parametrize("threads", [2, 5])
def test_threads_count_exactly(threads, stealing):
    # Long enough that, on a busy machine too, one thread is not done before the others start.
    grid = np.zeros((6, 6))
    grid[0, 0] = 1
    outcome = engine_for(Sudoku(grid), workers=threads, stealing=stealing).advance(TALLY)
    assert (outcome.count, outcome.exhausted) == (28_200_960 // 6, True)
    assert outcome.statistics["steals"] > 0


@pytest.mark.parametrize("seed", range(3))
def test_nothing_is_lost_as_threads_come_and_go_and_cubes_are_given_away(seed):
    rng = random.Random(seed)
    grid = np.zeros((6, 6))
    grid[0, :2] = 1, 2
    engine, given, count, donations = engine_for(Sudoku(grid)), [()], 0, 0
    while given:
        engine.start_all(given)
        listed, given = given, []
        while True:
            engine.threads = rng.randint(1, 5)
            outcome = engine.advance(Goal(rng.choice([500, 20_000]), 0))
            count += outcome.count
            if outcome.exhausted:
                break
            if rng.random() < 0.2 and (cubes := engine.donate()):
                listed, given, donations = without(listed, cubes), given + cubes, donations + 1
            if rng.random() < 0.2:
                listed = engine.remaining()
    assert count == 28_200_960 // 30
    assert donations > 3


@pytest.mark.parametrize("seed", [6, 24, 47, 56])
def test_a_race_has_one_winner_however_it_is_broken_off(seed):
    rng = random.Random(seed)
    model = random_nonogram(22, 0.45, seed).model()  # far to the first solution, and few more
    expected = NativeEngine(model, Settings(workers=1)).advance(TALLY).count
    engine = NativeEngine(model, Settings(workers=4))
    for _ in range(5):
        given, count = [()], 0
        while given:
            engine.start(given.pop())
            while True:
                engine.threads = rng.randint(1, 4)
                outcome = engine.advance(TALLY, time.monotonic() + rng.choice([2e-4, 3e-3]))
                count += outcome.count
                if outcome.exhausted:
                    break
                if rng.random() < 0.1:
                    given += engine.donate()
                elif rng.random() < 0.1:
                    given += engine.remaining()
                    break
        assert count == expected


def test_threads_share_clauses_and_agree_on_a_refutation():
    puzzle = tangled_hitori(16, 0.12, 0)
    alone = engine_for(puzzle).advance(SOLVE)
    together = engine_for(puzzle, workers=3).advance(SOLVE)
    assert (alone.count, alone.exhausted) == (together.count, together.exhausted) == (0, True)
    assert together.statistics["clauses_imported"] > 0


def test_an_interrupt_ends_one_call_of_an_endless_search():
    engine = engine_for(Sudoku(np.zeros((9, 9))), workers=2)
    engine.interrupt()
    assert not engine.advance(TALLY).exhausted
    assert engine.advance(Goal(50_000, 0)).count == 50_000


def test_threads_stop_exactly_at_a_limit_and_lose_nothing():
    engine = engine_for(Futoshiki(np.zeros((5, 5))), workers=4)
    outcomes = [engine.advance(Goal(50_000, 50_000)) for _ in range(4)]
    assert [outcome.count for outcome in outcomes] == [50_000, 50_000, 50_000, 11_280]
    assert len({s.tobytes() for outcome in outcomes for s in outcome.solutions}) == 161_280


@pytest.mark.parametrize(("shape", "count"), [((1, 1), 1), ((1, 2), 3), ((1, 7), 4), ((2, 2), 5)])
def test_narrow_boards_without_numbers(shape, count):
    assert engine_for(Hitori(np.zeros(shape))).advance(TALLY).count == count


def test_all_different_with_choices_to_spare():
    model = Model((1, 3))
    model.all_different(model.answer(model.integers(1, 5)))
    assert NativeEngine(model.flatten(), Settings()).advance(TALLY).count == 5 * 4 * 3


def test_seeds_lead_to_different_solutions():
    empty = Sudoku(np.zeros((9, 9)))
    found = {
        engine_for(empty, seed=seed).advance(SOLVE).solutions[0].tobytes() for seed in range(5)
    }
    assert len(found) == 5


def some_solution(puzzle, seed):
    return puzzle.checked_answer(engine_for(puzzle, seed=seed).advance(SOLVE).solutions[0])


def with_holes(full, share, rng):
    return full * (rng.random(full.shape) > share)


def signs_of(full, share, rng):
    cells = [(r, c) for r in range(len(full)) for c in range(len(full) - 1) if rng.random() < share]
    pairs = (sorted([(r, c), (r, c + 1)], key=full.__getitem__, reverse=True) for r, c in cells)
    return [np.add(larger + smaller, 1) for larger, smaller in pairs]


def knotty_puzzle(kind, seed):
    """Beyond brute force, and hard enough for learning, restarts, walks and forgetting."""
    rng = np.random.default_rng(seed)
    if kind == "sudoku":
        return Sudoku(with_holes(some_solution(Sudoku(np.zeros((20, 20))), seed), 0.56, rng))
    if kind == "futoshiki":
        full = some_solution(Futoshiki(np.zeros((16, 16))), seed)
        return Futoshiki(with_holes(full, 0.58, rng), signs_of(full, 0.4, rng))
    return chequered_hitori(13, rng)


def chequered_hitori(side, rng):
    """Numbers stand on the dark squares only, so that nothing but connectivity is in the way."""
    grid = np.zeros((side, side), int)
    for row, numbers in enumerate(grid):
        dark = rng.permutation(np.arange(row % 2, side, 2))
        labels = np.sort(np.arange(len(dark)) % round(len(dark) / 2.4))
        numbers[dark] = labels + 1 + side * row
    return Hitori(grid)


@pytest.mark.parametrize("kind", KINDS)
def test_counts_of_harder_boards_agree_with_a_sat_solver(kind):
    goal, conflicts = Goal(limit=400, keep=400), 0
    for seed in range(1, 7):
        puzzle = knotty_puzzle(kind, seed)
        with SatEngine(puzzle.model(), Settings(root_pruning=False)) as sat:
            expected = sat.advance(goal).count
        for options in {}, {"branching": "weighted", "root_pruning": False}, {"workers": 3}:
            outcome = engine_for(puzzle, **options).advance(goal)
            assert outcome.count == len(set(answers(puzzle, outcome))) == expected
            conflicts += outcome.statistics["conflicts"]
    assert conflicts > 1000


def test_a_pigeonhole_is_refuted_in_few_conflicts():
    # Twelve cells of the first row must lie below the 12 that ends it.
    grid = np.zeros((20, 20))
    grid[0, 19] = 12
    puzzle = Futoshiki(grid, [(1, 20, 1, column) for column in range(1, 13)])
    outcome = engine_for(puzzle).advance(SOLVE, conflicts=2000)
    assert (outcome.count, outcome.exhausted) == (0, True)


def test_a_walk_fills_a_large_half_empty_square_in_few_conflicts():
    full = some_solution(Futoshiki(np.zeros((40, 40))), seed=1)
    rng = np.random.default_rng(1)
    puzzle = Futoshiki(with_holes(full, 0.45, rng), signs_of(full, 0.1, rng))
    assert len(answers(puzzle, engine_for(puzzle).advance(SOLVE, conflicts=5000))) == 1


def test_beliefs_fill_a_square_of_many_signs_in_few_conflicts():
    full = gridrace.generate("futoshiki", 24, allow_multiple=True, seed=1).solution
    rng = np.random.default_rng(1)
    down = [sign[[1, 0, 3, 2]] for sign in signs_of(full.T, 0.8, rng)]
    puzzle = Futoshiki(np.zeros_like(full), signs_of(full, 0.8, rng) + down)
    assert len(answers(puzzle, engine_for(puzzle).advance(SOLVE, conflicts=2000))) == 1


def test_an_open_akari_is_no_pigeonhole_problem():
    engine = engine_for(gridrace.Akari(np.zeros((60, 60), bool)))
    assert engine.advance(CHECK, conflicts=1000).count == 2
