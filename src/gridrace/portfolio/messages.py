"""What the scheduler and the workers say to each other.

Messages between the scheduler and any one worker keep their order, as MPI guarantees. A worker is
on one puzzle from `Join` until its last `Pulse`, so nothing in between needs to name the puzzle.
"""

import sys
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gridrace.engines.interface import Goal, Outcome, Statistics
from gridrace.errors import GridraceError
from gridrace.kinds import Puzzle
from gridrace.model.flat import Assignment, Clause, Cube
from gridrace.portfolio.lineup import Seat

EVERY = Goal(limit=None, keep=sys.maxsize)
"""The goal of a stream: solutions are passed on as they come, and not kept."""

Solution = bytes
"""An assignment in a form that is cheap to send and can be told from another by a set."""


def as_assignment(solution: Solution) -> Assignment:
    return np.frombuffer(bytearray(solution), np.uint8)


class Piece(NamedTuple):
    """An open cube, and into how many cubes of the first split it is still to be cut."""

    cube: Cube
    parts: int = 1


class Join(NamedTuple):
    """Turn to this puzzle with these seats, and report every `interval` seconds."""

    puzzle: Puzzle
    goal: Goal
    seats: tuple[Seat, ...]
    interval: float


class Assign(NamedTuple):
    seat: int
    piece: Piece


class Share(NamedTuple):
    """Give up a part of this seat's cube as soon as there is one to give."""

    seat: int


class Learn(NamedTuple):
    lemmas: list[Clause]


class Proceed(NamedTuple):
    """The reader of a stream has taken one more batch of this worker's solutions."""


class Leave(NamedTuple):
    """Drop the puzzle."""


class Screen(NamedTuple):
    """Give each of these puzzles a moment with the native engine alone."""

    puzzles: list[Puzzle]
    goal: Goal


class Call(NamedTuple):
    """Apply a function to an item. They come pickled, so that a failure to load them is caught."""

    number: int
    function_and_item: bytes


Order = Join | Assign | Share | Learn | Proceed | Leave | Screen | Call


class Progress(NamedTuple):
    """One entry in the books, so that a failure at any moment loses or repeats nothing.

    What the seat held before is now `held`, `given`, and a closed rest with `counted` solutions.
    """

    seat: int
    held: list[Cube] | None = None
    """None if it is as before; empty once the cube is closed."""
    given: Piece | None = None
    counted: int = 0
    pending: int = 0
    """Solutions seen inside `held`. They are a lower bound, and whoever takes over finds them."""
    solutions: Sequence[Solution] = ()
    core: Cube | None = None


class Pulse(NamedTuple):
    """The figures of each seat whose engine has run, and what was proved since the last pulse."""

    figures: dict[int, Statistics]
    lemmas: list[Clause]
    last: bool = False


class Failed(NamedTuple):
    """The engine of this seat raised, and has dropped its cube."""

    seat: int
    cause: str


class Screened(NamedTuple):
    outcomes: list[Outcome]


class Returned(NamedTuple):
    number: int
    result_or_error: bytes
    raised: bool


class Fatal(NamedTuple):
    """The run cannot go on."""

    error: GridraceError


class Launched(NamedTuple):
    """The ranks are up."""


Event = Progress | Pulse | Failed | Screened | Returned | Fatal | Launched
