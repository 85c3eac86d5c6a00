from itertools import islice
from pathlib import Path

import click

from gridrace import formats
from gridrace.commands import options
from gridrace.commands.output import destination
from gridrace.commands.printer import Picture, Printer
from gridrace.errors import ExitStatus, InputError, OptionError
from gridrace.formats.entries import BrokenDrawingError, Entry, one_by_one
from gridrace.solving import questions


@click.command()
@click.argument("puzzle", type=options.INPUT)
@click.argument("answer", type=options.INPUT)
@options.reading
@options.as_json
@options.output
def verify(
    puzzle: str,
    answer: str,
    kind: str | None,
    box: tuple[int, int] | None,
    as_json: bool,
    output: Path | None,
) -> ExitStatus:
    """Name each rule that an answer breaks, or say that it is valid.

    ANSWER is the output of `gridrace solve`, a plain grid, or for Hitori a grid of X (shaded) and
    O (unshaded).

    \b
    Examples:
      gridrace verify puzzle.txt my-answer.txt
      gridrace solve puzzle.txt | gridrace verify puzzle.txt -
    """
    if puzzle == answer == "-":
        raise OptionError("only one of PUZZLE and ANSWER can come from standard input")
    with destination(output, [puzzle, answer]) as stream:
        printer = Printer(stream, as_json)
        entry, *others = islice(one_by_one(formats.read([puzzle], kind, box)), 2)
        try:
            if others:
                raise InputError("verify takes one puzzle, and this holds several", entry.source)
            return _verify(entry, answer, printer)
        except InputError as error:
            printer.error(entry, error)
            return error.exit_status


def _verify(entry: Entry, answer: str, printer: Printer) -> ExitStatus:
    if isinstance(entry.puzzle, InputError):
        raise entry.puzzle
    try:
        grid = formats.read_answer(answer, entry.puzzle)
        violations = questions.verify(entry.puzzle, grid).violations
    except BrokenDrawingError as error:
        grid, violations = None, (error.violation,)
    if printer.as_json:
        broken = [violation._asdict() for violation in violations]
        printer.record(entry, {"status": "invalid" if broken else "valid", "violations": broken})
    elif violations:
        marked = [cell for violation in violations for cell in violation.cells]
        printer.page(entry, ["invalid", *map(str, violations), Picture(entry.puzzle, grid, marked)])
    else:
        printer.page(entry, ["valid"])
    return ExitStatus.NO if violations else ExitStatus.YES
