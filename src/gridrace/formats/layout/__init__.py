"""Guesses the layout of a bare Hitori, Sudoku or Futoshiki, once no format has claimed the text.

It fails closed: each line is a row, a sign, a label or a harmless title, or the grid is refused.
"""

from contextlib import suppress

from gridrace.errors import InputError
from gridrace.formats.layout import grids, titles
from gridrace.formats.layout.ahead import Ahead
from gridrace.formats.layout.rows import Role
from gridrace.formats.layout.tables import Table

__all__ = ["Ahead", "Table", "starts_grid", "take_tables"]


def take_tables(ahead: Ahead) -> list[Table] | None:
    """Takes the next grid, also if it proves faulty. For a title it takes nothing: None."""
    try:
        if titles.is_title(ahead):
            return None
        tables = _tables(ahead, 0)
    except InputError:
        end = ahead.end
        if _is_count(ahead):
            return None
        ahead.lines.take(end)
        raise
    ahead.lines.take(ahead.end)
    return tables


def starts_grid(ahead: Ahead) -> bool:
    """Whether several rows follow, perhaps under a title."""
    paragraph = next(ahead.paragraphs(0), None)
    rows = paragraph.rows if paragraph and paragraph.gap < 3 else []
    return len(rows) > 2 and rows[2].characters > 1


def _tables(ahead: Ahead, start: int) -> list[Table]:
    top = next(ahead.rows(start))
    if top.may_have_holes:
        from gridrace.formats.layout import sheets

        if tables := sheets.tables(ahead, start):
            return tables
    return [] if top.role is Role.EMPTY else grids.tables(ahead, start)


def _is_count(ahead: Ahead) -> bool:
    """Whether a lone number that is no header counts the puzzles, or numbers the next."""
    top, below = next(ahead.rows(0)), next(ahead.paragraphs(1), None)
    numbered = (ahead.title or "").strip().isdigit()
    if not (top.shape and top.text.strip().isdigit() and below):
        return False
    with suppress(InputError):
        tables = _tables(ahead, below.start) if numbered or ahead.title is None else []
        several = len(tables) > 1 or any(ahead.paragraphs(ahead.end))
        whole = all(t.has_header or len(t.rows) == t.rows[0].count > 3 for t in tables)
        return bool(tables) and whole and (several or numbered or top.shape == (1, 1))
    return False
