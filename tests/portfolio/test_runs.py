"""The library's calls, on real ranks."""

import itertools
import math
import time
from contextlib import suppress

import numpy as np
import psutil
import pytest

import gridrace
from gridrace import portfolio
from gridrace.engines.interface import CHECK, Goal, Outcome
from gridrace.engines.native import NativeEngine
from gridrace.errors import InternalError, OptionError, OutOfTimeError
from gridrace.kinds import Futoshiki, Sudoku
from gridrace.portfolio.master import scheduler
from gridrace.portfolio.worker import toolkit
from gridrace.settings import Settings
from gridrace.solving import dispatch
from tests.oracle import KINDS, brute_force, flat, random_puzzle
from tests.portfolio.processes import wait_for

COUNT = Goal(None, 1)
ENDLESS = Sudoku(np.zeros((9, 9), int)).model()
SMALL = Sudoku(np.zeros((4, 4), int)).model()
TWO_RANKS = {"strategy": "portfolio", "workers": 2, "threads": 1}


@pytest.fixture(autouse=True)
def _no_process_is_left():
    before = set(psutil.Process().children())
    yield
    wait_for(lambda: not any(map(is_ours, set(psutil.Process().children()) - before)))


@pytest.fixture(autouse=True)
def _every_rank_is_heard(monkeypatch):
    for name in "_LAST_REPORT_SECONDS", "_WINNERS_REPORT_SECONDS":
        monkeypatch.setattr(scheduler, name, math.inf)


def is_ours(process):
    with suppress(psutil.Error):
        return "mpiexec" in process.name()


@pytest.mark.parametrize(
    ("goal", "options"),
    [
        (CHECK, {"workers": 1}),
        (CHECK, {"workers": 3, "threads": 1, "cubes": 4}),
        (COUNT, {"workers": 4, "threads": 2, "engines": ("native", "native", "sat")}),
    ],
)
def test_a_batch_agrees_with_brute_force_in_its_order(goal, options):
    puzzles = [random_puzzle(kind, seed) for seed in range(6) for kind in KINDS]
    outcomes = portfolio.race((puzzle.model() for puzzle in puzzles), goal, Settings(**options))
    for puzzle, outcome in zip(puzzles, outcomes, strict=True):
        truth = brute_force(puzzle)
        found = {flat(puzzle.checked_answer(solution)) for solution in outcome.solutions}
        assert outcome.meets(goal)
        assert outcome.count == min(len(truth), goal.limit or math.inf)
        assert found <= truth
        assert len(found) == min(len(truth), goal.keep)


def once_the_ranks_are_up(model, goal, **options):
    def models():
        while not outcomes or outcomes[-1].statistics["launch_seconds"]:
            yield SMALL
            time.sleep(0.05)
        yield model

    outcomes = []
    for outcome in portfolio.race(models(), goal, Settings(**options), lambda: False):
        outcomes.append(outcome)
    return outcomes[-1]


