"""Comparisons whose runs are written out by hand."""

import numpy as np

from gridrace.comparison.records import Case, Configuration, Plan, Run
from gridrace.comparison.runner import prepare
from gridrace.kinds import Sudoku
from gridrace.settings import Settings

TIMEOUT = 10


def answered(seconds, solution=b"a", **fields):
    return Run("answered", seconds, **{"count": 1, "solutions": frozenset([solution]), **fields})


def refuted(seconds=1):
    return Run("answered", seconds, exhausted=True)


def timed_out():
    return Run("timeout", TIMEOUT)


def comparison_of(source="a.txt", scaling=(), **runs):
    """Each keyword is a strategy, with a list of repeats for each puzzle."""
    first = next(iter(runs.values()))
    puzzle = Sudoku(np.zeros((4, 4)))
    cases = [Case(source, n, f"{source} #{n}", puzzle) for n in range(1, len(first) + 1)]
    configurations = [Configuration(name, Settings(name, workers=1)) for name in runs]
    comparison = prepare(Plan(cases, configurations, "solve", len(first[0]), TIMEOUT, scaling))
    for series in comparison.every_series:
        series.runs = runs[series.name]
    return comparison
