"""What a row of the benchmark is given, and what it gives back."""

import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import Spread, duration, markdown_table

GRIDRACE = (sys.executable, "-m", "gridrace")


class Bench(NamedTuple):
    corpus: Path
    repeats: int
    programs: dict[str, str]
    """The outside programs, by name."""
    scratch: Path


class Target(NamedTuple):
    bound: float
    unit: str = "x"
    at_most: bool = False

    def met_by(self, figure: float) -> bool:
        return figure <= self.bound if self.at_most else figure >= self.bound

    def __str__(self) -> str:
        return f"{'≤' if self.at_most else '≥'} {self.bound:g}{self.unit}"


class Line(NamedTuple):
    work: str
    against: str = ""
    ours: str = ""
    theirs: str = ""
    figure: Spread | None = None
    target: Target | None = None
    remark: str = ""

    def cells(self) -> list[str]:
        figure, target = self.figure, self.target
        shown = figure.show(target.unit if target else "x") if figure else self.remark
        met = ("yes" if target.met_by(figure.median) else "**no**") if figure and target else ""
        return [self.work, self.against, self.ours, self.theirs, shown, str(target or ""), met]


def times_faster(work: str, peer: str, ours: list, theirs: list, target: float | None) -> Line:
    return Line(
        work,
        peer,
        typical(ours),
        typical(theirs),
        Spread.of_ratios(theirs, ours),
        Target(target) if target else None,
    )


def typical(seconds: list[float]) -> str:
    return duration(Spread.of(seconds).median)


def table(lines: list[Line]) -> str:
    header = ["work", "against", "gridrace", "other", "median (range)", "target", "met"]
    return markdown_table(header, (line.cells() for line in lines))
