"""Sudoku and Futoshiki by CP-SAT: an integer for each cell, and all-different on each unit."""

import math

import numpy as np
from ortools.sat.python import cp_model

from benchmarks.peers import latin


def solutions(puzzle, limit=1, workers=1, seed=0, timeout=math.inf):
    """Raises TimeoutError if the search for one solution outlasts `timeout` seconds."""
    model, cells = _model(puzzle)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    solver.parameters.max_time_in_seconds = timeout
    found = []
    while len(found) < limit:
        if found:
            model.add_forbidden_assignments(cells, [found[-1].ravel().tolist()])
        status = solver.solve(model)
        if status == cp_model.INFEASIBLE:
            break
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise TimeoutError(f"CP-SAT ended with {solver.status_name(status)}")
        found.append(np.reshape([solver.value(cell) for cell in cells], puzzle.shape))
    return found


def _model(puzzle):
    model = cp_model.CpModel()
    givens = puzzle.grid.ravel().tolist()
    cells = [model.new_int_var(given or 1, given or puzzle.size, "") for given in givens]
    for unit in latin.units(puzzle):
        model.add_all_different([cells[cell] for cell in unit])
    for greater, smaller in latin.signs(puzzle):
        model.add(cells[greater] > cells[smaller])
    return model, cells
