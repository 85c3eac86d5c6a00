"""The constraints of a flat model that speak of a graph. `edges` has two nodes in each row."""

import numpy as np
from numpy.typing import NDArray

from gridrace.model.facts import FACTS_PER_VARIABLE
from gridrace.model.flat import Constraint, Facts, Mask, Valuation, Variables

Nodes = NDArray[np.int32]

ANY_SIZE = -1
NO_AREA = -1


class Connected(Constraint):
    """The nodes whose facts hold are connected. There may be none."""

    facts: Facts
    edges: Nodes

    name = "connected"
    per_row = ()

    def holds(self, valuation: Valuation) -> Mask:
        on = valuation.truth(self.facts)
        return np.array([len(np.unique(areas_of(on, self.edges)[on])) <= 1])

    def scope(self) -> Variables:
        return self.facts[None] // FACTS_PER_VARIABLE


class Loop(Constraint):
    """The edges whose facts hold form one loop that meets no node twice, or there are none."""

    facts: Facts
    edges: Nodes
    nodes: int

    name = "loop"
    per_row = ()

    def holds(self, valuation: Valuation) -> Mask:
        used = self.edges[valuation.truth(self.facts)]
        degrees = np.bincount(used.ravel(), minlength=self.nodes)
        loops = np.unique(areas_of(degrees > 0, used)[degrees > 0])
        return np.array([np.isin(degrees, (0, 2)).all() and len(loops) <= 1])

    def scope(self) -> Variables:
        return self.facts[None] // FACTS_PER_VARIABLE


class Islands(Constraint):
    """The facts of the `seeds` hold, and each area of nodes whose facts hold has one seed.

    In each row, the area of the seed `sized` has so many nodes, unless that is ANY_SIZE.
    """

    facts: Facts
    edges: Nodes
    seeds: Nodes
    sized: Nodes
    sizes: NDArray[np.int32]

    name = "islands"
    per_row = ("sized", "sizes")

    def holds(self, valuation: Valuation) -> Mask:
        on = valuation.truth(self.facts)
        areas = areas_of(on, self.edges)
        seeded = np.array_equal(np.unique(areas[on]), np.sort(areas[self.seeds]))
        sizes = np.bincount(areas[on], minlength=len(on))[areas[self.sized]]
        return np.asarray(seeded & ((self.sizes == ANY_SIZE) | (sizes == self.sizes)))

    def scope(self) -> Variables:
        return np.broadcast_to(self.facts // FACTS_PER_VARIABLE, (len(self.sized), len(self.facts)))


def areas_of(on: Mask, edges: Nodes) -> Nodes:
    """For each node that is on, the lowest node that it is connected with. NO_AREA elsewhere."""
    areas = np.arange(len(on), dtype=np.int32)
    ends = edges[on[edges].all(axis=1)]
    # Each round hangs every area under its lowest neighbour, and then flattens the trees.
    while len(ends := ends[ends[:, 0] != ends[:, 1]]):
        np.minimum.at(areas, ends.max(axis=1), ends.min(axis=1))
        while not np.array_equal(higher := areas[areas], areas):
            areas = higher
        ends = areas[ends]
    return np.where(on, areas, np.int32(NO_AREA))
