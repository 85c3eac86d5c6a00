"""What unit propagation finds in the encodings, and how large they grow."""

import random
from itertools import permutations, product

import numpy as np
import pytest
from pysat.solvers import Minisat22

from gridrace.encoders.cnf import load, to_cnf
from gridrace.encoders.constraints import connected, islands
from gridrace.encoders.encoding import Encoding
from gridrace.model import Automaton, Model
from gridrace.model.facts import fact
from gridrace.settings import Settings
from tests.encoders.test_random_models import cnf_solutions
from tests.native_search.test_graph_propagators import CASES, case

UNPRUNED = Settings(root_pruning=False)
WEIGHTS = np.array([3, -2, 5, 1, -1])


def row_of(length, low, high):
    model = Model((1, length))
    return model, model.answer(model.integers(low, high)).ravel()


def linear():
    model, row = row_of(5, 0, 2)
    model.add((row * WEIGHTS).sum() == 6)
    return model, [each for each in product(range(3), repeat=5) if WEIGHTS @ each == 6]


def cardinality():
    model, row = row_of(11, 0, 1)
    model.add((row == 1).sum() == 4)
    return model, [each for each in product(range(2), repeat=11) if sum(each) == 4]


def table():
    model, row = row_of(4, 0, 3)
    tuples = random.Random(0).sample(list(product(range(4), repeat=4)), 30)
    model.table(row, tuples)
    return model, tuples


def regular():
    model, row = row_of(5, 0, 2)
    model.regular(row, Automaton(0, lambda state, digit: (3 * state + digit) % 7, (2).__eq__))
    words = product(range(3), repeat=5)
    return model, [each for each in words if int("".join(map(str, each)), 3) % 7 == 2]


def refuted(solver, literals):
    return not solver.propagate(literals)[0]


@pytest.mark.parametrize("state", [linear, cardinality, table, regular])
def test_unit_propagation_refutes_whatever_has_no_solution(state):
    (model, solutions), rng = state(), random.Random(0)
    encoding, solutions = Encoding(model.flatten(), UNPRUNED), np.array(solutions)
    literals, verdicts = encoding.choices.literals, []
    with Minisat22() as solver:
        load(solver, to_cnf(encoding.formula, None))
        for _ in range(300):
            cells = rng.choices(range(len(literals)), k=rng.randint(3, 14))
            values = rng.choices(range(literals.shape[1]), k=len(cells))
            verdicts.append(not (solutions[:, cells] != values).all(axis=1).any())
            assert refuted(solver, (-literals[cells, values]).tolist()) == verdicts[-1]
    assert 20 < sum(verdicts) < 280


def cage(size, total):
    model, row = row_of(size, 1, 9)
    model.all_different(row)
    model.add(row.sum() == total)
    return model.flatten()


@pytest.mark.parametrize(("size", "total"), [(2, 10), (3, 7), (3, 15), (4, 29), (4, 9)])
def test_a_cage_has_its_arrangements(size, total):
    expected = [each for each in permutations(range(1, 10), size) if sum(each) == total]
    assert cnf_solutions(cage(size, total), UNPRUNED) == expected


def test_a_cage_knows_its_combinations():
    encoding = Encoding(cage(6, 22), UNPRUNED)  # 1, 2, 3, 4, 5 and 7
    with Minisat22() as solver:
        load(solver, to_cnf(encoding.formula, None))
        solver.add_clause([encoding.choices.literal(fact(0, 5))])
        assert not solver.solve()
        assert solver.accum_stats()["decisions"] == 0


def test_large_weights_cost_few_clauses():
    weights = np.random.default_rng(0).integers(-(2**26), 2**26, 40)
    model, row = row_of(40, 0, 3)
    wanted = np.arange(40) % 4
    model.add((row * weights).sum() == int(weights @ wanted))
    encoding = Encoding(model.flatten(), UNPRUNED)
    cnf = to_cnf(encoding.formula, None)
    assert cnf.size < 40_000
    with Minisat22() as solver:
        load(solver, cnf)
        for values, fits in (wanted, True), (wanted[::-1], False):
            spelled = encoding.choices.spell(values.astype(np.uint8).tobytes())
            assert solver.solve(spelled.tolist()) == fits


@pytest.mark.parametrize("connectivity", ["lazy", "self-contained"])
def test_what_large_graphs_get_is_right_on_small_ones(connectivity, monkeypatch):
    monkeypatch.setattr(connected, "_LARGE_AREA", 1)
    monkeypatch.setattr(islands, "_MOST_PATH_VARIABLES", 1)
    settings = Settings(root_pruning=False, connectivity=connectivity)
    for index in range(0, len(CASES), 2):
        model, solutions = case(index)
        if len(solutions) < 800:
            assert cnf_solutions(model, settings) == solutions, index
