"""Game IDs of Singles, Solo and Unequal from Simon Tatham's Portable Puzzle Collection.

An ID is `parameters:description` and does not name its game. It need not: only Unequal has commas,
and no description has both the w*h cells of Singles and the (w*h)^2 cells of Solo.
"""

import re
from itertools import groupby
from string import ascii_lowercase, ascii_uppercase, digits
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np

from gridrace.errors import InputError, OptionError
from gridrace.formats.hints import Hints
from gridrace.formats.lines import Lines
from gridrace.formats.registry import Found
from gridrace.formats.rows import Line
from gridrace.formats.symbols import quoted
from gridrace.kinds import Futoshiki, Hitori, Puzzle, Sudoku

_GAME = r"(?:\S{,200}/)?([A-Za-z-]+)(?:\.html#|:\s*)"
_ID = rf"(?:{_GAME})?(\d{{1,9}})(?:[xX](\d{{1,9}}))?([a-zA-Z]\w*)?([:#])(\S*)"
_SINGLES_DIGITS = digits + ascii_lowercase + ascii_uppercase
_DIRECTIONS = {"U": (-1, 0), "R": (0, 1), "D": (1, 0), "L": (0, -1)}
_SOLO_VARIANTS = {"k": "killer", "j": "jigsaw", "x": "X (diagonal)"}


class _Description(NamedTuple):
    text: str
    line: int
    start: int

    def error(self, cause: str, index: int = 0) -> InputError:
        return InputError(cause, line=self.line, column=self.start + index + 1)

    def require_cells(self, found: int, wanted: int) -> None:
        if found != wanted:
            cause = f"the game ID describes {found} cells, but its size calls for {wanted}"
            raise self.error(cause, len(self.text))

    def number(self, token: re.Match[str], group: int, largest: int) -> int:
        if len(token[group]) > 9 or int(token[group]) > largest:
            cause = f"{quoted(token[group])} is out of range: the numbers go up to {largest}"
            raise self.error(cause, token.start(group))
        return int(token[group])


def read(lines: Lines, hints: Hints) -> Found | None:
    line = lines.peek()
    found = line and find(line)
    return [decode(found, lines.take()[0])] if found else None


def find(line: Line) -> re.Match[str] | None:
    text = unquote(line.text) if "://" in line.text else line.text
    found = re.match(rf"[\s\"']*{_ID}", text)
    if not found or found[1] or found[3]:
        return found
    # With neither a game nor two sides, it may be a time of day or a line with a remark.
    return found if re.search(r"[,A-Za-z_]" if found[5] == ":" else r"^\d+$", found[6]) else None


def decode(found: re.Match[str], line: Line) -> Puzzle:
    name, first, second, options, mark, text = found.groups("")
    if mark == "#":
        raise line.error("this is a random seed, which only the game can expand; use its game ID")
    text = re.split(r"[\"';]", text)[0]
    description = _Description(text, line.number, found.start(6))
    size = int(first), int(second or first)
    options = re.sub(r"d[a-z]|[rm]d?\d+", "", options.lower())
    game = name.lower().removeprefix("sgt-")
    if game not in ("singles", "solo", "unequal"):
        if ".html#" in found[0] or game in ("keen", "towers"):
            raise line.error(f"{quoted(game)} is not supported, only Singles, Solo and Unequal")
        game = _game(size, bool(second), options, text)
    if game == "unequal":
        return _unequal(size[0], options, description)
    if game == "solo":
        return _solo(size, options, description)
    return _singles(size, description)


def write(puzzle: Puzzle) -> str:
    if isinstance(puzzle, Sudoku):
        return _solo_id(puzzle)
    if isinstance(puzzle, Futoshiki):
        return _unequal_id(puzzle)
    return _singles_id(puzzle)


def _game(size: tuple[int, int], two_sides: bool, options: str, text: str) -> str:
    if set(options) & _SOLO_VARIANTS.keys():
        return "solo"
    if "," in text.rstrip(",") and not two_sides:
        return "unequal"
    area = size[0] * size[1]
    if "," in text.rstrip(",") or "_" in text:
        return "solo"
    # Solo's letters stand for runs of empty cells, so its count comes out near the square.
    as_solo = sum(ascii_lowercase.find(sign) + 1 or 1 for sign in text.lower())
    if as_solo == area * area != len(text) or area > Sudoku.max_side:
        return "solo" if as_solo == area * area else "singles"
    strange = sum(sign not in _SINGLES_DIGITS[: max(size) + 1] for sign in text.lower())
    return "solo" if strange > 1 or (strange and len(text) != area) else "singles"


