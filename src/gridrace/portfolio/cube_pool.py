"""Who holds which cubes. The master keeps a pool for its ranks, and each worker for its solvers.

At every moment the open cubes, the held cubes and the closed rest are disjoint and cover what was
added, and `counted` is the exact number of solutions in the closed rest.
"""

import heapq
from collections.abc import Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from gridrace.model.facts import Cube
from gridrace.portfolio.cubes import share_of, without

Holder = TypeVar("Holder", bound=Hashable)


class Bundle(NamedTuple):
    """Cubes that travel together, each still to be cut into `parts` cubes of the first split."""

    cubes: Sequence[Cube]
    parts: int = 1


class Progress(NamedTuple):
    """One change to a holding, so that a failure at any moment loses or repeats nothing.

    What was held before is now `held`, `given`, and a closed rest with `counted` solutions.
    """

    held: Sequence[Cube] | None = None
    """None for all that was not given away; empty once everything is closed."""
    given: Bundle | None = None
    counted: int = 0
    pending: int = 0
    """Solutions seen in what is held. They are a lower bound, and whoever takes over finds them."""


class Holding:
    """Listing what is left of a search is dear, so a steal only notes what was given away."""

    def __init__(self, cubes: Sequence[Cube]) -> None:
        self.dealt = set(cubes)
        self.pending = 0
        self.relist(cubes)

    def relist(self, cubes: Sequence[Cube]) -> None:
        self._listed = cubes
        self._given: list[Cube] = []
        self.share = share_of(cubes)

    def remove(self, cubes: Sequence[Cube]) -> None:
        self._given += cubes
        self.share -= share_of(cubes)

    def cubes(self) -> list[Cube]:
        return without(self._listed, self._given)


class CubePool(Generic[Holder]):
    def __init__(self, counted: int = 0) -> None:
        self.held: dict[Holder, Holding] = {}
        self.counted = counted
        self.pending = 0
        self.made = 0
        """By splitting: cubes that were added do not count."""
        self.closed = 0
        self._open: list[tuple[int, float, Bundle]] = []

    @property
    def open(self) -> int:
        """The number of open bundles."""
        return len(self._open)

    @property
    def exhausted(self) -> bool:
        return not self._open and not self.held

    @property
    def splitting(self) -> bool:
        """Whether the first split is still under way."""
        return bool(self._open) and self._open[0][-1].parts > 1

    def open_share(self) -> float:
        return -sum(negated for _, negated, _ in self._open)

    def unfinished(self) -> list[Cube]:
        held = (cube for holding in self.held.values() for cube in holding.cubes())
        return [*(cube for *_, bundle in self._open for cube in bundle.cubes), *held]

    def add(self, bundle: Bundle) -> None:
        heapq.heappush(self._open, (-bundle.parts, -share_of(bundle.cubes), bundle))

    def add_singly(self, cubes: Iterable[Cube], parts: int = 1) -> None:
        for cube in cubes:
            self.add(Bundle([cube], parts))

    def take(self, most: int = 1) -> Bundle:
        """Removes the largest open bundle, joined with others up to this number."""
        cubes, parts = heapq.heappop(self._open)[-1]
        more = min(most - 1, self.open) if parts == 1 else 0
        others = [heapq.heappop(self._open)[-1] for _ in range(more)]
        return Bundle([*cubes, *(cube for other in others for cube in other.cubes)], parts)

    def deal(self, holder: Holder, most: int = 1, one_cube: bool = False) -> Bundle:
        bundle = self.take(most)
        if one_cube:
            self.add_singly(bundle.cubes[1:])
            bundle = Bundle(bundle.cubes[:1])
        self.held[holder] = Holding(bundle.cubes)
        return bundle

    def enter(self, holder: Holder, progress: Progress) -> None:
        holding = self.held[holder]
        self.counted += progress.counted
        self.pending += progress.pending - holding.pending
        holding.pending = progress.pending
        if (given := progress.given) is not None:
            self.add(given)
            self.made += sum(cube not in holding.dealt for cube in given.cubes)
            holding.dealt.difference_update(given.cubes)
            holding.remove(given.cubes)
        if progress.held:
            holding.relist(progress.held)
        elif progress.held is not None:
            self.closed += len(self.held.pop(holder).dealt)

    def take_back(self, holder: Holder) -> None:
        holding = self.held.pop(holder)
        cubes = holding.cubes()
        self.pending -= holding.pending
        self.made += len(cubes) - len(holding.dealt)
        self.add_singly(cubes)
