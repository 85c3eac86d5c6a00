"""A one-line 9x9 Sudoku that has spaces for its empty cells, told from a row of a wide grid."""

import re
from itertools import pairwise

from gridrace.formats.rows import SPACED_CELLS

_FEWEST_CLUES = 8
_MOST_TYPOS = 2


def spaced_cells(text: str) -> re.Match[str] | None:
    """Its cells, also if there are a few too many or too few: that is then the error to report."""
    found = re.search(SPACED_CELLS, text)
    if not found:
        return None
    words = [word.span() for word in re.finditer(r"\d+", found[0])]
    clues = [(place // 9, place % 9, sign) for place, sign in enumerate(found[0]) if sign != " "]
    if len(clues) < _FEWEST_CLUES or _in_columns(words):
        return None
    # The digits of longer numbers repeat all the time, and the clues in a row of nine do not.
    repeats = len(clues) - len({(row, sign) for row, _, sign in clues})
    if "  " not in found[0]:
        repeats += len(clues) - len({(column, sign) for _, column, sign in clues})
    return found if repeats <= _MOST_TYPOS else None


def _in_columns(words: list[tuple[int, int]]) -> bool:
    """Whether the words start, or end, at a steady pace, but for the gaps between boxes."""
    for edges in zip(*words, strict=True):
        steps = [right - left for left, right in pairwise(edges)]
        if len(steps) > 7 and 4 * max(map(steps.count, steps)) >= 3 * len(steps):
            return True
    return False
