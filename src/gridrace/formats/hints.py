"""What flags and titles say about the puzzles that follow."""

import re
from typing import NamedTuple

from gridrace.kinds import KINDS

Box = tuple[int, int]


class Hints(NamedTuple):
    """What is known of a puzzle apart from its numbers."""

    kind: str | None = None
    box: Box | None = None
    mentioned: str | None = None
    """The kind that a title speaks of. It settles a doubt, but overrules nothing."""


def with_note(hints: Hints, text: str) -> Hints:
    """Adds what a title or comment says. One such as `# sudoku, 3x2 boxes` declares the kind."""
    text = text.lower()
    named = [kind for kind in KINDS if kind in text]
    if len(named) != 1:
        return hints
    declared = re.fullmatch(rf"\W*{named[0]}(\W+(\d\d?)x(\d\d?) boxes)?\W*", text)
    if not declared:
        return hints._replace(mentioned=named[0])
    return Hints(named[0], (int(declared[2]), int(declared[3])) if declared[1] else None)
