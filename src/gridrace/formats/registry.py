"""The table of formats. A format's module is imported only once its text turns up."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from gridrace.errors import InputError
from gridrace.kinds import Puzzle

if TYPE_CHECKING:
    from gridrace.formats.hints import Hints
    from gridrace.formats.lines import Lines

Found = Iterable[Puzzle | InputError]
"""The puzzles that a reader took. An error stands in the place of one that is faulty."""


def attempt(decode: Callable[..., Puzzle], *arguments: object) -> Puzzle | InputError:
    """The puzzle, or the error that stands in its place, so that reading can go on."""
    try:
        return decode(*arguments)
    except InputError as error:
        return error


class Format(NamedTuple):
    """`reader` and `writer` name functions in this package, as `module.function`."""

    name: str
    cue: Callable[[str], object] | None = None
    """A cheap glance at a line: whether the reader should be asked about it."""
    reader: str | None = None
    """`(lines, hints) -> Found | None`. It returns None, with no line taken, for other text."""
    writer: str | None = None
    """`(puzzle) -> str`, with no line end. It raises OptionError for what it cannot hold."""
    stand_in: str | None = None
    """In a format with a line for each puzzle, the line for one that is left out."""
    plain_only: bool = True
    """The writer knows the usual rules alone, so a puzzle with more is refused for it."""

    def read(self, lines: "Lines", hints: "Hints") -> Found | None:
        assert self.reader
        found: Found | None = _function(self.reader)(lines, hints)  # type: ignore[assignment]
        return found

    def write(self, puzzle: Puzzle) -> str:
        assert self.writer
        return str(_function(self.writer)(puzzle))


def _function(path: str) -> Callable[..., object]:
    module, name = path.rsplit(".", 1)
    function: Callable[..., object] = getattr(import_module(f"gridrace.formats.{module}"), name)
    return function


LEFT_OUT = "# left out"

# Readers are asked in this order. A format with no reader is read by another, or by its layout.
FORMATS = (
    Format(
        "json",
        lambda text: text.lstrip()[:1] in ("{", "["),
        "json_form.read",
        "json_form.write",
        '{"status": "error"}',
        plain_only=False,
    ),
    Format("grid", writer="plain.grid"),
    Format("drawn", writer="plain.drawn"),
    Format("puzzlink", lambda text: "?" in text, "puzzlink.read", "puzzlink.write", LEFT_OUT),
    Format(
        "tatham", lambda text: ":" in text or "#" in text, "tatham.read", "tatham.write", LEFT_OUT
    ),
    Format("line", writer="plain.line", stand_in=LEFT_OUT),
    Format("csv", writer="plain.csv_field", stand_in=""),
    Format("sdk", writer="plain.sdk"),
    Format("sdm", writer="plain.sdm", stand_in=LEFT_OUT),
    Format("ss", writer="plain.ss"),
    Format("qqwing", writer="plain.qqwing"),
    Format("coordinates", writer="plain.coordinates"),
    Format("singles", writer="plain.singles"),
)
WRITERS = {format.name: format for format in FORMATS if format.writer}


def recognised(lines: "Lines", hints: "Hints") -> Found | None:
    """What the first format that knows the text ahead makes of it."""
    line = lines.peek()
    for format in FORMATS if line else ():
        assert line
        if format.cue and format.cue(line.text):
            found = format.read(lines, hints)
            if found is not None:
                return found
    return None
