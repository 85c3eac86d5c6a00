"""The formats that puzzles are written in. Each is read back as the same puzzle, or refuses it."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import NamedTuple, TextIO

from gridrace.errors import OptionError
from gridrace.formats.detection import declaration, declaration_if_needed, usual_box
from gridrace.formats.entries import SudokuBlock
from gridrace.formats.symbols import symbols
from gridrace.kinds import Futoshiki, Hitori, Puzzle, Sudoku


def _encoded(module: str) -> Callable[[Puzzle], str]:
    return lambda puzzle: str(import_module(f"gridrace.formats.{module}").encode(puzzle))


def _require(puzzle: Puzzle, kind: type[Puzzle]) -> None:
    if not isinstance(puzzle, kind):
        raise OptionError(f"the format holds a {kind.kind}, not a {puzzle.kind}")


def _grid(puzzle: Puzzle, under_header: str = "") -> str:
    rows, columns = puzzle.shape
    signs = puzzle.inequalities.tolist() if isinstance(puzzle, Futoshiki) else []
    blank = "-1" if isinstance(puzzle, Futoshiki) else "0"
    lines = [f"{rows}{under_header}" if rows == columns else f"{rows} {columns}{under_header}"]
    lines += (" ".join([str(n) if n else blank for n in row]) for row in puzzle.grid.tolist())
    lines += (" ".join(map(str, sign)) for sign in signs)
    evident = rows != columns or (signs and not puzzle.grid.all())
    caption = "" if evident else declaration_if_needed(puzzle, puzzle.grid, blank == "-1")
    return caption + "\n".join(lines)


def _coordinates(puzzle: Puzzle) -> str:
    _require(puzzle, Futoshiki)
    return _grid(puzzle)


def _singles(puzzle: Puzzle) -> str:
    _require(puzzle, Hitori)
    return _grid(puzzle, under_header="\n")


def _drawn(puzzle: Puzzle) -> str:
    from gridrace.formats.drawing import Style, draw

    return draw(puzzle, style=Style(unicode=False))


def _line(puzzle: Puzzle) -> str:
    from gridrace.formats import oneline

    text = oneline.encode(puzzle)
    evident = _has_usual_box(puzzle) and oneline.is_evident(text)
    return text if evident else declaration(puzzle) + text


def _has_usual_box(puzzle: Puzzle) -> bool:
    return isinstance(puzzle, Sudoku) and puzzle.box == usual_box(puzzle.size)


def _classic_rows(puzzle: Puzzle) -> list[str]:
    if not (isinstance(puzzle, Sudoku) and puzzle.box == (3, 3)):
        raise OptionError("the format holds only the classic 9x9 Sudoku")
    cells = symbols(puzzle.grid)
    return [cells[start : start + 9] for start in range(0, 81, 9)]


def _sdm(puzzle: Puzzle) -> str:
    return "".join(_classic_rows(puzzle)).replace(".", "0")


def _sdk(puzzle: Puzzle) -> str:
    rows = _classic_rows(puzzle)
    return declaration_if_needed(puzzle, puzzle.grid) + "\n".join(rows)


def _in_bands(rows: Iterable[str], rule: str) -> str:
    lines = list(rows)
    return "\n".join([*lines[:3], rule, *lines[3:6], rule, *lines[6:]])


def _ss(puzzle: Puzzle) -> str:
    return _in_bands((f"{r[:3]}|{r[3:6]}|{r[6:]}" for r in _classic_rows(puzzle)), "-" * 11)


def _qqwing(puzzle: Puzzle) -> str:
    rows = (" " + " ".join(f"{r[:3]}|{r[3:6]}|{r[6:]}") for r in _classic_rows(puzzle))
    return _in_bands(rows, "|".join(["-" * 7] * 3))


def _csv_field(puzzle: Puzzle) -> str:
    if _has_usual_box(puzzle) and "\n" not in (line := _line(puzzle)):
        return line
    if _has_usual_box(puzzle) and puzzle.grid.size == 16:
        return symbols(puzzle.grid)
    game_id = _encoded("tatham")(puzzle)
    return f'"{game_id}"' if "," in game_id else game_id


class _Format(NamedTuple):
    encode: Callable[[Puzzle], str]
    stand_in: str | None = None
    """In a format with a line for each puzzle, the line for one that is left out."""


_LEFT_OUT = "# left out"
WRITERS = {
    "json": _Format(_encoded("json_form"), '{"status": "error"}'),
    "grid": _Format(_grid),
    "drawn": _Format(_drawn),
    "line": _Format(_line, _LEFT_OUT),
    "csv": _Format(_csv_field, ""),
    "sdk": _Format(_sdk),
    "sdm": _Format(_sdm, _LEFT_OUT),
    "ss": _Format(_ss),
    "qqwing": _Format(_qqwing),
    "coordinates": _Format(_coordinates),
    "singles": _Format(_singles),
    "tatham": _Format(_encoded("tatham"), _LEFT_OUT),
    "puzzlink": _Format(_encoded("puzzlink"), _LEFT_OUT),
}


class Writer:
    """Writes nothing until it has a puzzle, and nothing of a puzzle that it refuses."""

    def __init__(self, format: str, stream: TextIO) -> None:
        if format not in WRITERS:
            raise OptionError(f"the format must be one of {', '.join(WRITERS)}, not {format!r}")
        self._name, self._format, self._stream = format, WRITERS[format], stream
        self._count = self._left_out = 0

    def add(self, item: Puzzle | SudokuBlock) -> None:
        if isinstance(item, Puzzle):
            try:
                text = self._format.encode(item)
            except OptionError as refusal:
                raise OptionError(f"cannot be written as {self._name}: {refusal}") from None
            self._put([text])
        elif self._name in ("line", "sdm", "csv"):
            from gridrace.native_search.sudoku9 import format_lines

            text = format_lines(item.grids).decode()
            self._put((text.replace(".", "0") if self._name == "sdm" else text).split())
        else:
            for grid in item.grids:
                self.add(Sudoku(grid.reshape(9, 9)))

    def leave_out(self) -> None:
        """Keeps the lines that follow level with those of the input."""
        self._left_out += self._format.stand_in is not None
        if self._count:
            self._put([])

    def _put(self, texts: list[str]) -> None:
        texts = [self._format.stand_in or ""] * self._left_out + texts
        if not texts:
            return
        if self._name == "csv":
            texts = [f"{number},{text}" for number, text in enumerate(texts, self._count + 1)]
        between = "\n" if self._format.stand_in is None else ""
        start = between if self._count else "id,puzzle\n" if self._name == "csv" else ""
        self._stream.write(start + "\n".join(texts) + "\n")
        self._count += len(texts)
        self._left_out = 0
