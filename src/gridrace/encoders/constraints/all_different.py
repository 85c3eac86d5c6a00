"""At most one variable of a group makes each choice."""

import numpy as np

from gridrace.encoders.batches import of_like_width, padded
from gridrace.encoders.choices import unpacked
from gridrace.encoders.encoding import Encoding
from gridrace.encoders.formula import FALSE
from gridrace.model.constraints import AllDifferent
from gridrace.model.flat import ABSENT


def encode(encoding: Encoding, constraints: list[AllDifferent]) -> None:
    choices = encoding.choices
    for batch in of_like_width(constraints, lambda each: each.groups):
        groups = padded([each.groups for each in batch], ABSENT)
        present = groups != ABSENT
        if not present.any():
            continue
        literals = np.where(present[..., None], choices.literals[groups], FALSE)
        takers = literals.swapaxes(1, 2).reshape(-1, groups.shape[1])
        encoding.formula.add_at_most_one(takers)
        # With no choice to spare, each must be taken: this is what finds hidden singles.
        offered = np.bitwise_or.reduce(encoding.domains[groups] * present, axis=1)
        spare = np.bitwise_count(offered) - present.sum(axis=1)
        needed = unpacked(offered, choices.width) & (spare <= 0)[:, None]
        encoding.formula.add_at_least_one(takers[needed.ravel()])
        # A solver would need exponential time to find that the pigeons outnumber the holes.
        encoding.formula.add_at_least_one(takers[: int((spare < 0).any()), :0])
