"""Areas that each hold one seed, and have its size.

A seed with a size gets a variable for each node within its reach: that the node is in its island.
Those spread over adjacent land and are counted. What is left is that all land has a seed.
"""

from collections import defaultdict
from functools import partial

import numpy as np
from numpy.typing import NDArray

from gridrace.encoders import reachability
from gridrace.encoders.counters import require_count
from gridrace.encoders.encoding import Encoding
from gridrace.encoders.formula import FALSE, TRUE, Formula, Literals
from gridrace.model.flat import Clause, FlatModel, Valuation
from gridrace.model.graph_constraints import ANY_SIZE, Islands, Nodes, areas_of


def encode(encoding: Encoding, constraints: list[Islands]) -> None:
    formula = encoding.formula
    for constraint in constraints:
        facts, edges, seeds, sized, sizes = constraint
        land = encoding.choices.of(facts)
        formula.add(land[seeds])
        known = sizes != ANY_SIZE
        free = np.setdiff1d(seeds, sized[known])
        nodes, owned = _own(encoding, land, edges, seeds, sized[known], sizes[known])
        if len(free):
            _keep_apart(formula, land, edges, free)
        else:
            formula.add_grouped(nodes, owned, -land)
        if encoding.wants_cuts:
            encoding.separators.append(partial(_cuts, encoding.model, constraint))
        else:
            roots = np.where(np.isin(np.arange(len(land)), seeds), TRUE, FALSE).astype(np.int32)
            depth = len(land) if len(free) else int(sizes.max(initial=1)) - 1
            links = np.full(len(edges), TRUE, np.int32)
            reachability.require_reachable(formula, land, roots, edges, links, depth)


def _own(
    encoding: Encoding, land: Literals, edges: Nodes, seeds: Nodes, sized: Nodes, sizes: Nodes
) -> tuple[Nodes, Literals]:
    """The variables of all islands, each with its node."""
    formula, beside, taken = encoding.formula, defaultdict(list), set(seeds.tolist())
    for one, other in edges[(land[edges] != FALSE).all(axis=1)].tolist():
        beside[one].append(other)
        beside[other].append(one)
    reaches = [
        _within_reach(beside, taken, seed, size)
        for seed, size in zip(sized.tolist(), sizes.tolist(), strict=True)
    ]
    nodes = np.array([node for reach in reaches for node in reach], np.int32)
    is_seed = np.isin(nodes, seeds)
    owned = np.where(is_seed, np.int32(TRUE), formula.new_variables(~is_seed))
    steps, by_length, first = [], defaultdict(list), 0
    for reach, size in zip(reaches, sizes.tolist(), strict=True):
        place = {node: first + index for index, node in enumerate(reach)}
        steps += [(place[node], to, place.get(to, -1)) for node in reach for to in beside[node]]
        by_length[len(reach)].append((first, size))
        first += len(reach)
    source, target, place_of_target = np.array(steps, np.intp).reshape(-1, 3).T
    spread = np.append(owned, np.int32(FALSE))[place_of_target]
    formula.add(-owned, land[nodes])
    formula.add(-owned[source], -land[target], spread)
    formula.add_grouped(source, spread, np.where(is_seed, np.int32(TRUE), -owned))
    for length, alike in by_length.items():
        firsts, wanted = np.transpose(alike)
        rows = owned[firsts[:, None] + np.arange(length)]
        require_count(formula, rows, wanted, wanted, cpsat=encoding.cpsat)
    return nodes, owned


def _within_reach(beside: dict[int, list[int]], seeds: set[int], seed: int, size: int) -> list[int]:
    distances, reached = {seed: 1}, [seed]
    for node in reached:
        for to in beside[node] if distances[node] < size else ():
            if to not in distances and to not in seeds:
                distances[to] = distances[node] + 1
                reached.append(to)
    return reached


def _keep_apart(formula: Formula, land: Literals, edges: Nodes, seeds: Nodes) -> None:
    """Each of these seeds has a binary number, which adjacent land shares."""
    tails, heads = reachability.arcs_of(edges)
    for place in range((len(seeds) - 1).bit_length()):
        bit = formula.new_variables(land != FALSE)
        bit[seeds] = np.where(np.arange(len(seeds)) >> place & 1, TRUE, FALSE)
        formula.add(-land[tails], -land[heads], -bit[tails], bit[heads])


def _cuts(model: FlatModel, constraint: Islands, choices: NDArray[np.uint8]) -> list[Clause]:
    facts, edges = constraint.facts, constraint.edges
    land = Valuation(model, choices).truth(facts)
    areas = areas_of(land, edges)
    strays = np.setdiff1d(areas[land], areas[constraint.seeds]).tolist()
    inside = {area: [int(facts[area])] for area in strays}
    return reachability.cuts_around(areas, edges, facts[reachability.arcs_of(edges)[1]], inside)
