"""From a formula to pure CNF: its at-most-one groups as clauses."""

import sys
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
import pycard  # type: ignore[import-not-found]
from pysat.card import CardEnc, EncType

from gridrace.encoders.formula import Formula, Literals, in_batches
from gridrace.model.facts import MAX_CHOICES
from gridrace.settings import AtMostOne

_ENCODINGS = {
    "pairwise": EncType.pairwise,
    "sequential": EncType.seqcounter,
    "ladder": EncType.ladder,
}
_PAIRWISE_BUDGET = 3_000_000


def to_cnf(formula: Formula, at_most_one: AtMostOne | None) -> Formula:
    cnf = Formula(formula.variables, list(formula.clauses))
    largest_pairwise = _largest_pairwise(formula.at_most_one)
    for groups in formula.at_most_one:
        default = "pairwise" if groups.shape[1] <= largest_pairwise else "sequential"
        _expand(cnf, groups, at_most_one or default)
    return cnf


def load(solver: Any, cnf: Formula) -> None:
    """Hand the clauses to a solver of python-sat."""
    for table in in_batches(cnf.clauses):
        add_clauses(solver, table.tolist())


def add_clauses(solver: Any, clauses: Iterable[list[int]]) -> None:
    for clause in clauses:
        solver.add_clause(clause)


def _largest_pairwise(tables: list[Literals]) -> int:
    """Pairwise searches best but grows with the square, so the largest groups go without."""
    clauses = 0
    for groups, size in sorted((table.shape for table in tables), key=lambda shape: shape[1]):
        clauses += groups * size * (size - 1) // 2
        if size > MAX_CHOICES or (clauses > _PAIRWISE_BUDGET and size > 5):
            return int(size) - 1
    return sys.maxsize


def _expand(cnf: Formula, groups: Literals, encoding: str) -> None:
    """Let python-sat encode one group of this size, and stamp that pattern on all of them."""
    count, size = groups.shape
    try:
        pattern = CardEnc.atmost(range(1, size + 1), encoding=_ENCODINGS[encoding])
    except pycard.error:
        raise KeyboardInterrupt from None  # how its own SIGINT handler reports Ctrl-C
    helpers = cnf.new_variables(np.ones((count, pattern.nv - size), np.bool_))
    literals = np.column_stack((groups, helpers))
    by_length = defaultdict(list)
    for clause in pattern.clauses:
        by_length[len(clause)].append(clause)
    for length, clauses in by_length.items():
        places = np.array(clauses, np.int32)
        cnf.clauses.append((literals[:, np.abs(places) - 1] * np.sign(places)).reshape(-1, length))
