"""Counts of facts are counts of their literals."""

from gridrace.encoders.batches import of_like_width, padded, per_row
from gridrace.encoders.counters import require_count
from gridrace.encoders.encoding import Encoding
from gridrace.model.constraints import Cardinality
from gridrace.model.facts import NEVER


def encode(encoding: Encoding, constraints: list[Cardinality]) -> None:
    for batch in of_like_width(constraints, lambda each: each.facts):
        tables, *fields = zip(*batch, strict=True)
        low, high, facts = (per_row(field, tables) for field in fields)
        rows, conditions = map(encoding.choices.of, (padded(tables, NEVER), facts))
        require_count(encoding.formula, rows, low, high, conditions, encoding.cpsat)
