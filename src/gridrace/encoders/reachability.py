"""That the nodes of a graph which are on can be reached from its roots: in full, or by cuts."""

import numpy as np
from numpy.typing import NDArray

from gridrace.encoders.formula import FALSE, TRUE, Formula, Literals
from gridrace.model.facts import NEVER, Clause
from gridrace.model.flat import Facts
from gridrace.model.graph_constraints import NO_AREA, Nodes


def arcs_of(edges: Nodes) -> tuple[Nodes, Nodes]:
    """The tails and heads of each edge's two directions. Arc `k` belongs to edge `k // 2`."""
    return edges.ravel(), edges[:, ::-1].ravel()


def single_root(formula: Formula, on: Literals) -> Literals:
    """For each node, that it is the first of those that are on, or one that is known to be."""
    if (on == TRUE).any():
        return np.where(np.arange(len(on)) == on.argmax(), TRUE, FALSE).astype(np.int32)
    roots, earlier = formula.new_variables(on != FALSE), formula.new_variables(on != FALSE)
    chain = earlier[on != FALSE]
    formula.add(-chain[:-1], chain[1:])
    formula.add(-on[on != FALSE][:-1], chain[1:])
    formula.add(-roots, -earlier)
    return roots


def require_reachable(
    formula: Formula, on: Literals, roots: Literals, edges: Nodes, links: Literals, depth: int
) -> None:
    """Each node that is on is at most `depth` edges from a root, by edges whose links hold.

    It has a parent of a lower rank. Ranks are binary numbers, so the size is O(edges log depth).
    """
    tails, heads = arcs_of(edges)
    usable = (links.repeat(2) != FALSE) & (on[tails] != FALSE) & (on[heads] != FALSE)
    is_parent = formula.new_unlikely(usable & (roots[heads] != TRUE))
    formula.add(-is_parent, links.repeat(2))
    formula.add(-is_parent, on[tails])
    formula.add(-is_parent[::2], -is_parent[1::2])
    formula.add_grouped(heads, is_parent, -on, roots)
    # From the highest bit down, `undecided` says that the bits so far have not settled it.
    undecided = is_parent
    for remaining in reversed(range(depth.bit_length())):
        bit = formula.new_variables((on != FALSE) & (roots != TRUE))
        below = formula.new_unlikely((is_parent != FALSE) & (remaining > 0))
        formula.add(-undecided, -bit[tails], bit[heads])
        formula.add(-undecided, -bit[tails], below)
        formula.add(-undecided, bit[heads], below)
        undecided = below
    formula.add(-undecided)


def cuts_around(
    areas: Nodes, edges: Nodes, exits: Facts, inside: dict[int, list[int]]
) -> list[Clause]:
    """For each area in `inside`: one of its facts there fails, or one of its exits holds.

    `exits` has a fact for each arc, which is read where the arc leaves an area.
    """
    tails, heads = arcs_of(edges)
    clauses = {area: [fact ^ 1 for fact in facts] for area, facts in inside.items()}
    leaving = (areas[tails] != areas[heads]) & (areas[tails] != NO_AREA)
    for area, fact in zip(areas[tails[leaving]].tolist(), exits[leaving].tolist(), strict=True):
        if area in clauses:
            clauses[area].append(fact)
    return [tuple(sorted(set(clause) - {NEVER})) for clause in clauses.values()]


def apart_from_largest(areas: NDArray[np.int32], facts: Facts) -> dict[int, list[int]]:
    """For each area but the largest, a fact of its own and one of the largest.

    There is an entry in both arrays for each fact that holds. Constant facts are preferred.
    """
    order = np.argsort(facts, kind="stable")
    names, firsts, sizes = np.unique(areas[order], return_index=True, return_counts=True)
    if len(names) < 2:
        return {}
    witnesses = dict(zip(names.tolist(), facts[order[firsts]].tolist(), strict=True))
    main = witnesses.pop(int(names[sizes.argmax()]))
    return {area: [fact, main] for area, fact in witnesses.items()}
