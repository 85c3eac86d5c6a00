from pathlib import Path
from typing import Any

import click

from gridrace import formats, reasoning
from gridrace.commands import options
from gridrace.commands.output import destination, gravest
from gridrace.commands.printer import Picture, Printer, rows_of
from gridrace.errors import ExitStatus, GridraceError, InputError
from gridrace.formats.entries import one_by_one
from gridrace.reasoning import Explanation, Step
from gridrace.settings import Settings


@click.command()
@options.inputs
@click.option("--next", "hint", is_flag=True, help="Give only the next step, as a hint.")
@options.reading
@options.timeout
@options.as_json
@options.output
def explain(
    inputs: tuple[str, ...],
    hint: bool,
    kind: str | None,
    box: tuple[int, int] | None,
    timeout: float | None,
    as_json: bool,
    output: Path | None,
) -> ExitStatus:
    """Solve each puzzle as a person would, step by step, and grade it.

    The easiest technique that applies comes first. When the techniques run out, a step by
    contradiction says what would break. r3c5 is the cell in row 3, column 5.

    \b
    Examples:
      gridrace explain puzzle.txt
      gridrace explain --next half-done.txt
    """
    Settings.of({"timeout": timeout})
    with destination(output, inputs) as stream:
        printer = Printer(stream, as_json)
        for entry in one_by_one(formats.read(inputs, kind, box)):
            try:
                if isinstance(entry.puzzle, InputError):
                    raise entry.puzzle
                walk = reasoning.explain(entry.puzzle, limit=1 if hint else None, timeout=timeout)
            except GridraceError as error:
                printer.error(entry, error)
                continue
            printer.note(walk.status)
            if as_json:
                printer.record(entry, _fields(walk))
            else:
                printer.page(entry, _heading(walk))
                stream.write(f"{walk}\n")
            stream.flush()
    return gravest(printer.statuses)


def _heading(walk: Explanation) -> list[str | Picture]:
    if walk.status == "limit":
        changing = [cell for effect in walk.steps[-1].effects for cell in effect.cells]
        return ["a hint", Picture(walk.puzzle, None, changing)]
    return ["step by step", Picture(walk.puzzle, None)]


def _fields(walk: Explanation) -> dict[str, Any]:
    return {
        "status": walk.status,
        "difficulty": walk.difficulty,
        "conclusion": walk.conclusion,
        "solution": rows_of(walk.solution),
        "steps": list(map(_step_fields, walk.steps)),
    }


def _step_fields(step: Step) -> dict[str, Any]:
    return step._asdict() | {"effects": [effect._asdict() for effect in step.effects]}
