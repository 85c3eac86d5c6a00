"""A CP-SAT model, in the text form of its protocol buffer.

CP-SAT counts variables from 0 and negates `v` as `-v - 1`. Its integer variables are numbered
along with the formula's Boolean ones.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gridrace.encoders.choices import Choices
from gridrace.encoders.formula import FALSE, TRUE, Formula, Literals, as_text, in_batches


class CpSatModel:
    """A formula, and beside it the constraints that CP-SAT takes as they are."""

    def __init__(self, formula: Formula, choices: Choices) -> None:
        self._formula, self._choices = formula, choices
        self._domains: dict[int, list[int]] = {}
        self._integers: dict[int, int] = {}
        self._constraints: list[str] = []

    @property
    def size(self) -> int:
        return self._formula.size + len(self._constraints)

    def text(self) -> Iterator[str]:
        written = 0
        for number, domain in self._domains.items():
            yield _variable([0, 1]) * (number - 1 - written) + _variable(domain)
            written = number
        yield _variable([0, 1]) * (self._formula.variables - written)
        yield from constraints_text("bool_or", self._formula.clauses)
        yield from constraints_text("at_most_one", self._formula.at_most_one)
        yield "".join(self._constraints)

    def add(self, name: str, condition: int = TRUE, **fields: object) -> None:
        """Any constraint of cp_model.proto. Its fields are numbers, or lists of them."""
        enforced = "" if condition == TRUE else f"enforcement_literal: {_reference(condition)} "
        body = " ".join(f"{field}: {value}" for field, value in fields.items())
        self._constraints.append(f"constraints {{ {enforced}{name} {{ {body} }} }}\n")

    def references(self, literals: Literals) -> list[int]:
        """How CP-SAT names these literals, which may be TRUE or FALSE."""
        listed = literals.tolist()
        return [_reference(n // TRUE * self._true if abs(n) == TRUE else n) for n in listed]

    def linear(
        self,
        terms: Literals,
        weights: NDArray[np.int64],
        low: int,
        high: int,
        condition: int = TRUE,
    ) -> None:
        """Each term is a literal that is not settled, or an integer variable."""
        negated = terms < 0
        constant = int(weights[negated].sum())
        self.add(
            "linear",
            condition,
            vars=(np.abs(terms) - 1).tolist(),
            coeffs=np.where(negated, -weights, weights).tolist(),
            domain=[low - constant, high - constant],
        )

    def new_integer(self, values: Iterable[int]) -> int:
        """The number of a fresh variable with these values, which must ascend."""
        domain: list[int] = []
        for value in values:
            if domain and domain[-1] == value - 1:
                domain[-1] = value
            else:
                domain += value, value
        self._formula.variables += 1
        self._domains[self._formula.variables] = domain
        return self._formula.variables

    def choice_of(self, variable: int) -> int:
        """An integer variable that equals the choice of this variable of the model."""
        if variable not in self._integers:
            listed = enumerate(self._choices.literals[variable].tolist())
            literals = {choice: literal for choice, literal in listed if literal != FALSE}
            number = self._integers[variable] = self.new_integer(literals)
            for choice, literal in literals.items() if len(literals) > 1 else ():
                others = [-1, choice - 1, choice + 1, self._choices.width]
                self.add("linear", literal, vars=[number - 1], coeffs=[1], domain=[choice, choice])
                self.add("linear", -literal, vars=[number - 1], coeffs=[1], domain=others)
        return self._integers[variable]

    @cached_property
    def _true(self) -> int:
        return self.new_integer([1])


def constraints_text(name: str, tables: list[Literals]) -> Iterator[str]:
    for table in in_batches(tables):
        yield as_text(table - (table > 0), f"constraints {{ {name} {{ literals: [", ", ", "] } }\n")


def _variable(domain: list[int]) -> str:
    return f"variables {{ domain: {domain} }}\n"


def _reference(literal: int) -> int:
    return literal - (literal > 0)
