"""Hitori by clingo, with connectivity as reachability."""

import clingo
import numpy as np

PROGRAM = """
{ shaded(R,C) } :- cell(R,C,_).

:- cell(R,C1,N), cell(R,C2,N), C1 < C2, N > 0, not shaded(R,C1), not shaded(R,C2).
:- cell(R1,C,N), cell(R2,C,N), R1 < R2, N > 0, not shaded(R1,C), not shaded(R2,C).

:- shaded(R,C), shaded(R+1,C).
:- shaded(R,C), shaded(R,C+1).

% If the corner is shaded, its neighbour is not: one of the two can start the flood.
open(R,C) :- cell(R,C,_), not shaded(R,C).
reached(0,0) :- open(0,0).
reached(R,C) :- shaded(0,0), beside_corner(R,C).
reached(R+1,C) :- reached(R,C), open(R+1,C).
reached(R-1,C) :- reached(R,C), open(R-1,C).
reached(R,C+1) :- reached(R,C), open(R,C+1).
reached(R,C-1) :- reached(R,C), open(R,C-1).
:- open(R,C), not reached(R,C).
:- shaded(0,0), not beside_corner(_,_).

#defined beside_corner/2.
#show shaded/2.
"""


def solutions(puzzle, limit=1):
    control = clingo.Control([f"--models={limit}"])
    control.add("base", [], PROGRAM + _facts(puzzle))
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return [_shading(puzzle, model.symbols(shown=True)) for model in models]


def _facts(puzzle):
    rows = enumerate(puzzle.grid.tolist())
    facts = [f"cell({r},{c},{number})." for r, row in rows for c, number in enumerate(row)]
    if puzzle.grid.size > 1:
        facts.append("beside_corner({},{}).".format(*divmod(1, puzzle.shape[1])))
    return "".join(facts)


def _shading(puzzle, atoms):
    shading = np.zeros(puzzle.shape, np.int32)
    for atom in atoms:
        row, column = atom.arguments
        shading[row.number, column.number] = 1
    return shading
