"""What every built-in kind is held to. Its tests supply small puzzles and candidate answers."""

import pickle
from functools import cache
from itertools import permutations, product

import numpy as np

import gridrace
from gridrace.errors import OptionError

ENGINES = "native", "sat", "cpsat"


def fillings(where, values=(0, 1)):
    """Every grid with these values in the cells of the mask, and 0 elsewhere."""
    where = np.asarray(where, bool)
    return placed(where, product(values, repeat=where.sum()))


def placed(where, choices):
    """A grid for each tuple of values, which go into the cells of the mask in reading order."""
    choices = list(choices)
    grids = np.zeros((len(choices), *where.shape), np.int32)
    grids[:, where] = choices
    return grids


@cache
def latin_squares(size):
    rows = list(permutations(range(1, size + 1)))
    squares = [()]
    for _ in range(size):
        squares = [
            (*square, row)
            for square in squares
            for row in rows
            if all(a != b for above in square for a, b in zip(above, row, strict=True))
        ]
    return np.array(squares, np.int32)


def assert_agrees_with_brute_force(puzzle, candidates, engines=ENGINES):
    """The engines find just those candidates that pass the rule check. Returns how many.

    The model and the rule check share nothing, so each is a test of the other.
    """
    valid = sorted(grid.tolist() for grid in candidates if not any(puzzle.broken_rules(grid)))
    for engine in engines:
        found = gridrace.solutions(puzzle, strategy=engine, workers=1)
        assert sorted(grid.tolist() for grid in found) == valid, (engine, puzzle.to_json())
    if not valid:
        conflict = gridrace.check(puzzle, workers=1).conflict
        assert conflict.minimal
        assert set(conflict.clues) <= set(puzzle.clues())
    return len(valid)


def reread(kind, format, written):
    """Reads what a notation wrote, cut up as its format would."""
    notation = kind.notations[format]
    if format == "puzzlink":
        name, *parts = written.split("/")
        return notation.read(name, parts)
    pieces = written.partition(":")[::2] if format == "tatham" else [written.split("\n")]
    return notation.read(notation.names[0], *pieces)


def assert_round_trips(puzzle):
    """Through JSON, pickle and each notation. Returns the formats that could hold the puzzle."""
    kind = type(puzzle)
    assert kind.from_json(puzzle.to_json()) == pickle.loads(pickle.dumps(puzzle)) == puzzle
    held = set()
    for format, notation in kind.notations.items():
        try:
            written = notation.write(puzzle)
        except OptionError:
            continue
        assert reread(kind, format, written) == puzzle
        held.add(format)
    return held


def assert_clues_can_be_removed(puzzle, random):
    """A puzzle that keeps some clues has just those."""
    kept = [clue for clue in puzzle.clues() if random.random() < 0.5]
    assert puzzle.keeping(kept).clues() == kept
    assert puzzle.keeping(puzzle.clues()) == puzzle
