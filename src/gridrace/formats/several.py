"""Several addresses or game IDs on one line."""

import re

from gridrace.errors import InputError
from gridrace.formats.entries import Found, Item
from gridrace.formats.hints import Hints
from gridrace.formats.lines import Line, Lines
from gridrace.formats.registry import recognised

_START = (
    r"(?<![^\s,;\"'(<])(?:https?://|(?:\w+:)?\d\d?(?:x\d\d?)?[a-z]{0,4}\d?:(?!\d\d\b(?![,/]))\w)"
)


def read(lines: Lines, hints: Hints) -> Found | None:
    line = lines.peek()
    assert line
    starts = [found.start() for found in re.finditer(_START, line.text)]
    if not 1 < len(starts) < 1000 or "=" in line.text[: starts[0]]:
        return None
    parts: list[list[Item]] = []
    for start, end in zip(starts, [*starts[1:], len(line.text)], strict=True):
        own = Line(line.number, line.text[start:end].split()[0].rstrip(";\"')>"))
        try:
            found = recognised(Lines.of([own]), hints)
        except InputError as error:
            found = [InputError(error.cause, line=line.number, column=start + 1)]
        if found is not None:
            parts.append(list(found))
    # The others may be where a puzzle comes from.
    if len(parts) < 2:
        return None
    lines.take()
    return [item for part in parts for item in part]
