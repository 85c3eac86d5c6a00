"""A table of pairs as support clauses, and a wider one as the automaton that accepts its tuples."""

import numpy as np
from numpy.typing import NDArray

from gridrace.encoders.batches import alike, distinct_rows
from gridrace.encoders.constraints import regular
from gridrace.encoders.encoding import Encoding
from gridrace.encoders.formula import FALSE
from gridrace.model.constraints import DEAD, Regular, Table
from gridrace.model.flat import Variables

Tuples = NDArray[np.int64]

_MOST_TUPLES_FOR_CPSAT = 1000
"""Its own constraint repeats the tuples for each row, so a larger table is better compressed."""


def encode(encoding: Encoding, constraints: list[Table]) -> None:
    width = encoding.choices.width
    automata = []
    for variables, tuples in constraints:
        for offsets, rows in alike(*encoding.model.offsets[variables].T):
            choices = tuples - np.array(offsets)
            choices = choices[((choices >= 0) & (choices < width)).all(axis=1)]
            if variables.shape[1] == 2:
                _require_supports(encoding, variables[rows], choices)
            elif encoding.cpsat is not None and 0 < len(choices) <= _MOST_TUPLES_FOR_CPSAT:
                for row in variables[rows].tolist():
                    columns = [encoding.cpsat.choice_of(variable) - 1 for variable in row]
                    encoding.cpsat.add("table", vars=columns, values=choices.ravel().tolist())
            else:
                automata.append(Regular(variables[rows], *_automaton(choices), 0))
    regular.encode(encoding, automata)


def _require_supports(encoding: Encoding, pairs: Variables, tuples: Tuples) -> None:
    """Each choice on one side implies one that goes with it on the other (Gent, 2002)."""
    width = encoding.choices.width
    allowed = np.zeros((width, width), np.bool_)
    allowed[*tuples.T] = True
    first, second = encoding.choices.literals[pairs.T]
    for chosen, partners, fits in (first, second, allowed), (second, first, allowed.T):
        rows, choices = np.nonzero(chosen != FALSE)
        others = partners[rows]
        binding = (~fits[choices] & (others != FALSE)).any(axis=1)
        supports = np.where(fits[choices], others, FALSE)
        encoding.formula.add_at_least_one(supports[binding], -chosen[rows, choices][binding])


def _automaton(tuples: Tuples) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The trie of the tuples, with equal subtrees merged. The last state accepts."""
    width = int(tuples.max(initial=0)) + 1
    if not len(tuples):
        return np.full((1, width), DEAD, np.int32), np.zeros(1, np.int32)
    prefixes = [np.zeros(len(tuples), np.intp)]
    for column in tuples.T[:-1]:
        prefixes.append(np.unique(prefixes[-1] * width + column, return_inverse=True)[1])
    # States are numbered from the accepting one backwards, and turned round at the end.
    layers, states, count = [np.full((1, width), DEAD)], prefixes[0], 1
    for prefix, column in zip(prefixes[::-1], tuples.T[::-1], strict=True):
        children = np.full((prefix.max() + 1, width), DEAD)
        children[prefix, column] = states
        layer, merged = distinct_rows(children)
        layers.append(layer)
        states, count = merged[prefix] + count, count + len(layer)
    backwards = np.concatenate(layers)[::-1]
    transitions = np.where(backwards == DEAD, DEAD, count - 1 - backwards)
    return transitions.astype(np.int32), (np.arange(count) == count - 1).astype(np.int32)
