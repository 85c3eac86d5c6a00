"""`gridrace convert`: the same puzzles in another format."""

from pathlib import Path

import click

from gridrace import formats
from gridrace.commands import options
from gridrace.commands.output import destination, ending_among, warn
from gridrace.commands.progress import ProgressBar
from gridrace.errors import ExitStatus, InputError, OptionError
from gridrace.formats.entries import Entry, SudokuBlock


@click.command()
@options.inputs
@options.to(formats.WRITERS, "the ending of the output file")
@options.reading
@options.as_json
@options.output
def convert(
    inputs: tuple[str, ...],
    format: str | None,
    kind: str | None,
    box: tuple[int, int] | None,
    as_json: bool,
    output: Path | None,
) -> ExitStatus:
    """Write puzzles in another format.

    A puzzle that cannot be read, or that the format cannot hold, is reported and left out. An
    output file whose name ends in .gz is compressed.
    """
    format = options.chosen_format(format, as_json) or ending_among(formats.WRITERS, output)
    if format is None:
        raise OptionError(f"--to must name the format: one of {', '.join(formats.WRITERS)}")
    replaces = output is not None and output.is_file()
    left_out = 0
    with destination(output, inputs) as stream, ProgressBar("Converting", stream) as progress:
        writer = formats.Writer(format, stream)
        for item in formats.read(inputs, kind, box):
            left_out += not _write(item, writer)
            progress.advance(len(item.grids) if isinstance(item, SudokuBlock) else 1)
            stream.flush()
        if left_out and replaces:
            raise InputError(f"{output} is kept as it was, since not every puzzle was converted")
    return ExitStatus.BAD_INPUT if left_out else ExitStatus.YES


def _write(item: Entry | SudokuBlock, writer: formats.Writer) -> bool:
    content = item if isinstance(item, SudokuBlock) else item.puzzle
    if isinstance(content, InputError):
        warn(str(content))
    else:
        try:
            writer.add(content)
            return True
        except OptionError as refusal:
            warn(f"{item.source}: puzzle {item.position} {refusal}")
    writer.leave_out()
    return False
