"""The puzzles that have been read and not yet answered: enough to keep all cores busy."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from gridrace.engines.interface import Outcome
from gridrace.model.flat import FlatModel
from gridrace.portfolio.master.race import Problem, Snapshot
from gridrace.portfolio.master.scheduler import BATCH_VARIABLES

if TYPE_CHECKING:
    from gridrace.portfolio.checkpoint import Checkpoint

AHEAD = 8
"""How many items, or batches of small puzzles, a core may be ahead of the caller."""
_READING_SECONDS = 0.02


class Window:
    def __init__(
        self, models: Iterator[FlatModel], cores: int, checkpoint: "Checkpoint | None"
    ) -> None:
        self.outcomes: dict[int, Outcome] = {}
        self.at_end = False
        self._unread = enumerate(models)
        self._read: deque[tuple[int, FlatModel]] = deque()
        self._variables = 0
        self._cores = cores
        self._checkpoint = checkpoint

    @property
    def waiting(self) -> bool:
        return bool(self._read) and self._read[0][0] not in self.outcomes

    def take_ready(self) -> Iterator[tuple[FlatModel, Outcome]]:
        while self._read and not self.waiting:
            number, model = self._read.popleft()
            self._variables -= len(model.domains)
            yield model, self.outcomes.pop(number)

    def fill(self, input_ready: Callable[[], bool]) -> list[Problem]:
        """Reads on for a moment, unless more than half full: puzzles travel best in numbers."""
        problems: list[Problem] = []
        if self._fullness() > 0.5:
            return problems
        enough = time.monotonic() + _READING_SECONDS
        while not self.at_end and self._fullness() < 1 and time.monotonic() < enough:
            if self._read and not input_ready():
                break
            problems += self._read_one()
        return problems

    def _fullness(self) -> float:
        return min(len(self._read), self._variables / BATCH_VARIABLES) / (AHEAD * self._cores)

    def _read_one(self) -> Iterator[Problem]:
        if (numbered := next(self._unread, None)) is None:
            self.at_end = True
            return
        number, model = numbered
        self._read.append(numbered)
        self._variables += len(model.domains)
        past = self._checkpoint.recall(number, model) if self._checkpoint else Snapshot()
        if isinstance(past, Outcome):
            self.outcomes[number] = past
        else:
            yield Problem(number, model, past)
