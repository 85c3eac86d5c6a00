"""Inequalities between two variables, by supports or in the order encoding."""

import numpy as np

from gridrace.encoders.encoding import Encoding
from gridrace.encoders.formula import FALSE, TRUE, Formula, Literals
from gridrace.model.constraints import LessThan


def encode(encoding: Encoding, constraints: list[LessThan]) -> None:
    formula, literals = encoding.formula, encoding.choices.literals
    pairs = np.concatenate([each.scope() for each in constraints])
    if encoding.settings.inequalities == "order":
        compared, places = np.unique(pairs, return_inverse=True)
        smaller, larger = _order_literals(formula, literals[compared])[places.reshape(-1, 2).T]
        formula.add(-smaller[:, :-1], larger[:, 1:])
        return
    smaller, larger = literals[pairs.T]
    for choice in range(encoding.choices.width):
        formula.add_at_least_one(larger[:, choice + 1 :], unless=-smaller[:, choice])
        formula.add_at_least_one(smaller[:, :choice], unless=-larger[:, choice])


def _order_literals(formula: Formula, makes: Literals) -> Literals:
    """For the variables with these literals, `[variable, k]` is true for a choice of k or more."""
    count, width = makes.shape
    possible = makes != FALSE
    lower = np.cumsum(possible, axis=1) - possible
    at_least = np.full((count, width + 1), FALSE, np.int32)
    for choice in reversed(range(width)):
        made, above = makes[:, choice], at_least[:, choice + 1]
        inner = possible[:, choice] & (lower[:, choice] > 0) & (above != FALSE)
        at_least[:, choice] = np.select(
            [inner, lower[:, choice] == 0, possible[:, choice]],
            [formula.new_variables(inner), np.int32(TRUE), made],
            above,
        )
    made, here, above = makes[possible], at_least[:, :-1][possible], at_least[:, 1:][possible]
    formula.add(-above, here)
    formula.add(-made, here)
    formula.add(-made, -above)
    formula.add(made, -here, above)
    return at_least
