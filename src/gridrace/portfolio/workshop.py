"""A worker's tools for one puzzle. A simulation puts its own in their place."""

from functools import cached_property
from typing import Protocol

from gridrace import engines
from gridrace.engines.interface import Engine
from gridrace.kinds import Puzzle
from gridrace.model.flat import Cube, Fact
from gridrace.native_search.lookahead import Lookahead
from gridrace.portfolio.lineup import Seat
from gridrace.settings import Settings


class Divisible(Protocol):
    """An engine that can part with work in mid-search, and say what is left."""

    def donate(self) -> Cube | None: ...

    def remaining(self) -> list[Cube]: ...


class Workshop:
    def __init__(self, puzzle: Puzzle, settings: Settings) -> None:
        self._model = puzzle.model()
        self._settings = settings
        self.variables = len(self._model.domains)

    def engine(self, seat: Seat) -> Engine:
        return engines.create(seat.engine, self._model, seat.settings(self._settings))

    def split(self, cube: Cube) -> Fact | None:
        return self._lookahead.split(cube)

    @cached_property
    def _lookahead(self) -> Lookahead:
        return Lookahead(self._model)
