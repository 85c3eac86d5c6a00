from collections.abc import Iterator
from typing import Any

import click

from gridrace.commands.asking import ask_in_turn, shared_options, take_settings
from gridrace.commands.printer import Picture, Printer, label_of
from gridrace.commands.statistics import print_statistics
from gridrace.errors import ExitStatus
from gridrace.formats.entries import Entry
from gridrace.kinds import Puzzle
from gridrace.solving.candidates import CandidatesResult, find_candidates


@click.command()
@shared_options
def candidates(**given: Any) -> ExitStatus:
    """Show the values that each cell takes in some solution.

    They are drawn as pencil marks. Out of time, those found so far are shown, and the verdict
    says so.

    \b
    Examples:
      gridrace candidates draft.json
      gridrace candidates --kind futoshiki --json draft.txt
    """
    settings = take_settings(given)

    def report(printer: Printer, entry: Entry, puzzle: Puzzle) -> None:
        result = find_candidates(puzzle, settings)
        printer.note(result.status)
        if printer.as_json:
            printer.record(entry, _fields(result))
        else:
            printer.page(entry, _page(result))
        if printer.stats:
            printer.stream.flush()
            print_statistics(f"{label_of(entry)}: answered by {result.engine}", result.statistics)

    return ask_in_turn(report, **given)


def _fields(result: CandidatesResult) -> dict[str, Any]:
    names = "status", "candidates", "undecided", "engine", "seconds", "statistics"
    return {name: getattr(result, name) for name in names}


def _page(result: CandidatesResult) -> Iterator[str | Picture]:
    if result.status == "unsolvable":
        yield "unsolvable"
        yield "gridrace check names the clues that conflict"
        return
    if result.undecided is not None:
        left = sum(len(values) for row in result.undecided for values in row)
        yield f"unknown; out of time with {left:,} values undecided and not shown"
    else:
        cells = sum(len(values) > 1 for row in result.candidates for values in row)
        yield f"{cells:,} cells have more than one candidate" if cells else "unique"
    yield Picture(result.puzzle, None, candidates=result.candidates)
