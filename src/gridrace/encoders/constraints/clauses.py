"""Clauses over facts are clauses over their literals."""

from gridrace.encoders.batches import of_like_width, padded
from gridrace.encoders.encoding import Encoding
from gridrace.model.constraints import Clauses
from gridrace.model.facts import NEVER


def encode(encoding: Encoding, constraints: list[Clauses]) -> None:
    for batch in of_like_width(constraints, lambda each: each.facts):
        facts = padded([each.facts for each in batch], NEVER)
        encoding.formula.add_at_least_one(encoding.choices.of(facts))
