"""CSV data sets: a header, then a puzzle a line in one of the columns."""

import csv
import re

from gridrace.errors import InputError
from gridrace.formats import oneline
from gridrace.formats.bulk import Column
from gridrace.formats.rows import Line
from gridrace.formats.symbols import is_blank

_NAMES = ("puzzle", "quiz", "quizze", "question", "problem", "sudoku", "grid", "board", "given")


def puzzle_column(header: Line, record: Line) -> Column | None:
    """The column of puzzles, if these lines are the header and first record of a data set."""
    delimiter = header.delimiter
    if delimiter is None or delimiter not in record.text:
        return None
    names = [re.sub(r"[^a-z]", "", name.lower()) for name in _fields(header, delimiter)]
    values = _fields(record, delimiter)
    if sum(map(bool, names)) < 2 or any(len(name) > 40 for name in names):
        return None
    long = [index for index, value in enumerate(values) if len(value) >= 16 or _is_id(value)]
    named = [i for name in _NAMES for i, own in enumerate(names) if own.removesuffix("s") == name]
    if places := [index for index in named if index in long] or (named if long else []):
        return Column(delimiter, places[0], named=True)
    places = [index for index in long if oneline.find(Line(record.number, values[index]))]
    unsolved = [index for index in places if any(map(is_blank, values[index]))] or places
    if len(unsolved) > 1:
        raise header.error("it is ambiguous which column holds the puzzles; name it `puzzle`")
    return Column(delimiter, unsolved[0], named=True) if unsolved else None


def puzzle_field(record: Line, column: Column) -> Line:
    """The record with spaces in place of the other fields, so that errors keep their column."""
    fields = _fields(record, column.delimiter)
    if column.place >= len(fields) or not fields[column.place]:
        raise InputError(
            f"there is no puzzle in field {column.place + 1}",
            line=record.number,
            column=len(record.text) + 1,
        )
    value = fields[column.place]
    before = sum(len(field) + 1 for field in fields[: column.place])
    return Line(record.number, " " * max(record.text.find(value, before), 0) + value)


def _fields(line: Line, delimiter: str) -> list[str]:
    try:
        fields = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"this is not CSV: {error}", line=line.number) from None
    return [field.strip() for field in fields]


def _is_id(value: str) -> bool:
    return bool(re.match(r"\d+(x\d+)?:\w", value))
