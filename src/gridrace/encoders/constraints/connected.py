"""Nodes that form one connected area."""

from functools import partial
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from gridrace.encoders import reachability
from gridrace.encoders.encoding import Encoding
from gridrace.encoders.formula import FALSE, TRUE
from gridrace.model.facts import NEVER, Clause
from gridrace.model.flat import FlatModel, Mask, Valuation
from gridrace.model.graph_constraints import Connected, Nodes, areas_of

_LARGE_AREA = 8
"""From this size on, a minimal cut is worth a search of the whole graph."""
_MOST_ROUNDS_OF_CPSAT = 5
"""It starts afresh in each."""


def encode(encoding: Encoding, constraints: list[Connected]) -> None:
    formula = encoding.formula
    for constraint in constraints:
        on, edges = encoding.choices.of(constraint.facts), constraint.edges
        if not len(on):
            continue
        if encoding.wants_cuts:
            encoding.separators.append(partial(_cuts, encoding.model, constraint, on != FALSE))
            if encoding.cpsat is not None:
                encoding.most_rounds = min(encoding.most_rounds, _MOST_ROUNDS_OF_CPSAT)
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


def _cuts(
    model: FlatModel, constraint: Connected, possible: Mask, choices: NDArray[np.uint8]
) -> list[Clause]:
    facts, edges = constraint
    on = Valuation(model, choices).truth(facts)
    areas = areas_of(on, edges)
    witnesses = reachability.apart_from_largest(areas[on], facts[on])
    sizes = np.bincount(areas[on])
    small = {area: pair for area, pair in witnesses.items() if sizes[area] < _LARGE_AREA}
    cuts = reachability.cuts_around(areas, edges, facts[reachability.arcs_of(edges)[1]], small)
    for area in witnesses.keys() - small.keys():
        ends = [fact ^ 1 for fact in witnesses[area]]
        for near, far in permutations((area, int(sizes.argmax()))):
            between = facts[_separator(areas == near, far, possible, edges)]
            cuts.append(tuple(sorted({*ends, *between.tolist()} - {NEVER})))
    return list(dict.fromkeys(cuts))


def _separator(area: Mask, far: int, possible: Mask, edges: Nodes) -> Mask:
    """The neighbours of the area that lead on to the far node. Those in its holes do not."""
    tails, heads = reachability.arcs_of(edges)
    rim, separator = np.zeros((2, len(area)), np.bool_)
    rim[heads[area[tails]]] = True
    beyond = areas_of(possible & ~rim & ~area, edges)
    separator[heads[beyond[tails] == beyond[far]]] = True
    return np.asarray(separator & rim & possible)
