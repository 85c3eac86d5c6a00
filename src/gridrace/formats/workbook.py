"""Workbooks (.xlsx), handed on as the text that a spreadsheet would copy: fields between tabs."""

import warnings
from collections.abc import Iterable, Iterator
from io import BytesIO
from zipfile import ZipFile

from gridrace.errors import InputError
from gridrace.formats.symbols import largest_of

MAX_BYTES = 16 << 20
"""The limit for the file, for its parts once unpacked, and for the text that is made of them."""


def as_text(chunks: Iterator[bytes]) -> bytes:
    packed = BytesIO()
    for chunk in chunks:
        _require_small(packed.write(chunk) and packed.tell())
    try:
        with ZipFile(packed) as archive:
            _require_small(sum(part.file_size for part in archive.infolist()))
            is_workbook = "xl/workbook.xml" in archive.namelist()
        if is_workbook:
            return _sheets(packed).encode()
    except InputError:
        raise
    except Exception as error:  # The library lets those of zip, XML and its own parsers through.
        raise InputError(
            f"this zip archive or workbook is damaged ({type(error).__name__})"
        ) from None
    raise InputError("this is a zip archive, and no .xlsx workbook; unpack it, or save it as CSV")


def _sheets(packed: BytesIO) -> str:
    from openpyxl import load_workbook

    lines, size = [], 0
    with warnings.catch_warnings(action="ignore"):
        for sheet in load_workbook(packed, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # Some programs state wrong ones, which would cut rows off.
            rows = []
            for row in sheet.iter_rows(min_row=1, min_col=1, values_only=True):
                rows.append(_fields(row))
                size += sum(map(len, rows[-1])) + len(row) + 1
                _require_small(size)
            side = _side(rows)
            width = max([side, *map(len, rows)])
            _require_small(width * len(rows))
            rows += [[]] * (side - len(rows))
            lines += ["\t".join(row + [""] * (width - len(row))) for row in rows]
            lines += ["", "# the end of a sheet"]
    return "\n".join(lines)


def _side(rows: list[list[str]]) -> int:
    """A workbook omits empty last rows and columns, so the clues tell how far the grid goes."""
    cells = {cell for row in rows for cell in row}
    return largest_of(set(filter(str.isdecimal, cells)), len(rows) + 2) if "" in cells else 0


def _fields(row: Iterable[object]) -> list[str]:
    return ["" if value is None else " ".join(str(value).split()) for value in row]


def _require_small(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"the workbook is larger than the limit of {MAX_BYTES >> 20} MiB")
