"""Goes through one input and hands each stretch of it to the format that it is in.

A format's module is imported only once its text turns up, since most runs read one small grid.
"""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from gridrace.errors import InputError
from gridrace.formats import titles
from gridrace.formats.entries import Entry, SudokuBlock
from gridrace.formats.frames import join_panels
from gridrace.formats.grid import take_puzzle
from gridrace.formats.hints import Hints, with_note
from gridrace.formats.layout import Layout, stated_shape
from gridrace.formats.lines import Lines
from gridrace.formats.registry import recognised
from gridrace.formats.rows import DELIMITERS, MAX_ROW_LENGTH, SPACED_CELLS, Line, Role
from gridrace.formats.symbols import quoted
from gridrace.kinds import Puzzle, Sudoku

if TYPE_CHECKING:
    from gridrace.formats.bulk import Column, Scanner

Decoder = Callable[[], Puzzle]


def _raised(puzzle: Puzzle | InputError) -> Puzzle:
    if isinstance(puzzle, InputError):
        raise puzzle
    return puzzle


def prepare_puzzle(lines: Lines, kind: str | None, last_title: str) -> None:
    """Rewrites the lines ahead where their meaning rests on more than one of them."""
    join_panels(lines)
    _remove_labels(lines, kind, None)
    if _text_comes_early(lines):
        from gridrace.formats.interruptions import refuse_interrupted

        refuse_interrupted(lines, last_title)
    _mark_empty_cells(lines)


def prepare_answer(lines: Lines, puzzle: Puzzle) -> None:
    join_panels(lines)
    _remove_labels(lines, puzzle.kind, puzzle.shape)
    _mark_empty_cells(lines)


def _remove_labels(lines: Lines, kind: str | None, shape: tuple[int, int] | None) -> None:
    if (start := titles.labels_ahead(lines)) is not None:
        from gridrace.formats.labels import remove_labels

        remove_labels(lines, start, kind, shape)


def _mark_empty_cells(lines: Lines) -> None:
    line = lines.peek()
    if line is None or line.role not in (Role.ROW, Role.EMPTY, Role.DASHES):
        return
    start = 0
    if stated_shape(line) and sum(map(line.text.count, DELIMITERS)) < 2:
        start = 2 if (below := lines.peek(1)) and not below.text else 1
    if (first := lines.peek(start)) and first.delimiter:
        from gridrace.formats.sheet import mark_empty_cells

        mark_empty_cells(lines, start, first.delimiter)


def _text_comes_early(lines: Lines) -> bool:
    """Whether text follows before the rows ahead could make a square."""
    side = rows = 0
    for distance in range(3 * Sudoku.max_side):
        line = lines.peek(distance)
        if line is None or line.role is Role.COMMENT or line.holds_puzzle or line.columns:
            break
        if line.role is Role.TEXT or not (line.text or rows):
            return line.role is Role.TEXT and rows > 0
        if line.role is Role.ROW and not side:
            fields = line.text.count(line.delimiter) + 1 if line.delimiter else 0
            shape = stated_shape(line) if fields < 3 and line.width(packed=True) <= 4 else None
            side = shape[0] + 1 if shape else fields or line.width(line.is_packed)
        rows += line.role is Role.ROW or (line.role is Role.DASHES and line.count == side)
        if 0 < side <= rows:
            break
    return False


