"""What one line is, taken alone: a row of cells, part of a frame, a comment, or other text."""

import re
from enum import Enum, auto

from gridrace.errors import InputError
from gridrace.kinds import Hitori

BLANKS = ".-_*"
"""Besides these, 0 and -1 stand for an empty cell."""
DELIMITERS = "\t;,"
MAX_PACKED = 35
"""The digits and letters run out here, and with them the rows of one character a cell."""

SHADED_NUMBER = r"#{1,7}(\d{1,6}|\.)#"
SPACED_CELLS = r"(?<![^,;\t\"'])[1-9 ]{65,99}(?![^,;\t\"'#])"
"""A field that may be a one-line Sudoku with spaces for its empty cells."""
MAX_ROW_LENGTH = 32 * Hitori.max_side
_TO_SPACES = str.maketrans(dict.fromkeys(DELIMITERS + "|!<>\"'()[]", " "))
_NO_DIGITS = str.maketrans("", "", "0123456789 ")


class Role(Enum):
    EMPTY = auto()
    COMMENT = auto()
    RULE = auto()
    DASHES = auto()
    """A rule or a row of empty cells: only the rest of its grid can tell."""
    SIGNS = auto()
    """What stands between two rows of a drawn Futoshiki."""
    ROW = auto()
    TEXT = auto()


class Line:
    """`body` is `text` with spaces in place of all that merely stands between cells."""

    __slots__ = ("body", "columns", "count", "number", "numeric", "role", "text")

    def __init__(self, number: int, text: str) -> None:
        self.number = number
        self.text = text
        self.columns: list[int] | None = None
        """Where its cells start, if `body` does not show it."""
        self.body = "" if len(text) > MAX_ROW_LENGTH else _body(text)
        self.numeric = not self.body.translate(_NO_DIGITS)
        tokens = self.body.split()
        self.count = len(tokens)
        self.role = self._role(tokens)

    def cells(self, packed: bool = False) -> list[str]:
        """In a packed row each character is a cell."""
        tokens = self.body.split()
        return list("".join(tokens)) if packed else tokens

    def width(self, packed: bool = False) -> int:
        return len(self.cells(packed)) if packed else self.count

    def spans(self, packed: bool = False) -> list[tuple[int, int]]:
        return [cell.span() for cell in re.finditer(r"\S" if packed else r"\S+", self.body)]

    def error(self, cause: str, cell: int = 0, packed: bool = False) -> InputError:
        """The error at one of its cells, or at its end if it has too few."""
        starts = self.columns or [start for start, _ in self.spans(packed)]
        column = starts[cell] if cell < len(starts) else len(self.text.rstrip())
        return InputError(cause, line=self.number, column=column + 1)

    @property
    def is_packed(self) -> bool:
        """Whether, taken alone, it seems to have a character for each cell."""
        return self.count == 1 or (self.count > 1 and in_groups(self.cells()))

    @property
    def holds_puzzle(self) -> bool:
        """Whether it has a word too long for a row, or for a number in one."""
        if len(self.text) <= MAX_PACKED + 12 * (self.count - 1):
            return False
        return max(map(len, self.cells()), default=0) > MAX_PACKED

    @property
    def barred(self) -> bool:
        return "|" in self.text or "!" in self.text

    @property
    def has_signs(self) -> bool:
        return "<" in self.text or ">" in self.text

    @property
    def delimiter(self) -> str | None:
        return next((sign for sign in DELIMITERS if sign in self.text), None)

    def _role(self, tokens: list[str]) -> Role:
        text = self.text.strip()
        if text.lstrip('"').startswith(("#", "//", "@", "%", "```")):
            spreadsheet_error = re.match(r"#(N/A|[A-Z/0]+[!?])[,;\t]", text)
            return Role.ROW if spreadsheet_error else Role.COMMENT
        if len(self.text) > MAX_ROW_LENGTH:
            return Role.TEXT if text else Role.EMPTY
        if self.numeric and tokens:
            return Role.ROW
        signs = set(self.body) - {" "}
        if signs <= set("^vV") and (signs or self.barred or self.has_signs):
            return Role.SIGNS
        if not signs:
            return Role.TEXT if "[" in text else Role.EMPTY
        if len(signs) == 1 and signs < set("-_*") and not self.has_signs:
            return Role.DASHES
        if signs <= set("-=+~*.:") and (signs & set("=+~:") or "-----" in text):
            return Role.RULE
        return Role.ROW if _are_cells(tokens) else Role.TEXT


