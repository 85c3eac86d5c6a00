"""Cutting a solution space into cubes."""

from collections import deque
from collections.abc import Iterable

from gridrace.model.facts import Cube, Fact
from gridrace.native_search.handover import AnyModel
from gridrace.native_search.lookahead import Lookahead

_HALF = 0.5


def split(model: AnyModel, count: int) -> list[Cube]:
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
    return sum(map(_HALF.__pow__, map(len, cubes)))


def without(cubes: Iterable[Cube], removed: Iterable[Cube]) -> list[Cube]:
    """What is left of these cubes. Each removed cube must extend one that is left by then."""
    left = dict.fromkeys(cubes)
    for cube in removed:
        [depth] = (depth for depth in range(len(cube) + 1) if cube[:depth] in left)
        del left[cube[:depth]]
        left.update(((*cube[:step], cube[step] ^ 1), None) for step in range(depth, len(cube)))
    return list(left)
