"""Sudoku and Futoshiki by a SAT solver of python-sat, on the direct encoding.

A variable says that a cell holds a number. Numbers that a given rules out get none, which is the
first saving that anyone makes and shrinks the formula many times over.
"""

import random
from itertools import combinations

import numpy as np
from pysat.solvers import Solver

from benchmarks.peers import latin

CADICAL = "cadical195"
KISSAT = "kissat404"


def solutions(puzzle, limit=1, solver=CADICAL, seed=0):
    """Neither solver can be interrupted: for a time limit, see `harness.call_in_child`."""
    variables = _variables(latin.candidates(puzzle), seed)
    clauses = list(_clauses(puzzle, variables))
    if not all(clauses):
        return []
    found = []
    for model in _models(solver, clauses):
        numbers = [next(n for n, v in cell.items() if model[v - 1] > 0) for cell in variables]
        found.append(np.reshape(numbers, puzzle.shape))
        if len(found) == limit:
            break
    return found


def _variables(candidates, seed):
    """For each cell, a variable for each candidate. A seed other than 0 shuffles their order."""
    order = list(range(1, sum(map(len, candidates)) + 1))
    if seed:
        random.Random(seed).shuffle(order)
    unused = iter(order)
    return [{number: next(unused) for number in numbers} for numbers in candidates]


def _clauses(puzzle, variables):
    for cell in variables:
        yield from _exactly_one(list(cell.values()))
    for unit in latin.units(puzzle):
        places = {number: [] for number in range(1, puzzle.size + 1)}
        for cell in unit:
            for number, variable in variables[cell].items():
                places[number].append(variable)
        for literals in places.values():
            yield from _exactly_one(literals)
    for greater, smaller in latin.signs(puzzle):
        high, low = variables[greater].items(), variables[smaller].items()
        for number, variable in high:
            yield [-variable, *(v for n, v in low if n < number)]
        for number, variable in low:
            yield [-variable, *(v for n, v in high if n > number)]


def _exactly_one(literals):
    yield literals
    yield from combinations([-literal for literal in literals], 2)


def _models(name, clauses):
    blocked = []
    while True:
        with Solver(name=name, bootstrap_with=clauses + blocked) as solver:
            while solver.solve():
                model = solver.get_model()
                yield model
                blocked.append([-literal for literal in model if literal > 0])
                if name == KISSAT:  # It takes no clause once it has solved.
                    break
                solver.add_clause(blocked[-1])
            else:
                return
