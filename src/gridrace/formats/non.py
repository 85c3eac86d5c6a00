"""`.non` files: lines of a keyword and a value, then the sections `rows` and `columns`."""

import re

from gridrace.errors import InputError
from gridrace.formats import named, notations
from gridrace.formats.entries import Found
from gridrace.formats.hints import Hints
from gridrace.formats.lines import Line, Lines
from gridrace.kinds import KINDS, Puzzle

_SIZE = r"(?i)\s*(width|height)\s+\d+\s*"
_MOST_HEADINGS = 20
_MOST_LINES = 10_000


def read(lines: Lines, hints: Hints) -> Found | None:
    """The puzzle goes on until its size is stated a second time."""
    headings = (lines.peek(distance) for distance in range(_MOST_HEADINGS))
    for line in headings:
        if line and re.fullmatch(_SIZE, line.text):
            break
        if not (line and (line.is_empty or line.is_comment or line.text[:2].isalpha())):
            return None
    else:
        return None
    text: list[Line] = []
    stated: set[str] = set()
    while len(text) < _MOST_LINES and (line := lines.peek(len(text))):
        if size := re.fullmatch(_SIZE, line.text):
            if size[1].lower() in stated:
                break
            stated.add(size[1].lower())
        text.append(line)
    if not any(line.text.strip().lower().startswith("rows") for line in text):
        return None
    lines.take(len(text))
    for _, notation in KINDS.notations("non"):
        try:
            return [notation.read(notation.names[0], [line.text for line in text])]
        except InputError as error:
            raise named.placed(error, text) from None
    raise text[0].error("this is a .non file, and no kind reads those")


def write(puzzle: Puzzle) -> str:
    return notations.written("non", puzzle).rstrip("\n")
