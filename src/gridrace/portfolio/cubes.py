"""Cutting a solution space into cubes, by lookahead."""

from collections import deque
from collections.abc import Iterable

from gridrace.model.flat import Cube, Fact, FlatModel
from gridrace.native_search.lookahead import Lookahead


def split(model: FlatModel, count: int) -> list[Cube]:
    """Disjoint cubes that cover the space: `count` of them, unless propagation settles it first."""
    lookahead = Lookahead(model)
    growing: deque[Cube] = deque([()])
    settled: list[Cube] = []
    while growing and len(growing) + len(settled) < count:
        cube = growing.popleft()
        fact = lookahead.split(cube)
        if fact is None:
            settled.append(cube)
        else:
            growing.extend(halves(cube, fact))
    return [*settled, *growing]


def halves(cube: Cube, fact: Fact) -> tuple[Cube, Cube]:
    return (*cube, fact), (*cube, fact ^ 1)


def share_of(cubes: Iterable[Cube]) -> float:
    """How much of the space these cubes are, if every split is taken to halve it."""
    return sum(0.5 ** len(cube) for cube in cubes)
