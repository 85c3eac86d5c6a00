"""One board with the words around it."""

import math
from typing import NamedTuple

from numpy.typing import ArrayLike

from gridrace.errors import InputError, OptionError
from gridrace.kinds import Cell, Clue, Futoshiki, Grid, Puzzle
from gridrace.kinds.puzzle import as_grid

MOST_NUMBERS = 200 * 200


class Panel(NamedTuple):
    puzzle: Puzzle
    solution: Grid | None
    caption: str
    remark: str
    """Why there is no solution to show."""
    numbered: bool
    """False for a Hitori so large that only its shading is drawn."""
    signs: list[Clue]
    """The inequalities that fit between two cells."""
    listed_signs: list[Clue]
    """The others, which are spelled out under the board."""

    @classmethod
    def of(
        cls,
        puzzle: Puzzle,
        solution: ArrayLike | None = None,
        caption: str = "",
        remark: str = "",
        numbered: bool = True,
    ) -> "Panel":
        answer = None if solution is None else as_grid(solution, "a solution")
        if answer is not None and answer.shape != puzzle.shape:
            raise InputError(f"a solution of shape {answer.shape} does not fit {puzzle!r}")
        numbered = numbered and puzzle.area <= MOST_NUMBERS
        if not numbered and answer is None and not remark:
            raise OptionError(
                "a {}x{} board has too many numbers to draw (the limit is {:,}); "
                "--show solution draws its shading".format(*puzzle.shape, MOST_NUMBERS)
            )
        caption = "".join(c if c.isprintable() else "\ufffd" for c in caption).strip()
        return cls(puzzle, answer, caption, remark, numbered, *_sorted_signs(puzzle))


def _sorted_signs(puzzle: Puzzle) -> tuple[list[Clue], list[Clue]]:
    drawn: list[Clue] = []
    listed: list[Clue] = []
    if isinstance(puzzle, Futoshiki):
        taken: set[frozenset[Cell]] = set()
        for sign in (clue for clue in puzzle.clues() if isinstance(clue, Clue) and not clue.number):
            gap = frozenset(sign.cells)
            fits = math.dist(*sign.cells) == 1 and gap not in taken
            (drawn if fits else listed).append(sign)
            taken.add(gap)
    return drawn, listed
