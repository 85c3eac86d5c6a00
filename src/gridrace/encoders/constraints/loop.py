"""Edges that form at most one loop."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from gridrace.encoders import reachability
from gridrace.encoders.counters import require_count
from gridrace.encoders.cpsat import CpSatModel
from gridrace.encoders.encoding import Encoding
from gridrace.encoders.formula import FALSE, Formula, Literals, by_owner
from gridrace.model.facts import Clause
from gridrace.model.flat import FlatModel, Valuation
from gridrace.model.graph_constraints import Loop, Nodes, areas_of


def encode(encoding: Encoding, constraints: list[Loop]) -> None:
    formula = encoding.formula
    for constraint in constraints:
        used, edges = encoding.choices.of(constraint.facts), constraint.edges
        if (used == FALSE).all():
            continue
        visited = _require_degrees(formula, used, edges, constraint.nodes)
        if encoding.cpsat is not None and encoding.settings.connectivity != "lazy":
            _add_circuit(formula, encoding.cpsat, used, visited, edges)
        elif encoding.wants_cuts:
            encoding.separators.append(partial(_cuts, encoding.model, constraint))
        else:
            roots = reachability.single_root(formula, visited)
            depth = int(np.count_nonzero(visited != FALSE)) // 2
            reachability.require_reachable(formula, visited, roots, edges, used, depth)


def _require_degrees(formula: Formula, used: Literals, edges: Nodes, nodes: int) -> Literals:
    """Each node has two edges or none. Returns whether it has two."""
    visited = np.full(nodes, FALSE, np.int32)
    for alike, incident in by_owner(edges.ravel(), used.repeat(2), nodes):
        visited[alike] = formula.any_of(incident)
        require_count(formula, incident, 0, 2)
        require_count(formula, incident, 2, incident.shape[1], visited[alike])
    return visited


def _add_circuit(
    formula: Formula, cpsat: CpSatModel, used: Literals, visited: Literals, edges: Nodes
) -> None:
    """A circuit is directed, and passes a node by with an arc from that node to itself."""
    arcs = formula.new_variables(used.repeat(2) != FALSE)
    formula.add(-arcs, used.repeat(2))
    formula.add(-used, arcs[::2], arcs[1::2])
    formula.add(-arcs[::2], -arcs[1::2])
    nodes, present = list(range(len(visited))), arcs != FALSE
    tails, heads = (ends[present].tolist() + nodes for ends in reachability.arcs_of(edges))
    literals = cpsat.references(np.concatenate((arcs[present], -visited)))
    cpsat.add("circuit", tails=tails, heads=heads, literals=literals)


def _cuts(model: FlatModel, constraint: Loop, choices: NDArray[np.uint8]) -> list[Clause]:
    facts, edges, nodes = constraint
    used = Valuation(model, choices).truth(facts)
    loops = areas_of(np.ones(nodes, np.bool_), edges[used])
    witnesses = reachability.apart_from_largest(loops[edges[used, 0]], facts[used])
    return reachability.cuts_around(loops, edges, facts.repeat(2), witnesses)
