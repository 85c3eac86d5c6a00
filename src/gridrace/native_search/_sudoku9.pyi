import numpy as np
from numpy.typing import NDArray

_Bytes = NDArray[np.uint8]
_Counts = NDArray[np.int32]

GAVE_UP: int

class Path:
    def solve(
        self,
        puzzles: _Bytes,
        limit: int,
        effort: int,
        counts: _Counts,
        first: _Bytes,
        second: _Bytes,
        /,
    ) -> None: ...
    def generate(
        self,
        seed: int,
        first_index: int,
        orbits: _Bytes,
        puzzles: _Bytes,
        solutions: _Bytes,
        /,
    ) -> None: ...

def usable_paths() -> dict[str, Path]:
    """The fastest comes first."""

def first_wrong_answer(
    puzzles: _Bytes, counts: _Counts, first: _Bytes, second: _Bytes, /
) -> int | None: ...
def scan_lines(text: _Bytes, grids: _Bytes, /) -> tuple[int, int]:
    """Returns how many grids it filled and how many bytes they took."""

def format_lines(grids: _Bytes, /) -> bytes: ...
