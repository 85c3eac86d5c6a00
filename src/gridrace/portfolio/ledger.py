"""The books of one puzzle's cubes.

At every moment the open cubes, the held cubes and the closed rest are disjoint and cover the
space, and `counted` is the exact number of solutions in the closed rest.
"""

import heapq
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from gridrace.model.flat import Cube
from gridrace.portfolio.cubes import share_of
from gridrace.portfolio.messages import Piece, Progress

Holder = TypeVar("Holder", bound=Hashable)


@dataclass
class Holding:
    cubes: list[Cube]
    share: float
    parts: int
    pending: int = 0


class Ledger(Generic[Holder]):
    def __init__(self, pieces: Iterable[Piece], counted: int) -> None:
        self.held: dict[Holder, Holding] = {}
        self.counted = counted
        self.pending = 0
        self.made = 0
        self.closed = 0
        self._open: list[tuple[int, Piece]] = []
        for piece in pieces:
            self._add(piece)

    @property
    def open(self) -> int:
        return len(self._open)

    @property
    def exhausted(self) -> bool:
        return not self._open and not self.held

    def unfinished(self) -> list[Cube]:
        held = (cube for holding in self.held.values() for cube in holding.cubes)
        return [*(piece.cube for _, piece in self._open), *held]

    def deal(self, holder: Holder) -> Piece:
        """The open cube nearest the root."""
        _, piece = heapq.heappop(self._open)
        self.held[holder] = Holding([piece.cube], share_of([piece.cube]), piece.parts)
        return piece

    def enter(self, holder: Holder, progress: Progress) -> None:
        holding = self.held[holder]
        self.counted += progress.counted
        self.pending += progress.pending - holding.pending
        holding.pending = progress.pending
        if progress.given is not None:
            self._add(progress.given)
            holding.parts -= progress.given.parts
        if progress.held:
            holding.cubes, holding.share = progress.held, share_of(progress.held)
        elif progress.held is not None:
            del self.held[holder]
            self.closed += 1

    def take_back(self, holder: Holder) -> None:
        holding = self.held.pop(holder)
        self.pending -= holding.pending
        self.made -= 1
        for cube in holding.cubes:
            self._add(Piece(cube, max(1, holding.parts)))

    def refute(self, core: Cube) -> None:
        """Close every open cube that has all of these facts: no solution has them."""
        facts = set(core)
        spared = [entry for entry in self._open if not facts.issubset(entry[1].cube)]
        self.closed += len(self._open) - len(spared)
        self._open = sorted(spared)

    def _add(self, piece: Piece) -> None:
        heapq.heappush(self._open, (len(piece.cube), piece))
        self.made += 1
