"""A Sudoku on one line, perhaps with a name before it and a rating or remark after it."""

import re
from collections.abc import Sequence
from math import isqrt
from typing import NamedTuple

from gridrace.errors import InputError, OptionError
from gridrace.formats.detection import build, usual_box
from gridrace.formats.hints import Hints
from gridrace.formats.lines import Lines
from gridrace.formats.rows import BLANKS, MAX_PACKED, SPACED_CELLS, Line, Role
from gridrace.formats.symbols import is_blank, numbers, symbols
from gridrace.kinds import Puzzle, Sudoku

_WORD = r"[^\s,;|:#\"']+"
_SMALL = set("01234" + BLANKS)


class Found(NamedTuple):
    cells: Sequence[str]
    starts: Sequence[int]
    """The column of each cell, from 0."""


def find(line: Line) -> Found | None:
    """The part of a line that is meant as a Sudoku and is too long to be one row of a grid."""
    if len(line.text) <= MAX_PACKED:
        return None
    tokens = line.cells() if line.count in (9, 81) else []
    spaced_out = len(tokens) * max(map(len, tokens), default=0) == 81 == len("".join(tokens))
    if spaced_out and (line.role is Role.ROW or all(map(_is_dense, tokens))):
        return Found(line.cells(packed=True), [start for start, _ in line.spans(packed=True)])
    for word in re.finditer(_WORD, line.text):
        if len(word[0]) > MAX_PACKED and _is_dense(word[0]):
            return Found(word[0], range(*word.span()))
    return with_spaces(line)


def with_spaces(line: Line) -> Found | None:
    if not re.search(SPACED_CELLS, line.text):
        return None
    from gridrace.formats.spaced import spaced_cells

    cells = spaced_cells(line.text)
    return Found(cells[0].replace(" ", "."), range(*cells.span())) if cells else None


def first_word(line: Line) -> Found:
    word = re.search(_WORD, line.text)
    return Found(word[0], range(*word.span())) if word else Found("", [])


def starts_4x4_list(lines: Lines, hints: Hints) -> bool:
    """Sixteen characters are a whole 4x4 Sudoku, or else the first row of a 16x16 one."""
    if hints.box:
        return hints.box[0] * hints.box[1] == 4
    words: list[Sequence[str]] = []
    distance = 0
    while len(words) <= 16 and distance < 64 and (line := lines.peek(distance)):
        distance += 1
        if line.role in (Role.EMPTY, Role.RULE, Role.COMMENT):
            continue
        if len(word := first_word(line).cells) != 16:
            break
        if not words and set(word) <= _SMALL and _has_repeats(word):
            return True
        words.append(word)
    large = sum(not set(word) <= _SMALL for word in words)
    if len(words) < 16 or any(_has_repeats(word) for word in words if set(word) <= _SMALL):
        return len(words) == 1 or 2 * large < len(words)
    if not large and len(words) == 16:
        lines.take(distance - (line is not None and len(first_word(line).cells) != 16))
        raise InputError(
            "it is ambiguous whether these are sixteen 4x4 Sudokus or the rows of a 16x16 one;"
            " say --box 2x2 or --box 4x4"
        )
    return not large


def decode(found: Found, line: Line, hints: Hints) -> Puzzle:
    def blame(cause: str, cell: int) -> InputError:
        return InputError(cause, line=line.number, column=found.starts[cell] + 1)

    if re.match(r"[1-9][.,][0-9]+[eE]\+[0-9]", line.text[found.starts[0] :] if found.cells else ""):
        raise blame("a spreadsheet has turned this puzzle into a number; import it as text", 0)
    length = len(found.cells)
    side = isqrt(length)
    kind = hints.kind or Sudoku.kind
    sudoku_size = bool(side > 3 and usual_box(side))
    if side * side != length or not (sudoku_size or (hints.kind and side > 3)) or side > MAX_PACKED:
        cause = f"a one-line Sudoku has 81 cells (or 16, 36, 256, 625), but this one has {length}"
        if length > MAX_PACKED and " " in line.text[found.starts[0] : found.starts[-1]]:
            cause += "; spaces count as empty cells, also at its ends, so dots are safer"
        raise blame(cause, min(length, 82) - 1) if length else InputError(cause, line=line.number)
    grid = numbers(list(found.cells), side, blame).reshape(side, side)
    if side > 9 and side not in (16, 25) and not hints.kind and 0 < grid.max() <= 9:
        raise blame(f"a 9x9 Sudoku has 81 cells, but this one has {length}", 81)
    return build(grid, Hints(kind, hints.box), blame)


def encode(puzzle: Puzzle) -> str:
    if not isinstance(puzzle, Sudoku) or not 4 <= puzzle.size <= MAX_PACKED:
        raise OptionError(f"only a Sudoku of side 4 to {MAX_PACKED} fits on one line")
    return symbols(puzzle.grid)


def is_evident(text: str) -> bool:
    """Whether this line is read as a Sudoku of its size whatever stands around it."""
    if len(text) == 16:
        return _has_repeats(text)
    return len(text) in (36, 64, 81, 256, 625) or any(map(str.isalpha, text))


def _has_repeats(word: Sequence[str]) -> bool:
    givens = [cell for cell in word if not is_blank(cell)]
    return len(set(givens)) < len(givens)


def _is_dense(word: str) -> bool:
    """Tells cells from a long word, such as an address in a title or a digest as a name."""
    plain = sum(sign.isdigit() or sign in BLANKS + "xX?" for sign in word)
    if "+" in word[:1] or word.count("+") > 1 or "==" in word:
        return False
    if len(word) >= 81 and re.fullmatch(r"[0-9A-Za-z.*_-]+", word):
        return True
    return 10 * plain >= 9 * len(word) or 2 * (word.count(".") + word.count("0")) > len(word)
