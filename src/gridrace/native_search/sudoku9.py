"""The vector kernel for 9x9 Sudoku: solving, generating, reading and writing in bulk.

A grid is a row of 81 bytes, 0 for empty. Calls release the GIL but cannot be interrupted, so pass
some thousands of grids at a time. No result depends on the vector path or on the other grids.
"""

import os
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridrace.errors import InputError, InternalError, OptionError
from gridrace.native_search import _sudoku9

Grids = NDArray[np.uint8]

CELLS = 81
PATHS = ("avx512", "avx2", "portable")
GAVE_UP = _sudoku9.GAVE_UP
EFFORT = 2000
"""The guesses after which a puzzle is given up: a few milliseconds' worth."""

_USABLE = _sudoku9.usable_paths()
_NO_GRIDS = np.empty((0, CELLS), np.uint8)


class Answers(NamedTuple):
    counts: NDArray[np.int32]
    """Solutions found, up to the limit, or GAVE_UP."""
    first: Grids
    """A solution where the count is 1 or more, and zeros elsewhere."""
    second: Grids
    """Another where the count is 2 or more. It has no rows when the limit is 1."""


def vector_path() -> str:
    """The path in use: the fastest that this CPU has, unless GRIDRACE_VECTOR names another."""
    name = os.environ.get("GRIDRACE_VECTOR") or next(iter(_USABLE))
    if name not in PATHS:
        raise OptionError(f"GRIDRACE_VECTOR must be one of {', '.join(PATHS)}, not {name!r}")
    if name not in _USABLE:
        raise OptionError(f"GRIDRACE_VECTOR is {name}, but this CPU has only {', '.join(_USABLE)}")
    return name


def solve(grids: Grids, limit: int = 1) -> Answers:
    """Find up to `limit` solutions of each grid. Those returned have passed the rule check."""
    if limit < 1:
        raise OptionError(f"the limit must be at least 1, not {limit}")
    path = _USABLE[vector_path()]
    _require_grids(grids)
    counts = np.empty(len(grids), np.int32)
    first = np.zeros(grids.shape, np.uint8)
    second = np.zeros(grids.shape, np.uint8) if limit > 1 else _NO_GRIDS
    # Each further solution takes a guess, so a higher limit could never be reached.
    path.solve(grids, min(limit, EFFORT + 2), EFFORT, counts, first, second)
    return _checked(grids, Answers(counts, first, second))


def generate(
    seed: int, first_index: int, count: int, orbits: ArrayLike | None = None
) -> tuple[Grids, Grids]:
    """Puzzles with one solution each, and those solutions. Puzzle i is a function of (seed, i).

    `orbits` labels the 81 cells; those with the same label are kept or emptied together. No orbit
    can be emptied further without a second solution.
    """
    if count < 0:
        raise OptionError(f"cannot make {count} puzzles")
    labels = np.arange(CELLS) if orbits is None else np.ravel(orbits)
    if len(labels) != CELLS:
        raise OptionError(f"the orbits need {CELLS} labels, not {len(labels)}")
    ranks = np.searchsorted(np.sort(labels), labels).astype(np.uint8)
    puzzles, solutions = np.empty((2, count, CELLS), np.uint8)
    path = _USABLE[vector_path()]
    path.generate(seed % 2**64, first_index % 2**64, ranks, puzzles, solutions)
    _checked(puzzles, Answers(np.ones(count, np.int32), solutions, _NO_GRIDS))
    return puzzles, solutions


def scan_lines(data: bytes | bytearray | memoryview, start: int = 0) -> tuple[Grids, int]:
    """The run of one-line puzzles that begins at `start`, and the offset of what follows it.

    Each line has 81 digits or dots, then perhaps a remark set off by a space, tab, comma,
    semicolon or #, then LF or CRLF. Any other line ends the run, as does one without its LF,
    and one whose remark may hold a second puzzle or an inequality.
    """
    text = np.frombuffer(data, np.uint8)[start:]
    grids = np.empty((len(text) // (CELLS + 1), CELLS), np.uint8)
    count, length = _sudoku9.scan_lines(text, grids)
    # A short run must not keep alive the room that a long one would have needed.
    return grids[:count] if 2 * count > len(grids) else grids[:count].copy(), start + length


def format_lines(grids: Grids) -> bytes:
    """One line for each grid, with dots for empty cells."""
    _require_grids(grids)
    return _sudoku9.format_lines(grids)


def _require_grids(grids: Grids) -> None:
    if grids.dtype != np.uint8 or grids.shape[1:] != (CELLS,):
        raise InputError(
            f"expected rows of {CELLS} bytes, not {grids.dtype} of shape {grids.shape}"
        )
    if grids.max(initial=0) > 9:
        raise InputError(f"the cells of a 9x9 Sudoku hold 0 to 9, not {grids.max()}")


def _checked(puzzles: Grids, answers: Answers) -> Answers:
    wrong = _sudoku9.first_wrong_answer(puzzles, *answers)
    if wrong is not None:
        line = format_lines(puzzles[wrong : wrong + 1]).decode().strip()
        raise InternalError(f"the 9x9 kernel's answer failed the rule check, for {line}")
    return answers