def _singles(size: tuple[int, int], description: _Description) -> Hitori:
    width, height = size
    text = description.text.rstrip(",")
    if not 1 <= min(size) <= max(size) < len(_SINGLES_DIGITS):
        raise description.error(f"Singles has from 1 to {len(_SINGLES_DIGITS) - 1} cells a side")
    description.require_cells(len(text), width * height)
    cells = [_SINGLES_DIGITS.find(sign) for sign in (text.lower() if max(size) < 36 else text)]
    for index, number in enumerate(cells):
        if not 1 <= number <= max(size):
            cause = f"{quoted(text[index])} is out of range: the numbers go from 1 to {max(size)}"
            raise description.error(cause, index)
    return Hitori(np.reshape(cells, (height, width)))


def _solo(box: tuple[int, int], options: str, description: _Description) -> Sudoku:
    variants = [name for letter, name in _SOLO_VARIANTS.items() if letter in options]
    if variants or box[1] == 1:
        raise description.error(f"{' '.join(variants) or 'jigsaw'} Sudoku is not supported")
    side = box[0] * box[1]
    if not 1 <= side <= Sudoku.max_side:
        raise description.error(f"a sudoku has from 1 to {Sudoku.max_side} cells a side")
    cells: list[int] = []
    for token in re.finditer(r"([0-9]+)|([a-z])|([^_])", description.text.rstrip(",").lower()):
        if token[3]:
            raise description.error(f"{quoted(token[3])} has no place in a Solo ID", token.start())
        cells += [description.number(token, 1, side)] if token[1] else _empty_run(token[2])
        if len(cells) > 2 * side * side:
            break
    description.require_cells(len(cells), side * side)
    return Sudoku(np.reshape(cells, (side, side)), box)


def _unequal(side: int, options: str, description: _Description) -> Futoshiki:
    if "a" in options:
        raise description.error("the adjacent variant of Unequal is not supported")
    if not 1 <= side <= Futoshiki.max_side:
        raise description.error(f"a futoshiki has from 1 to {Futoshiki.max_side} cells a side")
    cells: list[int] = []
    inequalities = []
    pattern = r"([a-z]{0,200})([0-9]+)([URDLurdl]*)(?:,+|$)|(.)"
    for token in re.finditer(pattern, description.text):
        if token[4] or len(cells) > 2 * side * side:
            cause = "this is not a cell of Unequal; Singles and Solo are the other games supported"
            raise description.error(cause, token.start())
        cells += [*_empty_run(token[1]), description.number(token, 2, side)]
        row, column = divmod(len(cells) - 1, side)
        for down, right in (_DIRECTIONS[flag] for flag in set(token[3].upper())):
            if row < side and not (0 <= row + down < side and 0 <= column + right < side):
                raise description.error("the inequality is off the board", token.start(3))
            inequalities.append((row + 1, column + 1, row + down + 1, column + right + 1))
    description.require_cells(len(cells), side * side)
    return Futoshiki(np.reshape(cells, (side, side)), inequalities)


def _empty_run(letters: str) -> list[int]:
    return [0] * sum(ascii_lowercase.index(letter) + 1 for letter in letters)


def _singles_id(puzzle: Puzzle) -> str:
    height, width = puzzle.shape
    if not 2 <= min(puzzle.shape) <= max(puzzle.shape) < len(_SINGLES_DIGITS):
        raise OptionError(f"Singles has from 2 to {len(_SINGLES_DIGITS) - 1} cells a side")
    if not 1 <= puzzle.grid.min() <= puzzle.grid.max() <= max(puzzle.shape):
        raise OptionError("Singles needs a number in each cell, and none above the longer side")
    return f"{width}x{height}:" + "".join(_SINGLES_DIGITS[n] for n in puzzle.grid.ravel().tolist())


def _solo_id(puzzle: Sudoku) -> str:
    if min(puzzle.box) < 2 or puzzle.size > 31:
        raise OptionError("Solo has boxes of at least 2x2, and at most 31 cells a side")
    parts = []
    for given, group in groupby(puzzle.grid.ravel().tolist(), key=bool):
        run = list(group)
        whole, rest = divmod(len(run) - 1, len(ascii_lowercase))
        parts.append("_".join(map(str, run)) if given else "z" * whole + ascii_lowercase[rest])
    return "{}x{}:".format(*puzzle.box) + "".join(parts)


def _unequal_id(puzzle: Futoshiki) -> str:
    if not 3 <= puzzle.size <= 32:
        raise OptionError("Unequal has from 3 to 32 cells a side")
    signs = set(map(tuple, puzzle.inequalities.tolist()))
    if any(abs(a - c) + abs(b - d) != 1 or (c, d, a, b) in signs for a, b, c, d in signs):
        raise OptionError("Unequal has signs only between neighbours, and one for each pair")
    cells = []
    for (row, column), number in np.ndenumerate(puzzle.grid):
        a, b = row + 1, column + 1
        flags = (flag for flag, (i, j) in _DIRECTIONS.items() if (a, b, a + i, b + j) in signs)
        cells.append(f"{number}{''.join(flags)},")
    return f"{puzzle.size}:" + "".join(cells)
