"""The runs of a line, as an automaton. Its states are the cells of the shortest line that has these
runs, framed by false cells: 2 1 gives 0 1 1 0 1 0. It can only advance, or stay on a 0."""

import numpy as np

from gridrace.encoders.constraints import regular
from gridrace.encoders.encoding import Encoding
from gridrace.model.constraints import DEAD, Regular, RunLengths
from gridrace.model.flat import Variables


def encode(encoding: Encoding, constraints: list[RunLengths]) -> None:
    lines = [pair for each in constraints for pair in zip(*each, strict=True)]
    regular.encode(encoding, [_automaton(flags, lengths.tolist()) for flags, lengths in lines])


def _automaton(flags: Variables, lengths: list[int]) -> Regular:
    pattern = b"\0".join([b"", *(b"\1" * length for length in lengths if length), b"\0"])
    cells = np.frombuffer(pattern, np.bool_)
    here, ahead, states = cells[:-1], cells[1:], np.arange(len(cells) - 1)
    moves = np.where(here & ahead, DEAD, states + here), np.where(ahead, states + 1, DEAD)
    accepting = (states >= len(states) - 2).astype(np.int32)
    return Regular(flags[None], np.column_stack(moves).astype(np.int32), accepting, 0)
