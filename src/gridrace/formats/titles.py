"""The text that stands around puzzles: titles, dates, labels and what other programs add."""

import re

from gridrace.formats.lines import Lines
from gridrace.formats.rows import MAX_PACKED, Line, Role, is_cell

_DATE_OR_NUMBER = r"\d{1,4}([-./])\d\d?\1\d{2,4}|\d\d?(:\d\d)+|\d{1,4}[.:]"
_QQWING_REMARKS = (
    r"Time: |Number of |Difficulty: |The solution to |There (is|are) |Puzzle (has no|is not)"
    r"|No solve|\d+\. Round: |\d+ puzzles? (generated|solved) in "
)
_SAVED_PROGRESS = ("[state]", "[pencilmarks]", "[colours]")
_VARIANT = "(killer|jigsaw|x|diagonal|hyper|irregular)"


def is_title(row: Line, lines: Lines) -> bool:
    """Whether the next line, which looks like a row, is rather a date, a count or a caption."""
    if row.numeric:
        below = lines.peek(1) if row.count == 1 and len(row.text) < 10 else None
        return below is not None and max(map(len, below.cells()), default=0) > MAX_PACKED
    cells = row.cells()
    if len(cells) > 3 and "".join(cells).upper() == "ABCDEFGHI"[: len(cells)]:
        return True
    if len(cells) == 1:
        below = lines.peek(1)
        alike = below and below.count == 1 and below.width(packed=True) == len(cells[0])
        return not alike and bool(re.fullmatch(_DATE_OR_NUMBER, cells[0]))
    if not any(cell[:2].isalpha() and not is_cell(cell) for cell in cells):
        return False
    below = lines.peek(1)
    one_word = sum(cell[0].isalpha() for cell in cells) == 1
    return not (one_word and below and 2 < below.count <= row.count)


def labels_ahead(lines: Lines) -> int | None:
    """How far ahead a line is that may start a grid with labels. This is only a first glance."""
    firsts = ""
    start = None
    for distance in range(8):
        line = lines.peek(distance)
        if line is None or not line.text or line.role is Role.COMMENT or line.columns:
            break
        if line.holds_puzzle:
            break
        if line.role not in (Role.ROW, Role.TEXT):
            continue
        text = re.sub(r"row|col(umn)?|[rc](?=\d)|[^\w.]", "", line.text[:80].lower())
        firsts += text[:1]
        if start is not None:
            return start if firsts in ("01", "12", "ab") else None
        if re.match(r"\D{0,8}0?123|.{0,8}abc", text):
            return distance
        if firsts not in ("0", "1", "a"):
            break
        start = distance
    return None


def is_remark(line: Line) -> bool:
    """Whether qqwing prints this between its puzzles."""
    return bool(re.match(_QQWING_REMARKS, line.text))


def skip_saved_progress(lines: Lines) -> bool:
    """Takes the sections of an .sdk file that hold a player's entries, if they are next."""
    line = lines.peek()
    if line is None or line.text.strip().lower() not in _SAVED_PROGRESS:
        return False
    while (line := lines.peek()) and not line.text.lower().startswith("[puzzle"):
        lines.take()
    return True


def declared_variant(title: str) -> str | None:
    """The variant of Sudoku that a title consists of, such as `Killer Sudoku`."""
    found = re.fullmatch(rf"(?i)\W*(?:{_VARIANT}\W?sudoku|sudoku\W?{_VARIANT})[\W\d]*", title)
    return found[1] or found[2] if found else None
