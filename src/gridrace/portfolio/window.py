"""The puzzles that have been read and not yet answered: enough to keep all workers busy."""

import time
from collections import deque
from collections.abc import Callable, Iterator

from gridrace.engines.interface import Outcome
from gridrace.kinds import Puzzle
from gridrace.portfolio.checkpoint import Checkpoint
from gridrace.portfolio.contest import Entrant, Snapshot
from gridrace.portfolio.scheduler import BUNDLE_CELLS

AHEAD = 8
"""How many items, or bundles of small puzzles, a worker may be ahead of the caller."""
_READING_SECONDS = 0.02


class Window:
    def __init__(
        self, puzzles: Iterator[Puzzle], workers: int, checkpoint: Checkpoint | None
    ) -> None:
        self.outcomes: dict[int, Outcome] = {}
        self.at_end = False
        self._unread = enumerate(puzzles)
        self._read: deque[tuple[int, Puzzle]] = deque()
        self._cells = 0
        self._workers = workers
        self._checkpoint = checkpoint

    @property
    def waiting(self) -> bool:
        return bool(self._read) and self._read[0][0] not in self.outcomes

    def take_ready(self) -> Iterator[tuple[Puzzle, Outcome]]:
        while self._read and not self.waiting:
            number, puzzle = self._read.popleft()
            self._cells -= puzzle.area
            yield puzzle, self.outcomes.pop(number)

    def fill(self, input_ready: Callable[[], bool]) -> list[Entrant]:
        """Reads on for a moment, unless more than half full: puzzles travel best in numbers."""
        entrants: list[Entrant] = []
        if self._fullness() > 0.5:
            return entrants
        enough = time.monotonic() + _READING_SECONDS
        while not self.at_end and self._fullness() < 1 and time.monotonic() < enough:
            if self._read and not input_ready():
                break
            entrants += self._read_one()
        return entrants

    def _fullness(self) -> float:
        return min(len(self._read), self._cells / BUNDLE_CELLS) / (AHEAD * self._workers)

    def _read_one(self) -> Iterator[Entrant]:
        if (numbered := next(self._unread, None)) is None:
            self.at_end = True
            return
        number, puzzle = numbered
        self._read.append(numbered)
        self._cells += puzzle.area
        past = self._checkpoint.recall(number, puzzle) if self._checkpoint else Snapshot()
        if isinstance(past, Outcome):
            self.outcomes[number] = past
        else:
            yield Entrant(number, puzzle, past)
