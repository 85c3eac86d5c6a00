"""Bars and rules: the cells within a frame, and the Sudoku boxes that they mark out."""

import re
from bisect import bisect_left
from typing import TYPE_CHECKING

from gridrace.formats.hints import Box

if TYPE_CHECKING:
    from gridrace.formats.layout.rows import Row


def inside(text: str) -> str:
    """Blanks out a label outside the frame, and puts dots where spaces show the empty cells."""
    left, *parts, right = text.split("|")
    label, size, count = left.strip(), len(parts[0]) if parts else 0, len(parts)
    if not parts or len(label) > 3 or right.strip() not in ("", label):
        return text
    if label and not text.rstrip().endswith("|") and (len(label) > 1 or size < 4):
        return text  # It is the first cell or box of a row with no outer frame.
    if count > 1 and re.fullmatch("[0-9 ]*", "".join(parts)):
        for cells in count, count + 1, count - 1:
            pitch = len(str(cells * count)) + 1
            regular = all(len(part) == size and not part[::pitch].strip() for part in parts)
            if cells > 1 and size == cells * pitch + 1 and regular:
                parts = [re.sub(f".{{{pitch}}}", _dotted, part) for part in parts]
                break
        if count > 3 and all(len(part.split()) <= 1 for part in parts):
            parts = [".".center(len(part)) if part.isspace() else part for part in parts]
    return "|".join([" " * len(left), *parts, ""])


def _dotted(slot: re.Match[str]) -> str:
    return slot[0] if slot[0].strip() else slot[0][1:] + "."


def drawn_box(rows: "list[Row]", floors: list[int]) -> Box | None:
    """`floors`: after how many rows a rule stands."""
    side, walls = len(rows), list(map(_walls, rows))
    usual = max(walls, key=walls.count)
    if 2 * walls.count(usual) <= side and any(row.barred for row in rows):
        raise rows[0].error("the regions are irregular; give a jigsaw Sudoku its map of regions")
    width, height = _period(usual, side), _period(floors, side)
    if width and height:
        return (height, width) if height * width == side else None
    if width:
        return side // width, width
    return (height, side // height) if height else None


def _walls(row: "Row") -> list[int]:
    """After how many cells a bar stands. Heavy bars alone count if the row has both sorts."""
    text = row.text.replace("||", "!!")
    for bar in "!|" * row.barred:
        starts = row.starts
        walls = {bisect_left(starts, place) for place, sign in enumerate(text) if sign == bar}
        if inner := sorted(walls - {0, len(starts)}):
            return inner
    return []


def _period(places: list[int], side: int) -> int | None:
    step = places[0] if places else 1
    regular = step > 1 and side % step == 0 and places == list(range(step, side, step))
    return step if regular else None
