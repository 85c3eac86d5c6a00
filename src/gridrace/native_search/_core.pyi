from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridrace.model.facts import Clause, Cube, Fact
from gridrace.model.flat import Domains, Variables

class Model:
    """It has a method for each type of constraint, which takes the constraint's fields."""

    def __init__(
        self, domains: Domains, offsets: NDArray[np.int32], answers: Variables, /
    ) -> None: ...

def any_solution(model: Model, /) -> bytes | None: ...

class Branching(Enum):
    adaptive = 0
    reading = 1
    fewest = 2
    weighted = 3

class ParallelSearch:
    def __init__(
        self,
        model: Model,
        branching: Branching,
        seed: int,
        probing: bool,
        stealing: bool,
        thread: int,
        /,
    ) -> None: ...
    def start(self, cubes: list[Cube], /) -> None: ...
    def advance(
        self, limit: int | None, keep: int, threads: int, seconds: float, conflicts: int | None, /
    ) -> tuple[int, list[bytes], bool]:
        """How many solutions were found, the first `keep` of them, and whether none is left."""
    def prefer(self, choices: Domains, /) -> None: ...
    def interrupt(self) -> None: ...
    def core(self) -> Cube | None: ...
    def statistics(self) -> dict[str, Any]: ...
    def donate(self) -> list[Cube]: ...
    def remaining(self) -> list[Cube]: ...
    def lemmas(self, most: int, /) -> list[Clause]: ...
    def learn(self, lemmas: list[Clause], /) -> None: ...

class Lookahead:
    def __init__(self, model: Model, /) -> None: ...
    def domains(self, cube: Cube, probe: bool, /) -> bytes | None: ...
    def explanations(self, cube: Cube, /) -> list[Clause]: ...
    def split(self, cube: Cube, /) -> Fact | None: ...
