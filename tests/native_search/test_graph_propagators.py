"""Connectivity, loops and islands on graphs large enough for every rule of their propagators."""

import random
from functools import cache
from itertools import product

import numpy as np
import pytest

from gridrace.engines.interface import Goal
from gridrace.engines.native import NativeEngine
from gridrace.model import Model
from gridrace.model.facts import fact
from gridrace.model.flat import Valuation
from gridrace.native_search import _core
from gridrace.native_search.handover import core_model
from gridrace.settings import Settings
from tests import graphs
from tests.encoders.test_random_models import cnf_solutions

ITEMS = 12


def random_graph(rng):
    if rng.random() < 0.5:
        return graphs.grid_edges(*rng.choice([(3, 4), (2, 6), (4, 3)]))
    return graphs.random_edges(rng, ITEMS, rng.randint(11, 18))


def connected(rng, model, flags):
    edges = random_graph(rng)
    model.connected(flags, edges)
    return lambda truths: graphs.is_connected(truths, edges)


def loop(rng, model, flags):
    edges = rng.choice(
        [graphs.grid_edges(3, 3), graphs.random_edges(rng, rng.randint(6, 9), ITEMS)]
    )
    model.loop(flags, edges)
    return lambda truths: graphs.is_loop(truths, edges)


def islands(rng, model, flags):
    edges, sizes = random_graph(rng), [0] * ITEMS
    for node in rng.sample(range(ITEMS), count := rng.randint(1, 3)):
        sizes[node] = rng.choice([-1, *range(1, 1 + 9 // count)])
    model.islands(flags, sizes, edges)
    return lambda truths: graphs.are_islands(truths, edges, sizes)


CASES = [(state, seed) for state in (connected, loop, islands, islands) for seed in range(12)]


@cache
def case(index):
    rng, model = random.Random(index), Model((1, ITEMS))
    holds = CASES[index][0](rng, model, model.answer(model.booleans()).ravel())
    return model.flatten(), [each for each in product((0, 1), repeat=ITEMS) if holds(each)]


def test_the_core_finds_the_brute_force_solutions():
    for index in range(len(CASES)):
        model, solutions = case(index)
        settings = Settings(
            workers=1, seed=index % 3, branching=("adaptive", "weighted")[index % 2]
        )
        found = NativeEngine(model, settings).advance(Goal(None, 2**ITEMS)).solutions
        assert sorted(tuple(each.tolist()) for each in found) == solutions, index


def test_every_explanation_holds_in_every_solution():
    explained = 0
    for index in range(len(CASES)):
        model, solutions = case(index)
        table, rng = np.reshape(solutions, (-1, ITEMS)), random.Random(index)
        lookahead, clauses = _core.Lookahead(core_model(model)), set()
        for _ in range(100):
            cube = [fact(node, rng.randrange(2)) for node in rng.sample(range(ITEMS), ITEMS)]
            clauses.update(lookahead.explanations(tuple(cube)))
        for clause in map(np.array, clauses):
            variables, choices = np.divmod(clause >> 1, 64)
            assert ((table[:, variables] == choices) != (clause & 1)).any(axis=1).all(), index
        explained += len(clauses)
    assert explained > 2000


def test_the_evaluators_accept_just_the_solutions():
    for index in range(0, len(CASES), 2):
        model, solutions = case(index)
        for solution in random.Random(index).sample(solutions, min(len(solutions), 3)):
            for changed in np.eye(ITEMS + 1, ITEMS, dtype=np.uint8) ^ np.uint8(solution):
                valuation = Valuation(model, changed)
                holds = all(each.holds(valuation).all() for each in model.constraints)
                assert holds == (tuple(changed) in solutions), index


@pytest.mark.parametrize("connectivity", ["lazy", "self-contained"])
def test_cnf_has_the_brute_force_solutions(connectivity):
    settings = Settings(workers=1, root_pruning=False, connectivity=connectivity)
    for index in range(len(CASES)):
        model, solutions = case(index)
        if len(solutions) < 500:
            assert cnf_solutions(model, settings) == solutions, index