def is_cell(token: str) -> bool:
    if token.isdigit() or not token.strip(BLANKS):
        return True
    if len(token) == 1:
        return token.isascii() and (token.isalpha() or token == "?")
    return bool(re.fullmatch(r"[-+]?\d+([.]\d+)?([eE][-+]\d+)?", token))


def in_groups(tokens: list[str]) -> bool:
    """Whether these are the boxes of a packed row, as in `53. .7. ...`."""
    size = len(tokens[0])
    if not 2 <= len(tokens) <= 5 or size < 2 or abs(size - len(tokens)) > 1:
        return False
    if any(len(token) != size for token in tokens):
        return False
    return size > 2 or not all(map(is_cell, tokens))


def are_neighbours(cells: list[str]) -> bool:
    """Whether these could be the coordinates of two cells that share a side."""
    if len(cells) != 4 or not all(cell.isdecimal() and len(cell) < 9 for cell in cells):
        return False
    a, b, c, d = map(int, cells)
    return abs(a - c) + abs(b - d) == 1


def _body(text: str) -> str:
    if "#" in text or "//" in text:
        text = re.sub(r"\s(#|//)\s*[^\W\d]{2}.*", "", text)
        text = re.sub(SHADED_NUMBER, lambda shaded: shaded[0].replace("#", " "), text)
    if text.count("|") + text.count("!") > 2:
        text = _with_dots(text)
    return text.translate(_TO_SPACES)


def _with_dots(text: str) -> str:
    """Puts dots where a framed row shows its empty cells as mere spaces."""
    left, *parts, right = text.replace("!", "|").split("|")
    if left.strip() or right.strip() or "".join(parts).translate(_NO_DIGITS):
        return text
    size, count = len(parts[0]), len(parts)
    if any(len(part) != size for part in parts):
        return text
    for cells in count, count + 1, count - 1:
        pitch = len(str(cells * count)) + 1
        if cells > 1 and size == cells * pitch + 1 and not any(p[::pitch].strip() for p in parts):
            slots = [part[i : i + pitch] for part in parts for i in range(0, size, pitch)]
            dotted = [".".rjust(pitch) if slot == " " * pitch else slot for slot in slots]
            rows = ("".join(dotted[i : i + cells + 1]) for i in range(0, len(slots), cells + 1))
            return "|".join([left, *rows, right])
    if 0 < size <= 5 and all(len(part.split()) <= 1 for part in parts):
        dotted = [part if part.strip() else ".".center(size) for part in parts]
        return "|".join([left, *dotted, right])
    return text


def _are_cells(tokens: list[str]) -> bool:
    if len(tokens) == 1 or in_groups(tokens):
        return _is_packed("".join(tokens))
    return 2 * sum(map(is_cell, tokens)) > len(tokens)


def _is_packed(text: str) -> bool:
    """Tells a row such as `A.C4..0F` from a word."""
    plain = sum(sign.isdigit() or sign in BLANKS + "xX?" for sign in text)
    if 3 * plain >= 2 * len(text) and text.upper() != "X":
        return True
    if len(text) < 10 or not re.fullmatch(r"[0-9A-Za-z.*_-]+", text):
        return False
    symbols = [sign for sign in text if sign not in BLANKS + "0"]
    few_repeats = len(symbols) - len(set(symbols)) <= 1
    return 4 * (len(text) - len(symbols)) >= len(text) or (few_repeats and not text.istitle())
