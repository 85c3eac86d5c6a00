"""Our own picture of a wide board, which `draw` cuts into panels for a narrow window."""

from gridrace.formats.entries import Found
from gridrace.formats.hints import Hints
from gridrace.formats.lines import Line, Lines

_CUT = ":"
_MAX_LINES = 5000


def join(lines: Lines, hints: Hints | None = None) -> Found | None:
    """Puts the panels ahead together again, for whoever reads the picture next."""
    top = lines.peek()
    if top is None or not (top.text.startswith(("+-", "+=")) and top.text.endswith(_CUT)):
        return None
    panels = [_take_panel(lines)]
    while panels[-1][0].text.endswith(_CUT):
        while (line := lines.peek()) and line.is_empty:
            lines.take()
        panels.append(_take_panel(lines) if line and line.text.startswith(_CUT) else [])
        if len(panels[-1]) != len(panels[0]):
            raise top.error("a part of this picture is missing")
    texts = ("".join(line.text.strip(_CUT) for line in row) for row in zip(*panels, strict=True))
    lines.put_back([Line(line.number, text) for line, text in zip(panels[0], texts, strict=True)])
    return []


def _take_panel(lines: Lines) -> list[Line]:
    panel = lines.take()
    while len(panel) < _MAX_LINES and (line := lines.peek()):
        if not (line.text.startswith(_CUT) or line.text.endswith(_CUT)):
            break
        panel += lines.take()
    return panel
