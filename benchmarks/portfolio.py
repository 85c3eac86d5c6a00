"""Is the portfolio worth its cores? Hard puzzles beside single engines, and an exhaustive count."""

import math
import os
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

import gridrace
from benchmarks import harness
from benchmarks.harness import CORPUS, BenchmarkError, Spread, duration, markdown_table
from benchmarks.peers import plain_cpsat, plain_sat
from benchmarks.portfolio_instances import Instance, fresh_instances

SUDOKUS_6X6 = 28_200_960


class Side(NamedTuple):
    cores: int
    solutions: object
    """`solutions(puzzle, seed=...)`: a list of one grid, or of none."""
    target: float | None = None
    """How many times slower than the portfolio it is meant to be."""


def _ours(cores, target=None, **options):
    def solutions(puzzle, seed):
        solution = gridrace.solve(puzzle, workers=cores, seed=seed, **options).solution
        return [] if solution is None else [solution]

    return Side(cores, solutions, target)


SIDES = {
    "portfolio": _ours(2, strategy="portfolio"),
    "native": _ours(1, 1.3, strategy="native"),
    "sat": _ours(1, 1.3, strategy="sat"),
    "sat-kissat": _ours(1, 1.3, strategy="sat", sat_solver="kissat"),
    "cpsat": _ours(1, 1.3, strategy="cpsat"),
    "plain-kissat": Side(1, partial(plain_sat.solutions, solver=plain_sat.KISSAT), 1.5),
    "plain-cpsat-2": Side(2, partial(plain_cpsat.solutions, workers=2), 1),
}
ON_REQUEST = {"native-2": _ours(2, strategy="native"), "auto": _ours(2)}


@click.group(help=__doc__)
def main():
    print(harness.machine(), end="\n\n", flush=True)


@main.command()
@click.option("--side", "names", multiple=True, type=click.Choice([*SIDES, *ON_REQUEST]))
@click.option("--engines", multiple=True, metavar="A,B", help="Also a portfolio of these.")
@click.option("--seeds", default=3, show_default=True)
@click.option("--timeout", default=60.0, show_default=True)
@click.option("--fresh", type=int, metavar="N", help="N new puzzles in place of the corpus.")
@click.option("--fresh-seed", default=0, show_default=True)
@click.option("--only", default="", metavar="TEXT", help="Puzzles with this in their name.")
def hard(names, engines, seeds, timeout, fresh, fresh_seed, only):
    """Total time on hard puzzles; a timeout counts double.

    The portfolio is timed with a launch for each puzzle, and with one for all, as a folder gets.
    """
    sides = {name: (SIDES | ON_REQUEST)[name] for name in names or SIDES}
    for lineup in engines:
        sides[lineup] = _ours(2, strategy="portfolio", engines=tuple(lineup.split(",")))
    instances = fresh_instances(fresh, fresh_seed) if fresh else _corpus_instances()
    instances = [instance for instance in instances if only in instance.name]
    for module in "engines.sat", "engines.cpsat", "portfolio.runs", "solving":
        import_module(f"gridrace.{module}")
    seconds = np.array([_measure(instance, sides, seeds, timeout) for instance in instances])
    batch = [_one_launch(instances, seed, timeout) for seed in range(seeds)]
    rows = [
        [instance.name, *map(duration, times.mean(axis=1))]
        for instance, times in zip(instances, seconds, strict=True)
    ]
    print(markdown_table(["mean time", *sides], rows), end="\n\n")
    print(_totals(sides, seconds, batch, timeout))


def _corpus_instances():
    paths = sorted(Path(CORPUS, "hard").glob("*.txt"))
    if not paths:
        raise BenchmarkError("there is no ../shared/corpus/hard; try --fresh 10")
    return [Instance(p.stem, gridrace.load(p), "unsolvable" not in p.stem) for p in paths]


