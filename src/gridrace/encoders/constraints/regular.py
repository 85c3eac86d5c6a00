"""An automaton along a line, unrolled into a decision diagram."""

import numpy as np

from gridrace.encoders.batches import of_like_width, padded, per_row
from gridrace.encoders.diagrams import Numbers, require_path
from gridrace.encoders.encoding import Encoding
from gridrace.encoders.formula import TRUE
from gridrace.model.constraints import DEAD, Regular
from gridrace.model.flat import ABSENT


def encode(encoding: Encoding, constraints: list[Regular]) -> None:
    for batch in of_like_width(constraints, lambda each: each.lines):
        _encode_batch(encoding, batch)


def _encode_batch(encoding: Encoding, batch: list[Regular]) -> None:
    """The automata become one, in which each line starts at the first state of its own."""
    tables = [each.lines for each in batch]
    firsts = np.cumsum([0] + [len(each.accepting) for each in batch[:-1]])
    moves = [
        np.where(each.transitions == DEAD, DEAD, each.transitions + first)
        for each, first in zip(batch, firsts, strict=True)
    ]
    transitions = padded(moves, DEAD)[:, : encoding.choices.width]
    accepting = np.concatenate([*(each.accepting for each in batch), [0]]) == 1
    # An empty line still needs a layer.
    lines = padded([*tables, np.empty((0, 1), np.int32)], ABSENT)

    def step(position: int, rows: Numbers, states: Numbers) -> Numbers:
        is_absent = lines[rows, position] == ABSENT
        after = np.where(is_absent[:, None], states[:, None], transitions[states])
        return np.where(accepting[after], after, DEAD) if position == lines.shape[1] - 1 else after

    literals = encoding.choices.of_variables(lines, transitions.shape[1])
    always = np.full(len(lines), TRUE, np.int32)
    require_path(encoding.formula, literals, per_row(firsts, tables), step, always)
