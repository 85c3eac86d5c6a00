"""Runs in a word and counts in lanes, at the sizes where each gives way to the general form."""

import random
from itertools import groupby, product

import numpy as np
import pytest

from gridrace import Nonogram
from gridrace.engines.interface import Goal
from gridrace.engines.native import NativeEngine
from gridrace.model import Automaton, Model, stack
from gridrace.model.constraints import AllDifferent
from gridrace.model.facts import fact
from gridrace.native_search import _core
from gridrace.native_search.handover import core_model
from gridrace.native_search.lookahead import Lookahead
from gridrace.settings import Settings


def runs_of(cells):
    return [len([*run]) for is_filled, run in groupby(cells) if is_filled]


def automaton_of(runs):
    """A state is the number of runs begun, and the cells that the last one has so far."""

    def step(state, is_filled):
        begun, length = state
        if not is_filled:
            return (begun, 0) if length in (0, runs[begun - 1] if begun else 0) else None
        begun += length == 0
        return (begun, length + 1) if begun <= len(runs) and length < runs[begun - 1] else None

    return Automaton((0, 0), step, lambda state: step(state, 0) == (len(runs), 0))


def line_with(known, length, state):
    model = Model((1, length))
    cells = model.answer(model.booleans())
    model.add(*(cells[0, place] == is_filled for place, is_filled in known.items()))
    state(model, cells)
    return model.flatten()


@pytest.mark.parametrize("length", [1, 2, 7, 31, 33, 61, 62, 63])
def test_runs_narrow_a_line_as_its_automaton_does(length):
    rng, outcomes = random.Random(length), set()
    for _ in range(40):
        density = rng.choice([0, 0.3, 0.6, 0.97, 1])
        cells = [rng.random() < density for _ in range(length)]
        places = rng.sample(range(length), rng.randint(0, length))
        known = {place: cells[place] != (rng.random() < 0.05) for place in places}
        runs = runs_of(cells) + [1] * (rng.random() < 0.1)
        ours, general = (
            Lookahead(line_with(known, length, state)).domains()
            for state in (
                lambda model, line, runs=runs: model.run_lengths(line, [runs]),
                lambda model, line, runs=runs: model.regular(line, automaton_of(runs)),
            )
        )
        assert np.array_equal(ours, general), (runs, known)
        outcomes.add(ours is None)
    assert outcomes == {False, True}


def test_explanations_of_runs_hold_in_every_solution():
    runs, rng = [2, 1, 3], random.Random(0)
    solutions = np.array([cells for cells in product((0, 1), repeat=12) if runs_of(cells) == runs])
    model = line_with({0: False}, 12, lambda model, line: model.run_lengths(line, [runs]))
    solutions, lookahead = solutions[solutions[:, 0] == 0], _core.Lookahead(core_model(model))
    cubes = ([fact(at, rng.randrange(2)) for at in rng.sample(range(12), 4)] for _ in range(200))
    clauses = {clause for cube in cubes for clause in lookahead.explanations(cube)}
    for facts in map(np.array, clauses):
        holds = (solutions[:, facts >> 7] == facts >> 1 & 63) != facts & 1
        assert holds.any(axis=1).all(), facts
    assert len(clauses) > 30


def test_cells_of_a_line_may_be_numbers():
    picture = np.random.default_rng(1).random((10, 10)) < 0.35
    model = Nonogram([*map(runs_of, picture)], [*map(runs_of, picture.T)]).model()
    # These rule out nothing, but give each cell an atom for either value.
    model.constraints.append(AllDifferent(model.answers[:, None]))
    assert NativeEngine(model, Settings(workers=1)).advance(Goal(None, 0)).count == 87


@pytest.mark.parametrize(("rows", "longest"), [(1, 5), (5, 12), (17, 127), (17, 128), (129, 12)])
def test_exact_counts_agree_with_brute_force(rows, longest):
    """Rows name variables twice and with both signs. Each holds in one planted solution."""
    everything = np.array([*product((0, 1), repeat=10)])
    for seed in range(8):
        rng, model = np.random.default_rng(seed), Model((1, 10))
        cells, kept = model.answer(model.booleans())[0], np.ones(len(everything), bool)
        signed, planted = stack([cells, ~cells]).ravel(), rng.integers(len(everything))
        truths = np.stack([everything, 1 - everything], axis=-1).reshape(-1, 20)
        for size in [longest, *rng.integers(1, 13, rows - 1)]:
            named = rng.integers(20, size=size)
            totals = truths[:, named].sum(axis=1)
            model.add(signed[named].sum() == totals[planted])
            kept &= totals == totals[planted]
        found = NativeEngine(model.flatten(), Settings(workers=1)).advance(Goal(None, 1024))
        assert sorted(each.tolist() for each in found.solutions) == everything[kept].tolist(), seed
