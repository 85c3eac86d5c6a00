"""Finds the kind that knows a format's text. `kinds/notation.py` states what each side does."""

from gridrace.errors import OptionError
from gridrace.kinds import KINDS, Notation, Puzzle


def named(format: str, name: str) -> Notation | None:
    """The kind of the same name is tried first, which mostly spares importing the others."""
    own = KINDS[name].notations.get(format) if name in list(KINDS) else None
    if own and name in own.names:
        return own
    return next((each for _, each in KINDS.notations(format) if name in each.names), None)


def written(format: str, puzzle: Puzzle) -> str:
    notation = puzzle.notations.get(format)
    if notation is None or notation.write is None:
        raise lacking(puzzle)
    return notation.write(puzzle)


def lacking(puzzle: Puzzle) -> OptionError:
    return OptionError(f"the format has no place for the rules of this {puzzle.kind}; JSON has")
