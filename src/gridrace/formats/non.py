"""`.non` files: lines of a keyword and a value, then the sections `rows` and `columns`."""

import re

from gridrace.errors import InputError
from gridrace.formats import named, notations
from gridrace.formats.entries import Found, Reading
from gridrace.formats.hints import Hints, declares_kind
from gridrace.formats.lines import Line, Lines
from gridrace.kinds import KINDS, Puzzle

_SIZE = r"(?i)\s*(width|height)\s+\d+\s*"
_KEYWORDS = {
    *("width", "height", "rows", "columns", "goal", "saved", "maxrule", "color"),
    *("title", "by", "author", "copyright", "license", "catalogue", "id", "description", "note"),
}
_OTHER_FORMAT = r"\s*([{\[]|\w+[:#]\S)"
_MOST_HEADINGS = 20
_MOST_LINES = 10_000


def read(lines: Lines, hints: Hints) -> Found | None:
    headings = (lines.peek(distance) for distance in range(_MOST_HEADINGS))
    for line in headings:
        if line and re.fullmatch(_SIZE, line.text):
            break
        if not (line and (line.is_empty or line.is_comment or line.text[:2].isalpha())):
            return None
    else:
        return None
    text, keywords = _extent(lines)
    if "rows" not in keywords:
        return None
    lines.take(len(text))
    unused = ", ".join(f"`{keyword:.20}`" for keyword in keywords if keyword not in _KEYWORDS)
    for _, notation in KINDS.notations("non"):
        try:
            puzzle = notation.read(notation.names[0], [line.text for line in text])
        except InputError as error:
            raise named.placed(error, text) from None
        return [Reading(puzzle, remark=f"these were not used: {unused}" if unused else None)]
    raise text[0].error("this is a .non file, and no kind reads those")


def _extent(lines: Lines) -> tuple[list[Line], list[str]]:
    """The puzzle's lines and keywords. It ends where another starts, in whatever format."""
    text: list[Line] = []
    keywords: list[str] = []
    takes_rows = False
    while len(text) < _MOST_LINES and (line := lines.peek(len(text))):
        is_whole = {"rows", "columns"} <= {*keywords}
        if is_whole and (declares_kind(line.text) or re.match(_OTHER_FORMAT, line.text)):
            break
        if found := re.fullmatch(r"\s*([a-zA-Z]+)\b\s*(.*)", line.text):
            keyword = found[1].lower()
            is_title = is_whole and keyword not in _KEYWORDS and '"' not in line.text
            if is_title or (keyword in keywords and re.fullmatch(_SIZE, line.text)):
                break
            keywords.append(keyword)
            takes_rows = keyword in ("rows", "columns") or not found[2]
        elif line.is_empty:
            takes_rows &= keywords[-1:] != ["goal"]
        elif is_whole and not (takes_rows or line.is_comment):
            break
        text.append(line)
    return text, keywords


def write(puzzle: Puzzle) -> str:
    return notations.written("non", puzzle).rstrip("\n")
