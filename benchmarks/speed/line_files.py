"""Files of one-line 9x9 Sudokus, each with one solution, and the checks of what comes back."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.harness import BenchmarkError
from benchmarks.speed.table import Bench

_UNIQUE = {b"1", b"unique"}
"""A count, or gridrace's word for it."""


class LineFile(NamedTuple):
    path: Path
    lines: list[bytes]
    copies: int

    @classmethod
    def write(cls, bench: Bench, name: str, copies: int = 1) -> "LineFile":
        """A list of the corpus without its comments and CRs, which not every program reads."""
        text = (bench.corpus / "sudoku" / "9x9" / f"{name}.txt").read_bytes()
        lines = [line[:81] for line in text.splitlines() if line and not line.startswith(b"#")]
        path = bench.scratch / "puzzles.txt"
        copy = b"\n".join(lines) + b"\n"
        with path.open("wb") as file:
            file.writelines([copy] * copies)
        return cls(path, lines, copies)

    def require_solved(self, answers: Path, who: str) -> None:
        self._require_solutions(self._first_copy(answers, who), who)

    def require_unique(self, answers: Path, who: str) -> None:
        """A solution may follow the verdict, as it does from gridrace."""
        verdicts, _, solutions = zip(
            *(line.partition(b" ") for line in self._first_copy(answers, who)), strict=True
        )
        if not _UNIQUE.issuperset(verdicts):
            raise BenchmarkError(f"{who} did not find every puzzle unique")
        if any(solutions):
            self._require_solutions(list(solutions), who)

    def _require_solutions(self, lines: list[bytes], who: str) -> None:
        if any(len(line) != 81 for line in lines):
            raise BenchmarkError(f"{who} printed a line that is no solution")
        givens, grids = _digits(self.lines), _digits(lines)
        boxes = grids.reshape(-1, 3, 3, 3, 3).swapaxes(2, 3).reshape(-1, 9, 9)
        units = np.concatenate((grids, grids.swapaxes(1, 2), boxes), axis=1)
        if (np.sort(units) != np.arange(1, 10)).any() or ((givens > 0) & (givens != grids)).any():
            raise BenchmarkError(f"{who} printed a wrong solution")

    def _first_copy(self, answers: Path, who: str) -> list[bytes]:
        """The answers to the first copy. Those to the others must be the same."""
        with answers.open("rb") as file:
            lines = [file.readline() for _ in self.lines]
            copy = b"".join(lines)
            repeated = all(file.read(len(copy)) == copy for _ in range(self.copies - 1))
            if not (lines[-1] and repeated) or file.read(1):
                raise BenchmarkError(f"{who} did not print one right line for each puzzle")
        return [line.strip() for line in lines]


def _digits(lines: list[bytes]) -> np.ndarray:
    characters = np.frombuffer(b"".join(lines).replace(b".", b"0"), np.uint8)
    return (characters - ord("0")).reshape(-1, 9, 9)
