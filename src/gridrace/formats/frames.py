"""What the lines drawn round and through a grid say: its boxes, and where it is continued."""

from bisect import bisect_left

from gridrace.errors import InputError
from gridrace.formats.hints import Box
from gridrace.formats.lines import Lines
from gridrace.formats.rows import Line, Role

_CUT = ":"
_MAX_PANEL_LINES = 5000


def drawn_box(lines: list[Line], packed: bool) -> Box | None:
    """The Sudoku boxes that bars, rules or the spacing of packed rows mark out."""
    rows = [line for line in lines if line.role is Role.ROW]
    side = len(rows)
    if side == len(lines) and not (packed or rows[0].barred):
        return None
    walls = [_walls(row, packed) for row in rows]
    if 2 * walls.count(max(walls, key=walls.count)) <= side:
        raise rows[0].error("the regions are irregular, and jigsaw Sudoku is not supported")
    width = _period(max(walls, key=walls.count), side)
    height = _period(_floors(lines, side), side)
    if width and height:
        return (height, width) if height * width == side else None
    if width:
        return side // width, width
    return (height, side // height) if height else None


def join_panels(lines: Lines) -> None:
    """Puts a picture together again that `draw` has cut up for a narrow window."""
    top = lines.peek()
    if top is None or not (top.text.startswith(("+-", "+=")) and top.text.endswith(_CUT)):
        return
    panels = [_take_panel(lines)]
    while panels[-1][0].text.endswith(_CUT):
        while (line := lines.peek()) and line.role is Role.EMPTY:
            lines.take()
        panels.append(_take_panel(lines) if line and line.text.startswith(_CUT) else [])
        if len(panels[-1]) != len(panels[0]):
            raise InputError("a part of this picture is missing", line=top.number)
    texts = ("".join(line.text.strip(_CUT) for line in row) for row in zip(*panels, strict=True))
    lines.put_back([Line(line.number, text) for line, text in zip(panels[0], texts, strict=True)])


def _take_panel(lines: Lines) -> list[Line]:
    panel = lines.take()
    while len(panel) < _MAX_PANEL_LINES and (line := lines.peek()):
        if not (line.text.startswith(_CUT) or line.text.endswith(_CUT)):
            break
        panel += lines.take()
    return panel


def _walls(row: Line, packed: bool) -> list[int]:
    """After how many cells a bar stands. Heavy bars alone count if the row has both sorts."""
    starts = [start for start, _ in row.spans(packed)]
    text = row.text.replace("||", "!!")
    for bar in "!|":
        walls = {bisect_left(starts, at) for at, sign in enumerate(text) if sign == bar}
        if inner := sorted(walls - {0, len(starts)}):
            return inner
    size = len(row.cells()[0])
    return list(range(size, len(starts), size)) if packed else []


def _floors(lines: list[Line], side: int) -> list[int]:
    """After how many rows a rule stands."""
    floors, rows = set(), 0
    for line in lines:
        rows += line.role is Role.ROW
        if line.role is Role.RULE:
            floors.add(rows)
    return sorted(floors - {0, side})


def _period(places: list[int], side: int) -> int | None:
    step = places[0] if places else 1
    regular = step > 1 and side % step == 0 and places == list(range(step, side, step))
    return step if regular else None
