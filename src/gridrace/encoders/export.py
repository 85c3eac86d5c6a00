"""Files for outside solvers. Their opening comments carry the puzzle and the cell map."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from gridrace import formats
from gridrace.encoders import cpsat
from gridrace.encoders.cnf import to_cnf
from gridrace.encoders.constraints import Encoding
from gridrace.encoders.formula import FALSE, TRUE, Formula, as_text, in_batches
from gridrace.encoders.replies import SIGNATURE
from gridrace.kinds import Cell, Puzzle
from gridrace.model.flat import Cube
from gridrace.settings import Settings


class Export:
    """A self-contained encoding of a puzzle, spelled out piece by piece."""

    def __init__(self, puzzle: Puzzle, settings: Settings) -> None:
        self._puzzle = puzzle
        self._settings = settings
        self.encoding = Encoding(puzzle.model(), replace(settings, connectivity="self-contained"))

    def cnf(self) -> Formula:
        return to_cnf(self.encoding.formula, self._settings.at_most_one)

    def dimacs(self, cnf: Formula, remark: str = "") -> Iterator[str]:
        yield from self._comments("c", remark)
        yield f"p cnf {cnf.variables} {cnf.size}\n"
        yield from _clauses(cnf)

    def icnf(self, cubes: Iterable[Cube]) -> Iterator[str]:
        yield from self._comments("c")
        yield "p inccnf\n"
        yield from _clauses(self.cnf())
        for literals in map(self.encoding.choices.conjunction, cubes):
            if FALSE not in literals:
                yield " ".join(map(str, ["a", *literals, "0\n"]))

    def cpsat(self) -> Iterator[str]:
        yield from self._comments("#", "Literal 1 is variable 0 of this model, and so on.")
        yield from cpsat.model_text(self.encoding.formula)

    def _comments(self, mark: str, remark: str = "") -> Iterator[str]:
        yield f"{mark} {SIGNATURE}\n"
        yield f"{mark} A cell line lists VALUE:LITERAL, or just the value if that is settled.\n"
        if remark:
            yield f"{mark} {remark}\n"
        for line in formats.dumps(self._puzzle, "json").replace("], ", "],\n").splitlines():
            yield f"{mark} puzzle {line}\n"
        for variable, literals in enumerate(self.encoding.choices.literals.tolist()):
            row, column = divmod(variable, self._puzzle.shape[1])
            options = "".join(
                f" {value}" if literal == TRUE else f" {value}:{literal}"
                for value, literal in enumerate(literals, self._puzzle.answer_layout.low)
                if literal != FALSE
            )
            yield f"{mark} cell {Cell(row + 1, column + 1)}{options}\n"


def _clauses(cnf: Formula) -> Iterator[str]:
    for table in in_batches(cnf.clauses):
        yield as_text(table, "", " ", " 0\n" if table.size else "0\n")
