"""A board in the middle of being solved, and the form that techniques take.

Cells are the model's variables, and a set of choices is a bit mask, as in the model.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from gridrace.kinds import Cell, Puzzle
from gridrace.reasoning.steps import Difficulty, Effect

EVERY_CHOICE = -1


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest
        mask ^= lowest


class Deduction(NamedTuple):
    """From what is known of the choices `about` in `cells`, some cells settle or lose choices."""

    reason: str
    cells: Sequence[int]
    settles: Mapping[int, int] = {}
    removes: Mapping[int, int] = {}
    about: int = EVERY_CHOICE


class DeadEnd(Exception):
    """A rule is broken, as shown by the choices `about` in `cells`."""

    def __init__(self, reason: str, cells: Sequence[int], about: int = EVERY_CHOICE) -> None:
        self.reason = reason
        self.cells = cells
        self.about = about


Changed = Collection[int]
Deductions = Iterator[Deduction]
Rule = Callable[[Any, Changed], Deductions]
"""Takes a board and the cells that changed since it last looked. It may yield what is known
already, and the board may gain knowledge between one yield and the next."""


class Technique(NamedTuple):
    name: str
    difficulty: Difficulty
    rule: Rule
    routine: bool = False
    """It needs no thought, so it may serve as a link on the way to a contradiction."""
    printed: bool = False
    """It reads the printed clues alone, so one look finds all there is."""
    assumes_unique: bool = False


@lru_cache(maxsize=2)
def _cells_and_names(rows: int, columns: int) -> tuple[list[Cell], list[str]]:
    cells = [Cell(row + 1, column + 1) for row in range(rows) for column in range(columns)]
    return cells, list(map(str, cells))


class Board(ABC):
    def __init__(self, puzzle: Puzzle, domains: list[int]) -> None:
        self.puzzle = puzzle
        self.domains = domains
        self.settled = [False] * len(domains)
        self.places, self.names = _cells_and_names(*puzzle.shape)
        self.trail: list[tuple[int, int]] = []
        """Each change so far: a cell, and the choices that it lost."""

    @abstractmethod
    def _follow_up(self, cell: int) -> None:
        """Do the bookkeeping for a cell that has just settled. May raise DeadEnd."""

    @abstractmethod
    def _effect(self, cells: tuple[Cell, ...], choices: int, settles: bool) -> Effect:
        """A change in the words of this kind."""

    def enter_givens(self) -> None:
        for cell in [cell for cell, choices in enumerate(self.domains) if choices.bit_count() == 1]:
            self.settle(cell, self.domains[cell])

    def open_cells(self) -> list[int]:
        return [cell for cell, settled in enumerate(self.settled) if not settled]

    def changed_since(self, mark: int) -> Changed:
        return dict(self.trail[mark:]).keys()

    def news(self, deduction: Deduction) -> Deduction | None:
        """The part of a deduction that is not known yet."""
        reason, cells, settles, removes, about = deduction
        domains, settled = self.domains, self.settled
        settles = {c: k for c, k in settles.items() if not settled[c] or domains[c] != k}
        removes = {c: k & domains[c] for c, k in removes.items() if k & domains[c]}
        return Deduction(reason, cells, settles, removes, about) if settles or removes else None

    def apply(self, deduction: Deduction) -> None:
        for cell, choice in deduction.settles.items():
            self.settle(cell, choice)
        for cell, choices in deduction.removes.items():
            self.remove(cell, choices)

    def settle(self, cell: int, choice: int) -> None:
        if not self.domains[cell] & choice:
            raise self._refusal(cell, choice)
        if not self.settled[cell]:
            self.trail.append((cell, self.domains[cell] ^ choice))
            self.domains[cell] = choice
            self.settled[cell] = True
            self._follow_up(cell)

    def remove(self, cell: int, choices: int) -> None:
        lost = self.domains[cell] & choices
        if lost == self.domains[cell]:
            raise DeadEnd(f"no number is left for {self.names[cell]}", [cell])
        if lost:
            self.trail.append((cell, lost))
            self.domains[cell] ^= lost

    def undo(self, mark: int) -> None:
        """Go back to when the trail had this length."""
        while len(self.trail) > mark:
            cell, lost = self.trail.pop()
            self.domains[cell] |= lost
            self.settled[cell] = False

    def statement(self, cell: int, choice: int) -> str:
        return str(self._effect((self.places[cell],), choice, settles=True))

    def effects(self, deduction: Deduction) -> tuple[Effect, ...]:
        alike = defaultdict(list)
        for settles, changes in (True, deduction.settles), (False, deduction.removes):
            for cell in sorted(changes):
                alike[changes[cell], settles].append(self.places[cell])
        return tuple(self._effect(tuple(cells), *change) for change, cells in alike.items())

    def named(self, cells: Iterable[int]) -> list[str]:
        return [self.names[cell] for cell in cells]

    def _refusal(self, cell: int, choice: int) -> DeadEnd:
        if self.settled[cell]:
            return DeadEnd(f"{self.statement(cell, self.domains[cell])} as well", [cell])
        return DeadEnd(f"it is ruled out that {self.statement(cell, choice)}", [cell], choice)
