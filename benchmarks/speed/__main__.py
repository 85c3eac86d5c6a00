"""The rows with their targets, and the command that runs them."""

import compileall
import sys
import tempfile
from functools import partial
from pathlib import Path

import click

import gridrace
from benchmarks.harness import CORPUS, BenchmarkError, machine
from benchmarks.speed import calls, programs, resources
from benchmarks.speed.calls import Match
from benchmarks.speed.programs import Job, against_programs
from benchmarks.speed.table import Bench, Line, table
from gridrace.errors import GridraceError


def _calls(*matches: Match):
    return partial(calls.compare, list(matches))


ROWS = {
    "hardest": partial(against_programs, Job("hardest-11plus"), 1.5),
    "17-clue": partial(against_programs, Job("17-clue", copies=20), 2),
    "check-hardest": partial(against_programs, Job("hardest-11plus", verb="check"), 1.2),
    "check-17-clue": partial(against_programs, Job("17-clue", copies=20, verb="check"), 1.2),
    "avx2": partial(programs.avx2_path, Job("hardest-11plus")),
    "qqwing": partial(programs.against_qqwing, Job("top1465")),
    "one-9x9": _calls(
        Match("sudoku/9x9/17-clue.txt", "CaDiCaL", 20, every=250),
        Match("sudoku/9x9/top1465.txt", "CaDiCaL", 20, every=10),
    ),
    "16x16": _calls(Match("sudoku/janko.txt", "CaDiCaL", 10)),
    "25x25": _calls(Match("sudoku/lloyd-25x25", "CaDiCaL", 2)),
    "futoshiki": _calls(
        Match("futoshiki/ozerk", "CaDiCaL", 10), Match("futoshiki/drawn", "CaDiCaL", 10)
    ),
    "hitori": _calls(Match("hitori/trento", "clingo", 15), Match("hitori/janko.txt", "clingo", 15)),
    "hitori-200": _calls(
        Match("large/hitori-200.txt", "clingo", 20),
        Match("large/hitori-200.txt", "clingo", 20, solutions=2),
    ),
    "cpsat": _calls(Match("sudoku/janko.txt", "CP-SAT"), Match("futoshiki/drawn", "CP-SAT")),
    "puzzlekit": _calls(
        Match("sudoku/janko.txt", "puzzlekit", every=3),
        Match("hitori/janko.txt", "puzzlekit", every=25),
    ),
    "growth": resources.large_time,
    "memory": resources.large_memory,
    "stream": resources.ten_million_lines,
    "start-up": resources.start_up,
}


def _programs(_, __, peers: tuple[str, ...]) -> dict[str, str]:
    named = dict(peer.partition("=")[::2] for peer in peers)
    if not all(name and command.strip() for name, command in named.items()):
        raise click.BadParameter("write it as NAME=COMMAND")
    return named


@click.command(epilog=f"Rows: {', '.join(ROWS)}.")
@click.argument("rows", metavar="[ROW]...", nargs=-1, type=click.Choice(ROWS))
@click.option(
    "--corpus", type=click.Path(exists=True, file_okay=False, path_type=Path), default=CORPUS
)
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True)
@click.option("--peer", "peers", metavar="NAME=COMMAND", multiple=True, callback=_programs)
def main(rows: tuple[str, ...], corpus: Path, repeats: int, peers: dict[str, str]) -> None:
    """Run gridrace and its peers in turns on one core, check every answer, and print the ratios.

    A peer's COMMAND reads one-line 9x9 Sudokus on standard input and prints a solution line for
    each. If it holds {limit}, that becomes 1 for solving, and 2 for printing each puzzle's number
    of solutions, counted to 2. Targets are set against the names tdoku and tdoku-avx2.

    The stream row needs two cores, and 1.7 GB in the folder for temporary files. The exit status
    is 1 if a side failed or gave a wrong answer; a missed target only shows in the table.
    """
    # As installing does. Without bytecode, every start of a checkout would compile it anew.
    compileall.compile_dir(Path(gridrace.__file__).parent, quiet=2)
    lines, failed = [], False
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(corpus, repeats, peers, Path(scratch))
        for row in rows or ROWS:
            click.echo(f"measuring {row}", err=True)
            try:
                lines.extend(ROWS[row](bench))
            except (BenchmarkError, GridraceError, OSError) as error:
                lines.append(Line(row, remark=f"**failed**: {' '.join(str(error).split())}"))
                failed = True
    click.echo(f"{table(lines)}\n\n{machine()}; repeats: {repeats}.")
    sys.exit(failed)


if __name__ == "__main__":
    main()