def test_a_count_is_shared_by_ranks_and_by_their_threads():
    grid = np.zeros((6, 6), int)
    grid[0, 0] = 1
    outcome = once_the_ranks_are_up(Sudoku(grid).model(), COUNT, workers=4, threads=2)
    assert (outcome.count, outcome.exhausted) == (28_200_960 // 6, True)
    figures = outcome.statistics
    places = [(worker["rank"], worker["thread"]) for worker in figures["workers"]]
    assert places == [(0, 0), (0, 1), (1, 0), (1, 1)]
    assert figures["winner"].startswith("native on cubes, rank ")
    assert figures["cubes_made"] == figures["cubes_closed"]
    assert figures["cubes_stolen"] > 0
    assert figures["steals"] > 0


@pytest.mark.parametrize(("found", "listable"), [(0, True), (1000, True), (1000, False)])
def test_a_search_that_is_taken_over_goes_on_in_the_same_engine(found, listable, monkeypatch):
    monkeypatch.setattr(toolkit, "_MOST_VARIABLES_TO_LIST", 25 * listable)
    engine = NativeEngine(Futoshiki(np.zeros((5, 5), int)).model(), Settings(workers=2))
    so_far = engine.advance(Goal(found, 1)) if found else Outcome("native")
    outcome = portfolio.take_over(engine, so_far, 7, COUNT, Settings(workers=2))
    assert (outcome.count, outcome.exhausted, len(outcome.solutions)) == (161_280, True, 1)
    assert outcome.statistics["seconds"] > 7
    assert [core["busy_seconds"] >= 7 for core in outcome.statistics["workers"]] == [True, True]
    assert engine.advance(COUNT).count == 0


def test_the_time_limit_is_for_each_puzzle():
    outcomes = portfolio.race([ENDLESS, SMALL], COUNT, Settings(workers=1, timeout=0.5))
    assert [outcome.exhausted for outcome in outcomes] == [False, True]


def test_an_endless_input_is_read_lazily():
    outcomes = portfolio.race(itertools.repeat(SMALL), COUNT, Settings(workers=1))
    assert [outcome.count for outcome in itertools.islice(outcomes, 3)] == [288] * 3


def test_an_answer_does_not_wait_for_input_that_is_not_there_yet():
    asked = []
    puzzles = (asked.append(number) or SMALL for number in range(3))
    outcomes = portfolio.race(puzzles, COUNT, Settings(workers=1), input_ready=lambda: False)
    assert [len(asked) for _ in outcomes] == [1, 2, 3]


def test_a_stream_has_each_solution_once():
    solutions = [each.tobytes() for each in portfolio.stream(SMALL, Settings(workers=2))]
    assert len(set(solutions)) == len(solutions) == 288


def test_a_stream_that_runs_out_of_time_says_so():
    with pytest.raises(OutOfTimeError):
        list(portfolio.stream(ENDLESS, Settings(workers=1, timeout=0.1)))


def test_dealt_items_come_back_in_order_up_to_the_first_error():
    results = portfolio.deal(math.factorial, [*range(60), -1, 5], Settings(workers=2))
    assert list(itertools.islice(results, 60)) == list(map(math.factorial, range(60)))
    with pytest.raises(ValueError, match="negative"):
        next(results)


def test_finished_puzzles_are_replayed_from_a_checkpoint(tmp_path):
    settings = Settings(workers=1, checkpoint=tmp_path / "saved")
    puzzles = [SMALL, Futoshiki(np.zeros((3, 3), int)).model()]
    list(portfolio.race(puzzles[:1], COUNT, settings))
    resumed = portfolio.race(puzzles, COUNT, settings)
    assert [(o.count, "replayed" in o.statistics) for o in resumed] == [(288, True), (12, False)]
    with pytest.raises(OptionError, match="another puzzle"):
        list(portfolio.race(puzzles[1:], COUNT, settings))


@pytest.mark.parametrize("launcher", ["false", "no-such-program"])
def test_a_launcher_that_fails_is_an_error_if_the_portfolio_was_asked_for(monkeypatch, launcher):
    monkeypatch.setenv("GRIDRACE_MPIEXEC", launcher)
    with pytest.raises(InternalError, match="not start"):
        list(portfolio.race([ENDLESS], COUNT, Settings(**TWO_RANKS)))


def test_otherwise_threads_take_the_place_of_ranks_that_cannot_start(monkeypatch, caplog):
    monkeypatch.setenv("GRIDRACE_MPIEXEC", "false")
    outcome = once_the_ranks_are_up(SMALL, COUNT, workers=2, threads=1)
    assert (outcome.count, outcome.statistics["ranks"]) == (288, 2)
    assert caplog.text.count("going on with threads") == 1
    for result in portfolio.deal(time.sleep, itertools.repeat(0.01), Settings(workers=2)):
        assert result is None
        if caplog.text.count("going on with threads") == 2:
            break


@pytest.mark.parametrize("head_start", [math.inf, 0])
def test_a_head_start_keeps_the_count_and_the_figures_of_a_race(monkeypatch, head_start):
    monkeypatch.setattr(dispatch, "HEAD_START_SECONDS", head_start)
    grid = np.zeros((6, 6), int)
    grid[0, :4] = 1, 2, 3, 4
    [raced] = portfolio.race([SMALL], COUNT, Settings(strategy="portfolio", workers=2))
    result = gridrace.count(Sudoku(grid), strategy="portfolio", workers=2)
    assert result.count == 28_200_960 // math.perm(6, 4)
    assert result.statistics.keys() == raced.statistics.keys()
    assert result.statistics["winner"] == "native on cubes, rank 0"
    assert len(result.statistics["workers"]) == 2
    assert (result.statistics["messages"] == 0) == (head_start == math.inf)


def test_a_head_start_that_runs_out_of_time_has_no_winner(monkeypatch):
    monkeypatch.setattr(dispatch, "HEAD_START_SECONDS", math.inf)
    result = gridrace.count(Sudoku(np.zeros((9, 9), int)), strategy="portfolio", timeout=0.01)
    assert (result.status, result.statistics["winner"]) == ("unknown", None)
