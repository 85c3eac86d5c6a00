"""Real engines under the real scheduler, in turns so short that even small boards get divided."""

import random

import numpy as np
import pytest

from benchmarks.simulation.cluster import Cluster, Network
from gridrace.engines.interface import CHECK, SOLVE, Goal, Outcome
from gridrace.kinds import Futoshiki
from gridrace.model.flat import FlatModel
from gridrace.portfolio.master.race import Problem
from gridrace.portfolio.master.scheduler import Streamed
from gridrace.portfolio.messages import EVERY
from gridrace.portfolio.worker.toolkit import Toolkit
from gridrace.settings import Settings
from tests.oracle import KINDS, brute_force, flat, random_puzzle

GOALS = [SOLVE, CHECK, Goal(None, 1), Goal(20, 1), EVERY]


class SlowToolkit(Toolkit):
    """A turn ends after a few solutions or conflicts, and takes 40 ms on the simulated clock."""

    def __init__(self, rank, model, settings):
        super().__init__(model, settings)
        self._rank = rank

    def engine(self, spec):
        engine = super().engine(spec)
        advance = engine.advance
        budget = {"conflicts": 2} if spec.engine == "native" else {}

        def short_turn(goal, _deadline):
            self._rank.now += 0.04
            return advance(Goal(min(goal.limit or 3, 3), goal.keep), **budget)

        engine.advance = short_turn
        return engine


def run(puzzle, goal, ranks, seed, **options):
    settings = Settings(seed=seed, **options)
    cluster = Cluster(
        ranks, settings.threads or 1, goal, settings, SlowToolkit, Network(0, 0.01), seed
    )
    *batches, finished = cluster.run([Problem(0, puzzle.model())])
    assert all(isinstance(batch, Streamed) for batch in batches)
    streamed = [FlatModel.assignment(solution) for batch in batches for solution in batch.solutions]
    solutions = streamed + finished.outcome.solutions
    return finished.outcome, [flat(puzzle.checked_answer(solution)) for solution in solutions]


def assert_agrees_with_brute_force(puzzle, goal, ranks, seed, **options):
    truth = brute_force(puzzle)
    outcome, solutions = run(puzzle, goal, ranks, seed, **options)
    assert outcome.meets(goal)
    assert outcome.count == min(len(truth), goal.limit or len(truth))
    assert len(set(solutions)) == len(solutions) == min(outcome.count, goal.keep)
    assert truth.issuperset(solutions)
    return outcome.statistics


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("engines", "boards"), [(None, 10), (("native:cubes",), 25), (("sat", "native:cubes"), 10)]
)
def test_random_boards_agree_with_brute_force(kind, engines, boards):
    for seed in range(boards):
        rng = random.Random(seed)
        puzzle, goal = random_puzzle(kind, seed), GOALS[seed % len(GOALS)]
        options = {
            "engines": engines,
            "cubes": rng.choice([None, 1, 9]),
            "threads": rng.choice([1, 2]),
        }
        assert_agrees_with_brute_force(puzzle, goal, rng.randint(1, 3), seed, **options)


@pytest.mark.parametrize("goal", [Goal(None, 1), EVERY])
@pytest.mark.parametrize("engines", [("native",), ("sat",), ("native", "sat")])
@pytest.mark.parametrize(("ranks", "threads"), [(3, 1), (2, 2)])
def test_work_is_taken_out_of_running_searches(goal, engines, ranks, threads):
    puzzle = Futoshiki(np.zeros((4, 4), int))
    statistics = assert_agrees_with_brute_force(
        puzzle, goal, ranks, 0, engines=engines, threads=threads
    )
    assert statistics["cubes_made"] == statistics["cubes_closed"] > 1


@pytest.mark.parametrize("engine", ["kissat:cubes", "cpsat:cubes"])
def test_solvers_without_assumptions_keep_to_their_cube(engine):
    puzzle = Futoshiki(np.zeros((3, 3), int))
    assert_agrees_with_brute_force(puzzle, Goal(None, 1), 2, 0, engines=(engine,), cubes=3)


@pytest.mark.parametrize(("clauses", "seconds"), [([], 0.2), ([(0, 128)], 0.05)])
def test_a_native_solver_stops_often_only_while_it_has_clauses_to_share(clauses, seconds):
    turns = []

    class WatchedToolkit(Toolkit):
        def __init__(self, rank, model, settings):
            super().__init__(model, settings)
            self._rank = rank

        def engine(self, spec):
            def advance(_goal, deadline):
                turns.append(deadline - self._rank.now)
                self._rank.now = deadline
                return Outcome("native")

            engine = super().engine(spec)
            engine.advance, engine.lemmas = advance, lambda _: clauses
            return engine

    settings = Settings(engines=("native:whole",), timeout=3)
    cluster = Cluster(2, 1, SOLVE, settings, WatchedToolkit, Network(0, 0.01), 0)
    list(cluster.run([Problem(0, Futoshiki([[0] * 4] * 4).model())]))
    assert np.median(turns) == pytest.approx(seconds, abs=0.01)
