"""Runs of one-line 9x9 Sudokus, read with no Python work for each line."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gridrace.formats.lines import Lines
from gridrace.formats.symbols import BLANKS, MAX_PACKED
from gridrace.native_search.sudoku9 import CELLS, Grids, scan_lines

Offsets = NDArray[np.intp]

_SMALLEST_WINDOW = 4096
_TO_DOTS = bytes.maketrans(BLANKS.encode(), b"." * len(BLANKS))
_ENDS_CELLS = np.array([chr(code) in "\r\n\t ,;|:#\"'" for code in range(256)])
_SIGN, _DIGIT, _BLANK = 1, 2, 3
_SORTS = np.zeros(256, np.uint8)
_SORTS[list(b"<>")], _SORTS[list(b"123456789")], _SORTS[list(b"0x.-_*")] = _SIGN, _DIGIT, _BLANK


class Column(NamedTuple):
    """Which field of a line holds the puzzle."""

    delimiter: str = ","
    place: int = 0
    named: bool = False
    """A header says so. Otherwise an earlier field that is a puzzle would come first."""


class Scanner:
    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        self._window = _SMALLEST_WINDOW
        # Once glibc has freed a block this large, it keeps smaller ones for reuse. Otherwise each
        # chunk is fetched from the system afresh, and page faults take most of the time.
        np.empty(8 << 20, np.uint8)

    def take(self, column: Column | None) -> Grids:
        """The clean lines ahead, if any. Given no column, only those that start with a puzzle."""
        data, start = self._lines.unread()
        grids, end = scan_lines(b"" if column and column.place else data, start)
        count = len(grids)
        if column and count < 16 and end < len(data):
            grids, count, end = self._gather(data, start, column)
        if len(grids):
            self._lines.skip_unread(end - start, count)
        return grids

    def _gather(self, data: bytes, start: int, column: Column) -> tuple[Grids, int, int]:
        """Copies the puzzles out of their lines, past empty lines, for the kernel to read."""
        window = data[start : start + self._window]
        text = np.frombuffer(window + bytes(CELLS + 2), np.uint8)
        ends = np.flatnonzero(text == ord("\n"))
        starts = np.append(0, ends + 1)[:-1]
        filled = np.flatnonzero(ends > starts + (text[starts] == ord("\r")))
        firsts, sound = _field_starts(text, starts[filled], ends[filled], column)
        cells = np.lib.stride_tricks.sliding_window_view(text, CELLS + 1)[firsts]
        sound &= _ENDS_CELLS[cells[:, CELLS]] & (firsts + CELLS <= ends[filled])
        if not column.named:
            sound &= _is_alone(text, starts[filled], firsts, ends[filled])
        cells[:, CELLS] = ord("\n")
        cells[~sound, 0] = 0
        grids, _ = scan_lines(cells.tobytes().translate(_TO_DOTS))
        lines = int(filled[len(grids) - 1]) + 1 if len(grids) else 0
        size = int(ends[lines - 1]) + 1 if lines else 0
        # A window that grows only with success keeps a file full of bad lines from being slow.
        if start + size < len(data):
            self._window = max(16 * size, _SMALLEST_WINDOW)
        return grids, lines, start + size


def _is_alone(
    text: NDArray[np.uint8], starts: Offsets, firsts: Offsets, ends: Offsets
) -> NDArray[np.bool_]:
    """Whether the rest of each line has neither a sign nor a long run of cells with a blank."""
    if (ends - starts).max(initial=0) < CELLS + 8:
        return np.ones(len(starts), np.bool_)
    sorts = _SORTS[text]
    edges = np.flatnonzero(np.diff(sorts > _SIGN, prepend=False))
    lefts, rights = edges[::2], edges[1::2]
    lefts, rights = lefts[rights - lefts > MAX_PACKED], rights[rights - lefts > MAX_PACKED]
    others = ~np.isin(lefts, firsts)
    bounds = np.column_stack([lefts[others], rights[others]]).ravel()
    unsolved = lefts[others][np.maximum.reduceat(sorts, bounds)[::2] == _BLANK]
    suspects = np.sort(np.append(unsolved, np.flatnonzero(sorts == _SIGN)))
    alone: NDArray[np.bool_] = np.searchsorted(suspects, starts) == np.searchsorted(suspects, ends)
    return alone


def _field_starts(
    text: NDArray[np.uint8], starts: Offsets, ends: Offsets, column: Column
) -> tuple[Offsets, NDArray[np.bool_]]:
    """Where the cells start in each line, and whether the line has that field at all."""
    firsts = starts
    sound = (text[starts] != ord("#")) & (text[starts] != ord("/")) & (text[starts] != ord("%"))
    if column.place:
        marks = np.flatnonzero(text == ord(column.delimiter))
        quotes = np.flatnonzero(text == ord('"'))
        if len(quotes):
            marks = marks[np.searchsorted(quotes, marks) % 2 == 0]
            sound &= np.searchsorted(quotes, ends) % 2 == 0
        marks = np.append(marks, len(text))
        before = marks.take(np.searchsorted(marks, starts) + column.place - 1, mode="clip")
        firsts = np.minimum(before + 1, ends)
        sound &= column.named | (firsts - starts < CELLS)
    for padding in ' "':
        firsts = firsts + (text[firsts] == ord(padding))
    return np.minimum(firsts, ends), sound
