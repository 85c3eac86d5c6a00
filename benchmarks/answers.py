"""Holds `count` and `check` against every line of the corpus's answers.tsv."""

import sys
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks.harness import CORPUS
from gridrace import formats
from gridrace.engines.interface import CHECK
from gridrace.formats.entries import one_by_one
from gridrace.settings import CHOICES, Settings
from gridrace.solving import batch
from gridrace.solving.questions import counting_goal
from gridrace.solving.results import CheckResult, CountResult

_HEAVY = {"hard", "large", "unique", "counting", "lloyd-25x25"}


class Expectation(NamedTuple):
    path: Path
    position: int | None
    count: int
    at_least: bool

    @property
    def is_heavy(self):
        return self.path.parent.name in _HEAVY


def expectations(corpus):
    for line in (corpus / "answers.tsv").read_text().splitlines()[1:]:
        name, which, count = line.split("\t")
        position = None if which == "all" else int(which)
        yield Expectation(corpus / name, position, int(count.lstrip(">=")), count.startswith(">="))


def mismatches(row, strategy, sample=None):
    entries = one_by_one(formats.read([row.path]))
    entries = list(islice((e for e in entries if row.position in (None, e.position)), sample))
    if not entries:
        yield f"{row.path}: no such puzzle"
    settings, goal = Settings(strategy), counting_goal(row.count if row.at_least else None)
    for entry, outcome in batch.run_all(entries, goal, settings):
        result = CountResult.of(entry.puzzle, outcome, goal)
        if (result.count, result.status) != (row.count, "limit" if row.at_least else "complete"):
            yield f"{row.path} #{entry.position}: {strategy} counts {result.count}"
    for entry, outcome in batch.run_all([] if row.is_heavy else entries, CHECK, settings):
        status = CheckResult.of(entry.puzzle, outcome, None).status
        if status != ("unsolvable", "unique", "multiple")[min(row.count, 2)]:
            yield f"{row.path} #{entry.position}: {strategy} says {status}"


@click.command(help=__doc__)
@click.option("--strategy", type=click.Choice(CHOICES["strategy"]), default="auto")
@click.option("--sample", type=int, metavar="N", help="Only the first N puzzles of each file.")
@click.option("--light", is_flag=True, help="Leave out the hard, large and counting puzzles.")
def main(strategy, sample, light):
    rows = [row for row in expectations(CORPUS) if not (light and row.is_heavy)]
    faults = [fault for row in rows for fault in mismatches(row, strategy, sample)]
    print(*faults, f"{strategy}: {len(rows)} lines, {len(faults)} mismatches", sep="\n")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
