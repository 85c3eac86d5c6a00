"""Guesses the layout of a bare Hitori, Sudoku or Futoshiki, once no format has claimed the text.

It fails closed: each line is a row, a sign, a label or a harmless title, or the grid is refused.
"""

from contextlib import suppress
from itertools import islice, takewhile

from gridrace.errors import InputError
from gridrace.formats.layout import fields, grids, titles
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
    if table := fields.records(ahead, start):
        from gridrace.formats.layout import sheets

        return sheets.tables(ahead, table)
    # A spreadsheet may save thousands of empty rows. Only the last few could belong to a grid.
    empty = len([*takewhile(lambda row: row.role is Role.EMPTY, islice(ahead.rows(start), 999))])
    ahead.end = max(empty - 64, 1)
    return [] if empty else grids.tables(ahead, start)


def _is_count(ahead: Ahead) -> bool:
    """Whether a lone number that is no header counts the puzzles, or numbers the next."""
    top, numbered = next(ahead.rows(0)), (ahead.above.title or "").strip().isdigit()
    may_be = top.text.strip().isdigit() and (numbered or ahead.above.title is None)
    below = next(ahead.paragraphs(1), None) if may_be else None
    with suppress(InputError):
        tables = _tables(ahead, below.start) if below else []
        several = len(tables) > 1 or (tables and any(ahead.paragraphs(ahead.end)))
        whole = all(t.has_header or len(t.rows) == t.rows[0].count > 3 for t in tables)
        return bool(tables and whole and (several or numbered or top.shape == (1, 1)))
    return False
