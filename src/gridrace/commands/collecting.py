"""Inputs read whole, for the commands that show all their puzzles together."""

from collections.abc import Iterable
from typing import NamedTuple

import click

from gridrace.commands.output import printable, warn
from gridrace.errors import ExitStatus, InputError
from gridrace.formats.entries import Entry, SudokuBlock, one_by_one
from gridrace.kinds import Puzzle


class Collection(NamedTuple):
    entries: list[Entry]
    puzzles: list[Puzzle]
    names: list[str]
    """The source of each, with its place there if it has company."""
    status: ExitStatus


def collect(items: Iterable[Entry | SudokuBlock], enough: int | None = None) -> Collection:
    """Reports what cannot be read and leaves it out. Ends the command if nothing is left."""
    entries, puzzles, status = [], [], ExitStatus.YES
    for entry in one_by_one(items):
        if isinstance(entry.puzzle, InputError):
            warn(str(entry.puzzle))
            status = ExitStatus.BAD_INPUT
            continue
        entries.append(entry)
        puzzles.append(entry.puzzle)
        if len(puzzles) == enough:
            break
    if not puzzles:
        raise click.exceptions.Exit(ExitStatus.BAD_INPUT)
    lists = {entry.source for entry in entries if entry.position > 1}
    names = [printable(e.source) + f" #{e.position}" * (e.source in lists) for e in entries]
    return Collection(entries, puzzles, names, status)
