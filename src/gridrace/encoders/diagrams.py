"""Layered decision diagrams, and clauses on which unit propagation keeps them domain consistent.

A diagram has a layer for each variable of a row, and a path for each assignment that the row
allows. The diagrams of all rows are built together, layer by layer.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gridrace.encoders.batches import distinct_rows
from gridrace.encoders.formula import FALSE, TRUE, Formula, Literals
from gridrace.model.constraints import DEAD

Numbers = NDArray[np.int64]
Step = Callable[[int, Numbers, Numbers], Numbers]
"""From a position, and the row and state of each node there: the next state for each choice.

States are not negative, but for DEAD. Every state after the last position accepts.
"""


class _Layer(NamedTuple):
    rows: Numbers
    children: Numbers
    """For each node and choice, a node of the next layer or DEAD."""


def require_path(
    formula: Formula, literals: Literals, starts: Numbers, step: Step, conditions: Literals
) -> None:
    """In each row whose condition holds, `literals[row, position, choice]` spell a path.

    Each node has a variable, and so has each *arrival*: all edges into a node with one choice.
    They are true on the path and nowhere else, so they add no solutions.
    """
    layers, roots = _reduced(_unrolled(literals, starts, step))
    formula.add(-conditions[roots == DEAD])
    nodes = conditions[layers[0].rows]
    for position, layer in enumerate(layers):
        is_last = position == len(layers) - 1
        nodes = _encode_layer(formula, layer, nodes, literals[:, position], conditions, is_last)


def _unrolled(literals: Literals, states: Numbers, step: Step) -> list[_Layer]:
    rows = np.arange(len(literals))
    layers = []
    for position in range(literals.shape[1]):
        after = step(position, rows, states)
        parents, choices = np.nonzero((after != DEAD) & (literals[rows, position] != FALSE))
        nodes, targets = distinct_rows(np.column_stack((rows[parents], after[parents, choices])))
        children = np.full(after.shape, DEAD)
        children[parents, choices] = targets
        layers.append(_Layer(rows, children))
        rows, states = nodes.T
    last = layers[-1]
    layers[-1] = _Layer(last.rows, np.where(last.children == DEAD, DEAD, last.rows[:, None]))
    return layers


def _reduced(layers: list[_Layer]) -> tuple[list[_Layer], Numbers]:
    """Without dead ends, and with nodes of the same children merged. Also each row's root."""
    reduced: list[_Layer] = []
    renamed = np.arange(len(layers[0].rows))
    for rows, children in reversed(layers):
        children = np.append(renamed, DEAD)[children]
        alive = (children != DEAD).any(axis=1)
        renamed = np.full(len(rows), DEAD)
        nodes, renamed[alive] = distinct_rows(np.column_stack((rows, children))[alive])
        reduced.append(_Layer(nodes[:, 0], nodes[:, 1:]))
    return reduced[::-1], renamed


def _encode_layer(
    formula: Formula,
    layer: _Layer,
    nodes: Literals,
    literals: Literals,
    conditions: Literals,
    is_last: bool,
) -> Literals:
    """Returns the variables of the next layer's nodes."""
    width = literals.shape[1]
    parents, choices = np.nonzero(layer.children != DEAD)
    keys = layer.children[parents, choices] * width + choices
    keys, first_edges, arrival_of_edge = np.unique(keys, return_index=True, return_inverse=True)
    targets, rows, made = keys // width, layer.rows[parents[first_edges]], keys % width
    # A choice that has just one arrival can stand for it.
    labels = rows * width + made
    is_own = (np.bincount(labels)[labels] > 1) | (conditions[rows] != TRUE)
    arrivals = np.where(is_own, formula.new_variables(is_own), literals[rows, made])
    formula.add(-arrivals, literals[rows, made])
    unsupported = -literals.ravel()
    unsupported[labels[~is_own]] = TRUE
    formula.add_grouped(labels, arrivals, unsupported, -conditions.repeat(width))
    formula.add_grouped(arrival_of_edge, nodes[parents], -arrivals)
    formula.add_grouped(parents, arrivals[arrival_of_edge], -nodes)
    if is_last:
        return arrivals
    # A node with a single arrival needs no variable of its own.
    is_shared = np.bincount(targets) > 1
    following = formula.new_variables(is_shared)
    shared = is_shared[targets]
    formula.add(-arrivals[shared], following[targets[shared]])
    formula.add_grouped(targets[shared], arrivals[shared], -following)
    following[targets[~shared]] = arrivals[~shared]
    return following
