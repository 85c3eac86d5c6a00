"""Our own JSON form: an object for each puzzle, one after another or in an array."""

import json
import re
from itertools import accumulate, chain
from typing import Any

from gridrace.errors import InputError
from gridrace.formats.decoding import MAX_JSON_BYTES
from gridrace.formats.detection import build
from gridrace.formats.hints import Box, Hints
from gridrace.formats.lines import Lines
from gridrace.formats.registry import Found, attempt
from gridrace.formats.rows import Line
from gridrace.formats.symbols import is_blank, quoted
from gridrace.kinds import KINDS, Futoshiki, Grid, Puzzle, Sudoku
from gridrace.kinds.puzzle import as_grid

VERSION = 1
MAX_DEPTH = 32

_STRING = r'"(?:[^"\\]|\\.)*+"?'


def read(lines: Lines, hints: Hints) -> Found | None:
    line = lines.peek()
    if not (line and starts_json(line)):
        return None
    return (attempt(decode, value, hints) for value in take_values(lines))


def starts_json(line: Line) -> bool:
    text = line.text[:4096].strip()
    return text.startswith("{") or (
        text.startswith("[") and bool(re.match(r"\[\s*($|[{\]]|\[(\[|\s*$|.*,|\S*\]))", text))
    )


def take_values(lines: Lines) -> list[object]:
    """The objects or bare grids of the next JSON document."""
    document = _take_document(lines)
    first = document[0].number
    try:
        value = json.loads("\n".join(line.text for line in document))
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON: {error.msg.removesuffix(' at').lower()}"
        raise InputError(cause, line=first + error.lineno - 1, column=error.colno) from None
    except ValueError:
        raise InputError("a number in the JSON has too many digits", line=first) from None
    if isinstance(value, list) and value and not _is_row(value[0]):
        return value
    return [value]


def decode(value: object, hints: Hints) -> Puzzle:
    fields = value if isinstance(value, dict) else {"grid": value}
    if fields.get("version", VERSION) != VERSION:
        version = quoted(str(fields["version"]))
        raise InputError(f"this gridrace reads version {VERSION} of the JSON form, not {version}")
    if fields.get("grid") is None:
        raise InputError('the JSON object has no "grid"')
    grid = table(fields["grid"], "grid")
    inequalities, box = fields.get("inequalities"), _box(fields.get("box"))
    stated = Futoshiki.kind if inequalities else Sudoku.kind if box else None
    kind = str(fields.get("kind") or stated or "").strip().lower() or hints.kind
    if kind and kind not in KINDS:
        raise InputError(f"the kind {quoted(kind)} is not supported, only {', '.join(KINDS)}")
    if stated and (kind != stated or (inequalities and box)):
        raise InputError(f"a {kind} has no {'box' if box and kind != 'sudoku' else 'inequalities'}")

    def blame(cause: str, cell: int) -> InputError:
        row, column = divmod(cell, grid.shape[1])
        return InputError(f'{cause} (r{row + 1}c{column + 1} of "grid")')

    minus_one = bool((grid == -1).any())
    hints = hints._replace(kind=kind, box=box or hints.box)
    puzzle = build(grid * (grid != -1), hints, blame, minus_one)
    return Futoshiki(puzzle.grid, table(inequalities, "inequalities")) if inequalities else puzzle


def table(rows: object, name: str) -> Grid:
    """Rows of whole numbers, which may be in quotes, with 0 for null."""
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise InputError(f'"{name}" must be a list of rows')
    types = set(map(type, chain.from_iterable(rows)))
    if str in types:
        rows = [[_number(cell) for cell in row] for row in rows]
        types = set(map(type, chain.from_iterable(rows)))
    if not types <= {int, float, type(None)}:
        raise InputError(f'"{name}" must hold whole numbers')
    if type(None) in types:
        rows = [[cell or 0 for cell in row] for row in rows]
    return as_grid(rows, f'"{name}"')


def write(puzzle: Puzzle) -> str:
    fields: dict[str, object] = {"version": VERSION, "kind": puzzle.kind}
    if isinstance(puzzle, Sudoku):
        fields["box"] = puzzle.box
    fields["grid"] = puzzle.grid.tolist()
    if isinstance(puzzle, Futoshiki):
        fields["inequalities"] = puzzle.inequalities.tolist()
    return json.dumps(fields)


def _take_document(lines: Lines) -> list[Line]:
    """Takes lines until the brackets close. In JSON Lines, a broken one ends at the next."""
    document: list[Line] = []
    depth = deepest = size = 0
    while (line := lines.peek()) and size <= MAX_JSON_BYTES:
        if document and document[0].text.startswith('{"') and line.text.startswith('{"'):
            break
        document += lines.take()
        size += len(line.text) + 1
        brackets = re.sub(r"[^][{}]+", "", re.sub(_STRING, "", line.text))
        for level in accumulate((1 if sign in "[{" else -1 for sign in brackets), initial=depth):
            depth, deepest = level, max(deepest, level)
            if deepest > MAX_DEPTH:
                raise line.error(f"the JSON is nested deeper than the limit of {MAX_DEPTH}")
        if depth <= 0:
            break
    if size > MAX_JSON_BYTES:
        raise document[0].error(f"the JSON is longer than the limit of {MAX_JSON_BYTES >> 20} MiB")
    return document


def _is_row(value: object) -> bool:
    if isinstance(value, list):
        return not any(isinstance(cell, list) for cell in value)
    return not isinstance(value, dict)


def _number(cell: Any) -> Any:
    """Programs that keep a board as characters write "5" for a clue and "." for none."""
    if not isinstance(cell, str):
        return cell
    if is_blank(cell.strip()):
        return 0
    return int(cell) if re.fullmatch("[0-9]{1,9}", cell) else cell


def _box(value: object) -> Box | None:
    match value:
        case None:
            return None
        case [int() | float() as height, int() | float() as width] if height % 1 == width % 1 == 0:
            return int(height), int(width)
    raise InputError('"box" must be [height, width]')
