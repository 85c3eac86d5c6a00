"""Grids that a file itself marks as not being its puzzle."""

from gridrace.formats.entries import Found
from gridrace.formats.hints import Hints
from gridrace.formats.lines import Lines


def skip_progress(lines: Lines, hints: Hints) -> Found:
    """The sections in which a .sdk file keeps a player's moves."""
    while (line := lines.peek()) and not line.text.lower().startswith("[puzzle"):
        lines.take()
    return []


def skip_hint(lines: Lines, hints: Hints) -> Found | None:
    """The picture and the step of `explain --next`, so that the next hint starts from its marks."""
    if not lines.take()[0].is_comment:
        return []
    while (line := lines.peek()) and not line.text.startswith("# pencil marks"):
        lines.take()
    return []
