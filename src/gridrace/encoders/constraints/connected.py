"""Nodes that form one connected area."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from gridrace.encoders import reachability
from gridrace.encoders.encoding import Encoding
from gridrace.encoders.formula import FALSE, TRUE
from gridrace.model.flat import Clause, FlatModel, Valuation
from gridrace.model.graph_constraints import Connected, areas_of


def encode(encoding: Encoding, constraints: list[Connected]) -> None:
    formula = encoding.formula
    for constraint in constraints:
        on, edges = encoding.choices.of(constraint.facts), constraint.edges
        if not len(on):
            continue
        if encoding.wants_cuts:
            encoding.separators.append(partial(_cuts, encoding.model, constraint))
            if (on == TRUE).any():
                # The smallest cuts are the commonest: a node with no neighbour.
                tails, heads = reachability.arcs_of(edges)
                formula.add_grouped(tails, on[heads], -on, reachability.single_root(formula, on))
        else:
            roots, links = (
                reachability.single_root(formula, on),
                np.full(len(edges), TRUE, np.int32),
            )
            depth = int(np.count_nonzero(on != FALSE))
            reachability.require_reachable(formula, on, roots, edges, links, depth)


def _cuts(model: FlatModel, constraint: Connected, choices: NDArray[np.uint8]) -> list[Clause]:
    facts, edges = constraint
    on = Valuation(model, choices).truth(facts)
    areas = areas_of(on, edges)
    witnesses = reachability.apart_from_largest(areas[on], facts[on])
    return reachability.cuts_around(areas, edges, facts[reachability.arcs_of(edges)[1]], witnesses)
