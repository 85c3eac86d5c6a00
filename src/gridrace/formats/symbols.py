"""From the text of cells to their numbers, in whichever alphabet the grid as a whole uses."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from gridrace.errors import InputError
from gridrace.formats.rows import BLANKS, is_cell
from gridrace.kinds import Grid

Blame = Callable[[str, int], InputError]
"""Makes the error for a cause at a cell, counted from 0 in reading order."""

_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_DIGITS_THEN_LETTERS = "0123456789" + _LETTERS


def numbers(cells: list[str], side: int, blame: Blame) -> Grid:
    """The cells as a flat array, 0 for empty."""
    tally = Counter(cells)
    meanings = _meanings(Counter(map(str.upper, cells)), side)
    values = {}
    for cell in tally:
        value = meanings.get(cell.upper(), _decimal(cell))
        if value is None:
            raise blame(_complaint(cell), cells.index(cell))
        values[cell] = value
    return np.array([values[cell] for cell in cells], np.int32)


def is_blank(cell: str) -> bool:
    return not cell.strip(BLANKS) or cell in ("0", "00", "-1", "0.0")


def symbols(grid: Grid) -> str:
    """One character a cell, which `numbers` reads back."""
    alphabet = "." + _DIGITS_THEN_LETTERS[1:]
    if len(grid) <= len(_LETTERS) and not ((grid > 0) & (grid < 10)).any():
        alphabet = "." + _LETTERS  # letters alone are read with A as 1
    return "".join([alphabet[number] for number in grid.ravel().tolist()])


def quoted(text: str) -> str:
    return repr(text if len(text) <= 24 else text[:21] + "...")


def _meanings(tally: Counter[str], side: int) -> dict[str, int | None]:
    """Every cell that is not simply a decimal number."""
    blanks = [cell for cell in tally if is_blank(cell)]
    if not blanks:
        # Rare ways to write a blank count only when used throughout, or a typo would pass.
        rare = "?X" if side < 24 else "?"
        blanks = [cell for cell in rare if tally[cell] >= side and "O" not in tally]
    meanings: dict[str, int | None] = dict.fromkeys(blanks, 0)
    written = tally.keys() - blanks
    if any(len(cell) > 1 for cell in written):
        alphabet = [str(number) for number in range(min(side, 99) + 1)]
    elif written and all(map(str.isalpha, written)) and side <= len(_LETTERS):
        return meanings | {letter: n for n, letter in enumerate(_LETTERS[:side], 1)}
    else:
        alphabet = list(_DIGITS_THEN_LETTERS[: side + 1])
    if side > 9 and _counts_from_zero(tally, alphabet, side, other_blank=len(blanks) > 1):
        return meanings | {cell: n for n, cell in enumerate(alphabet[:side], 1)}
    return meanings | {cell: n for n, cell in enumerate(alphabet)}


def _counts_from_zero(
    tally: Counter[str], alphabet: list[str], side: int, other_blank: bool
) -> bool:
    """In hex 0 is a digit: it is then no more frequent than one, and there is no G."""
    if not 0 < tally["0"] <= side + 1 or alphabet[-1] in tally:
        return False
    return other_blank or (tally["0"] >= side - 1 and "A" in tally)


def _decimal(cell: str) -> int | None:
    if not (cell.isascii() and is_cell(cell) and cell.lstrip("+-")[:1].isdigit()):
        return None
    value = float(cell)
    return max(int(value), 0) if value.is_integer() and -1 <= value < 2**31 else None


def _complaint(cell: str) -> str:
    if cell.removeprefix("-").isdecimal():
        return f"{quoted(cell)} is out of range"
    return f"{quoted(cell)} is neither a number of this grid nor an empty cell"