class Reader:
    def __init__(self, source: str, lines: Lines, asked: Hints) -> None:
        self._source = source
        self._lines = lines
        self._asked = asked
        self._noted = Hints()
        self._variant: str | None = None
        self._position = 1
        self._listing = False
        """The line before was a whole puzzle, so this one should be too."""
        self._length = 0
        """The cells of the last one-line Sudoku, while their list goes on."""
        self._column: Column | None = None
        self._header: str | None = None
        self._title = ""
        """The last one without its digits, since in a list each puzzle may have one like it."""
        self._scanner: Scanner | None = None

    def __iter__(self) -> Iterator[Entry | SudokuBlock]:
        while True:
            if block := self._block():
                yield block
            elif line := self._lines.peek():
                yield from self._entries(line)
            else:
                break
        if self._lines.failure:
            yield self._entry(self._lines.failure)
        elif self._position == 1:
            yield self._entry(InputError("there is no puzzle in it", line=1, column=1))

    @property
    def _hints(self) -> Hints:
        kind, box, _ = self._asked
        noted = self._noted
        return Hints(kind or noted.kind, box or noted.box, noted.mentioned)

    def _block(self) -> SudokuBlock | None:
        data, start = self._lines.unread()
        if data.find(b"\n", start, start + 81) >= 0 and not self._column:
            return None
        kind, box, _ = self._hints
        if (
            not data
            or self._variant
            or kind not in (None, Sudoku.kind)
            or box not in (None, (3, 3))
        ):
            return None
        from gridrace.formats.bulk import Column, Scanner

        self._scanner = self._scanner or Scanner(self._lines)
        grids = self._scanner.take(self._column)
        if not len(grids):
            return None
        block = SudokuBlock(self._source, self._position, grids)
        self._position += len(grids)
        self._noted = Hints(mentioned=self._noted.mentioned)
        self._listing, self._length, self._column = True, 81, self._column or Column()
        return block

    def _entries(self, line: Line) -> Iterator[Entry]:
        try:
            decoders = self._take(line)
        except InputError as error:
            yield self._entry(error, line)
            return
        for decode in decoders:
            try:
                yield self._entry(self._as_asked(decode()))
            except InputError as error:
                yield self._entry(error, line)

    def _entry(self, puzzle: Puzzle | InputError, line: Line | None = None) -> Entry:
        if isinstance(puzzle, InputError):
            place = (line.number, 1) if line and not puzzle.line else (puzzle.line, puzzle.column)
            puzzle = InputError(puzzle.cause, self._source, *place)
        self._position += 1
        self._noted = Hints(mentioned=self._noted.mentioned)
        one_line = bool(self._length) and isinstance(puzzle, Sudoku | InputError)
        return Entry(self._source, self._position - 1, puzzle, one_line)

    def _as_asked(self, puzzle: Puzzle) -> Puzzle:
        kind, box, _ = self._asked
        if kind not in (None, puzzle.kind):
            raise InputError(f"this is a {puzzle.kind}, but --kind says {kind}")
        if isinstance(puzzle, Sudoku) and self._variant and not kind:
            raise InputError(f"the title says {self._variant} Sudoku, which is not supported")
        if isinstance(puzzle, Sudoku) and box not in (None, puzzle.box):
            raise InputError("this Sudoku has {}x{} boxes, but --box differs".format(*puzzle.box))
        return puzzle

    def _take(self, line: Line) -> list[Decoder]:
        """Takes at least one line, and returns a decoder for each puzzle in what it took."""
        if line.role is Role.COMMENT:
            return self._note(line)
        if self._header is not None:
            return self._take_record(line)
        if (found := recognised(self._lines, self._hints)) is not None:
            self._listing, self._length, self._column = True, 0, None
            return [partial(_raised, puzzle) for puzzle in found]
        if decoder := self._one_line(line):
            self._lines.take()
            self._listing = True
            return [decoder]
        prepare_puzzle(self._lines, self._hints.kind, self._title)
        line = self._lines.peek() or line
        if line.role is Role.EMPTY:
            self._lines.take()
            self._listing = False
            return []
        may_be_title = line.role is Role.ROW and not self._listing
        if line.role is Role.TEXT or (may_be_title and titles.is_title(line, self._lines)):
            return self._take_text(line)
        return self._take_grid(line)

    def _link(self, line: Line) -> Decoder | None:
        decoder: Decoder | None = None
        if "?" in line.text and "/" in line.text:
            from gridrace.formats import puzzlink

            decoder = (url := puzzlink.find(line)) and partial(puzzlink.decode, url, line)
        if not decoder and line.role is not Role.RULE and (":" in line.text or "#" in line.text):
            from gridrace.formats import tatham

            decoder = (game := tatham.find(line)) and partial(tatham.decode, game, line)
        if decoder:
            self._length = 0
        return decoder

    def _one_line(self, line: Line) -> Decoder | None:
        if len(line.text) < 16 or line.role in (Role.RULE, Role.EMPTY, Role.SIGNS):
            return None
        short_words = max(map(len, line.cells()), default=0) < 9
        if short_words and line.count != 81 and not re.search(SPACED_CELLS, line.text[:400]):
            return None
        from gridrace.formats import oneline

        if line.role is Role.DASHES and not self._length:
            below = self._lines.peek(1)
            if len(line.text) != 81 or (below and not oneline.find(below)):
                return None
        found = oneline.find(line)
        if not found:
            found = oneline.first_word(line)
            if len(found.cells) != 16 or Line(0, "".join(found.cells)).role is not Role.ROW:
                return None
            if self._length != 16 and not oneline.starts_4x4_list(self._lines, self._hints):
                return None
        self._length = len(found.cells)
        if self._length == 81:
            self._learn_column(line.text[: found.starts[0]])
        return partial(oneline.decode, found, line, self._hints)

    def _learn_column(self, before: str) -> None:
        from gridrace.formats.bulk import Column

        delimiter = next((sign for sign in DELIMITERS + "|:" if sign in before), " ")
        self._column = Column(delimiter, before.count(delimiter))

    def _take_record(self, line: Line) -> list[Decoder]:
        from gridrace.formats import dataset, oneline

        self._lines.take()
        if line.role is Role.EMPTY or line.text == self._header or titles.is_remark(line):
            return []
        assert self._column
        field = dataset.puzzle_field(line, self._column)
        if decoder := self._link(field):
            return [decoder]
        found = oneline.find(field) or oneline.first_word(field)
        # The field has lost the spaces at its ends, which may be cells.
        spaced = " " in field.text.strip() and oneline.with_spaces(line)
        if spaced and len(field.text) - 1 in spaced.starts:
            found, field = spaced, line
        self._length = len(found.cells) or 81
        return [partial(oneline.decode, found, field, self._hints)]

    def _take_text(self, line: Line) -> list[Decoder]:
        if len(line.text) > MAX_ROW_LENGTH:
            self._lines.take()
            raise InputError(f"the line is longer than a row's limit of {MAX_ROW_LENGTH}")
        if titles.skip_saved_progress(self._lines):
            return []
        self._note(line)
        if self._position > 1 and titles.is_remark(line):
            return []
        title = re.sub(r"\d", "", line.text)
        if self._listing and title != self._title and not self._grid_follows():
            raise line.error(f"{quoted(line.text.strip())} is not a puzzle")
        self._title = title
        if line.delimiter:
            self._look_for_dataset(line)
        return []

    def _look_for_dataset(self, header: Line) -> None:
        from gridrace.formats import dataset

        ahead = filter(None, map(self._lines.peek, range(4)))
        for record in (line for line in ahead if line.role not in (Role.EMPTY, Role.COMMENT)):
            if column := dataset.puzzle_column(header, record):
                self._column, self._header = column, header.text
            if column or record.role is Role.TEXT:
                return

    def _note(self, line: Line) -> list[Decoder]:
        self._lines.take()
        self._noted = with_note(self._noted, line.text[:200])
        if "sudoku" in line.text.lower():
            self._variant = titles.declared_variant(line.text[:200])
        return []

    def _grid_follows(self) -> bool:
        rows = Layout(self._lines, None).rows(0, 3)
        return len(rows) == 3 and rows[-1].line.count > 1

    def _take_grid(self, line: Line) -> list[Decoder]:
        in_list = self._length and line.role is Role.ROW and (self._listing or line.count == 1)
        if in_list and not self._ends_list():
            from gridrace.formats import oneline

            self._lines.take()
            return [partial(oneline.decode, oneline.first_word(line), line, self._hints)]
        if line.role is not Role.ROW and not Layout(self._lines, None).is_grid:
            self._lines.take()
            while (below := self._lines.peek()) and below.text == line.text:
                self._lines.take()
            return []
        self._listing, self._length, self._column = False, 0, None
        puzzle = take_puzzle(self._lines, self._hints)
        # What is cut off by a failure to read may look whole.
        return [] if self._lines.failure and not self._lines.peek() else [lambda: puzzle]

    def _ends_list(self) -> bool:
        """Whether a short line in a list of Sudokus starts a grid, or is one of them cut short."""
        layout = Layout(self._lines, None)
        if layout.packed:
            return not self._listing and layout.height() == layout.width
        rows = layout.rows(0, 3)
        alike = all(row.line.count == layout.width for row in rows)
        return alike and len(rows) == (min(layout.shape[0], 3) if layout.shape else 3)