def _measure(instance, sides, seeds, timeout):
    """Seconds, by side and seed. Where the truth is not known, the sides must agree on it."""
    verdicts = set() if instance.solvable is None else {instance.solvable}
    seconds = np.full((len(sides), seeds), 2 * timeout)
    for seed in range(seeds):
        for place, (name, side) in enumerate(sides.items()):
            with harness.pinned(side.cores):
                call = partial(side.solutions, instance.puzzle, seed=seed)
                result = harness.call_in_child(call, timeout)
            if result is not None:
                seconds[place, seed], grids = result
                harness.require_valid(instance.puzzle, grids, len(grids), name)
                verdicts.add(bool(grids))
            if len(verdicts) > 1:
                raise BenchmarkError(f"{name} contradicts what is known of {instance.name}")
            print(f"{instance.name} {name} #{seed}: {seconds[place, seed]:.2f}", file=sys.stderr)
    return seconds


def _one_launch(instances, seed, timeout):
    puzzles = [instance.puzzle for instance in instances]
    results = gridrace.solve_many(
        puzzles, strategy="portfolio", workers=2, seed=seed, timeout=timeout
    )
    with harness.pinned(2):
        seconds, results = harness.timed(partial(list, results))
    for instance, result in zip(instances, results, strict=True):
        if result.status == "unknown":
            seconds += 2 * timeout
        elif instance.solvable not in (None, result.status == "solved"):
            raise BenchmarkError(f"the batch contradicts what is known of {instance.name}")
    return seconds


def _totals(sides, seconds, batch, timeout):
    totals, solved = seconds.sum(axis=0), seconds < 2 * timeout
    first = next(iter(sides))
    rows = [
        [
            name,
            side.cores,
            f"{solved[:, place].sum()} of {solved[:, place].size}",
            (solved[:, place] & ~solved[:, 0]).sum(),
            duration(totals[place].mean()),
            Spread.of_ratios(totals[place], totals[0]).show(),
            Spread.of_ratios(totals[place], batch).show(),
            f"{side.target}x" if side.target else "",
        ]
        for place, (name, side) in enumerate(sides.items())
    ]
    header = ["side", "cores", "solved", f"missed by {first}", "mean total", f"over {first}"]
    table = markdown_table([*header, "over one launch", "target"], rows)
    return f"{table}\n\nThe portfolio with one launch: {Spread.of(batch).show(' s')}"


@main.command()
@click.option("--repeats", default=3, show_default=True)
@click.option("--givens", default=0, type=click.IntRange(0, 6), help="Shorten it by some clues.")
def exhaustive(repeats, givens):
    """Counting the empty 6x6 Sudoku on one core and on two; the target is 1.8x."""
    grid = np.zeros((6, 6), int)
    grid[0, :givens] = range(1, givens + 1)
    count = partial(_timed_count, gridrace.Sudoku(grid), SUDOKUS_6X6 // math.perm(6, givens))
    ways = {
        "1 rank": (partial(count, strategy="portfolio", workers=1), 0),
        "2 ranks": (partial(count, strategy="portfolio", workers=2), 0),
        "1 rank of 2 threads": (partial(count, strategy="portfolio", workers=2, threads=2), 0),
        "native, 1 thread": (partial(count, strategy="native", workers=1), 3),
        "native, 2 threads": (partial(count, strategy="native", workers=2), 3),
        "two separate counts, a count": (partial(_side_by_side, count), 3),
    }
    seconds = harness.interleave([way for way, _ in ways.values()], repeats)
    rows = [
        [name, duration(statistics.median(own)), Spread.of_ratios(seconds[base], own).show()]
        for (name, (_, base)), own in zip(ways.items(), seconds, strict=True)
    ]
    print(markdown_table(["on", "time", "speed-up"], rows))


def _side_by_side(count):
    """What the machine's second core is worth when nothing is shared or coordinated."""

    def on(core):
        os.sched_setaffinity(0, [core])
        return count(strategy="native", workers=1)

    with harness.pinned(2), ThreadPoolExecutor(2) as threads:
        return 1 / sum(1 / seconds for seconds in threads.map(on, os.sched_getaffinity(0)))


def _timed_count(puzzle, expected, **options):
    with harness.pinned(options["workers"]):
        seconds, result = harness.timed(partial(gridrace.count, puzzle, **options))
    if result.count != expected:
        raise BenchmarkError(f"{options} counted {result.count}, not {expected}")
    return seconds


if __name__ == "__main__":
    try:
        main()
    except BenchmarkError as error:
        sys.exit(str(error))
