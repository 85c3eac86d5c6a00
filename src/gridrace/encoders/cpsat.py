"""A formula as a CP-SAT model, in the text form of its protocol buffer.

CP-SAT counts variables from 0 and negates `v` as `-v - 1`.
"""

from collections.abc import Iterator

from gridrace.encoders.formula import Formula, Literals, as_text, in_batches


def model_text(formula: Formula) -> Iterator[str]:
    yield "variables { domain: [0, 1] }\n" * formula.variables
    yield from constraints_text("bool_or", formula.clauses)
    yield from constraints_text("at_most_one", formula.at_most_one)


def constraints_text(name: str, tables: list[Literals]) -> Iterator[str]:
    for table in in_batches(tables):
        yield as_text(table - (table > 0), f"constraints {{ {name} {{ literals: [", ", ", "] } }\n")
