"""Is the portfolio the best way to use two cores? Each command prints a table and keeps it."""

import compileall
import json
import math
import re
import statistics
import sys
from functools import partial
from importlib import import_module
from pathlib import Path
from statistics import geometric_mean

import click
import numpy as np

import gridrace
from benchmarks import harness
from benchmarks.harness import BenchmarkError, duration, markdown_table
from benchmarks.portfolio.instances import corpus_instances, fresh_instances

SUDOKUS_6X6 = 28_200_960
_HERE = Path(__file__).parent
_EVERYDAY = ("sudoku/9x9-hard", "sudoku/16x16-medium", "hitori/12x12-hard", "futoshiki/9x9-hard")

ONE_CORE = {"strategy": "native", "workers": 1}
TWO_THREADS = {"strategy": "native", "workers": 2}
PORTFOLIO = {"strategy": "portfolio", "workers": 2}
TWO_RANKS = PORTFOLIO | {"threads": 1}
_SIDES = {"one core": ONE_CORE, "two threads": TWO_THREADS, "portfolio": PORTFOLIO}
_ENCODINGS = {name: ONE_CORE | {"strategy": name} for name in ("sat", "cpsat")}


@click.group(help=__doc__)
def main():
    # An installed package has its bytecode, whatever PYTHONDONTWRITEBYTECODE says.
    compileall.compile_dir(Path(gridrace.__file__).parent, quiet=2)
    for module in "portfolio.runs", "solving.questions":
        import_module(f"gridrace.{module}")


def _keep(name, *paragraphs):
    text = "\n\n".join([harness.machine(), *paragraphs])
    (_HERE / f"{name}.md").write_text(text + "\n")
    print(text)


@main.command()
@click.option("--seeds", default=3, show_default=True)
@click.option("--timeout", default=20.0, show_default=True)
@click.option("--only", default="", metavar="TEXT", help="Puzzles with this in their name.")
@click.option("--resume", type=click.Path(path_type=Path), help="Keep each time in this file.")
@click.option("--encodings", is_flag=True, help="Also SAT and CP-SAT alone, which takes long.")
def hard(seeds, timeout, only, resume, encodings):
    """Hard puzzles, each in a new process with a portfolio of its own."""
    instances = fresh_instances() if only == "fresh" else corpus_instances() + fresh_instances()
    known = json.loads(resume.read_text()) if resume and resume.exists() else {}
    times = {}
    for instance in (each for each in instances if only in each.name):
        # The other shape is slower, and is measured on one set to show by how much.
        sides = _SIDES | (_ENCODINGS if encodings else {})
        sides |= {"two ranks": TWO_RANKS} if "hard/" in instance.name else {}
        for key, options in (
            (f"{instance.name}, {side}, {seed}", options | {"seed": seed, "timeout": timeout})
            for seed in range(seeds)
            for side, options in sides.items()
        ):
            if key not in known:
                known[key] = _seconds(instance, options)
                print(f"{key}: {known[key]:.2f}", file=sys.stderr)
                if resume:
                    resume.write_text(json.dumps(known))
        times[instance.name] = {
            side: geometric_mean(known[f"{instance.name}, {side}, {seed}"] for seed in range(seeds))
            for side in sides
        }
    rows = [[name, *map(duration, own.values())] for name, own in times.items()]
    late = [key for key, seconds in known.items() if seconds >= timeout]
    _keep(
        "hard",
        f"Geometric means over {seeds} seeds.",
        _ratios(times),
        *([_by_family(times)] if encodings else []),
        markdown_table(["puzzle", *_SIDES, *(_ENCODINGS if encodings else ()), "two ranks"], rows),
        f"Out of time, and counted as {timeout:g} s: {'; '.join(late) or 'none'}.",
    )


def _seconds(instance, options):
    ask = gridrace.check if instance.status == "unique" else gridrace.solve
    with harness.pinned(options["workers"]):
        call = partial(ask, instance.puzzle, **options)
        result = harness.call_in_child(lambda: call().status, options["timeout"] + 10)
    if result is None or result[1] not in (instance.status, "unknown"):
        raise BenchmarkError(f"{options} gave {result} for {instance.name}")
    return result[0]


def _ratios(times):
    def ratio(group, above, below):
        ratios = [own[above] / own[below] for own in group if {above, below} <= own.keys()]
        return f"{geometric_mean(ratios):.2f} ({len(ratios)} puzzles)" if ratios else ""

    def row(title, group):
        long = [own for own in group if own["one core"] > 1]
        return [
            title,
            ratio(group, "portfolio", "two threads"),
            ratio(long, "one core", "portfolio"),
            ratio(group, "two ranks", "portfolio"),
        ]

    fresh = [own for name, own in times.items() if name.startswith("fresh")]
    corpus = [own for name, own in times.items() if not name.startswith("fresh")]
    header = [
        "set",
        "portfolio's time over two threads' (at most 1.1)",
        "speed-up over one core, where that takes over 1 s (at least 1.6)",
        "two ranks' time over the portfolio's",
    ]
    rows = row("all", corpus + fresh), row("corpus", corpus), row("fresh", fresh)
    return markdown_table(header, rows)


def _by_family(times):
    families = {"all": list(times.values())}
    for name, own in times.items():
        family = re.search(r"[a-z-]*(sudoku|futoshiki|hitori)", name.replace("unique/", "unique-"))
        families.setdefault(family[0], []).append(own)
    rows = []
    for family, group in families.items():
        means = {side: geometric_mean(own[side] for own in group) for side in _SIDES | _ENCODINGS}
        best = min("one core", *_ENCODINGS, key=means.get)
        rows.append([family, best, f"{means[best] / means['portfolio']:.2f}"])
    return markdown_table(["family", "best on one core", "portfolio's speed-up over it"], rows)


@main.command()
@click.option("--repeats", default=9, show_default=True)
def everyday(repeats):
    """Easy puzzles from the shell, start-up included."""
    ways = ["native"], ["portfolio"], ["portfolio", "--threads", "1"]
    rows, ratios = [], []
    for name in _EVERYDAY:
        path = _HERE.parents[1] / "puzzles" / f"{name}.txt"
        command = [Path(sys.executable).with_name("gridrace"), "solve", path, "--strategy"]
        with harness.pinned(2):
            runs = [partial(harness.run_process, command + way) for way in ways]
            native, *others = map(statistics.median, harness.interleave(runs, repeats))
        ratios.append([seconds / native for seconds in others])
        rows.append([name, duration(native), *(f"{ratio:.2f}" for ratio in ratios[-1])])
    means = (f"{geometric_mean(column):.2f}" for column in zip(*ratios, strict=True))
    header = "puzzle", "native", "portfolio over native (at most 1.3)", "with `--threads 1`"
    table = markdown_table(header, [*rows, ["geometric mean", "", *means]])
    _keep("everyday", f"Medians of {repeats} runs.", table)


@main.command()
@click.option("--repeats", default=5, show_default=True)
@click.option("--givens", default=0, type=click.IntRange(0, 6), help="Shorten it by some clues.")
def exhaustive(repeats, givens):
    """Counting the empty 6x6 Sudoku, launch included."""
    grid = np.zeros((6, 6), int)
    grid[0, :givens] = range(1, givens + 1)
    count = partial(_timed_count, gridrace.Sudoku(grid), SUDOKUS_6X6 // math.perm(6, givens))
    ways = {
        "1 rank": TWO_RANKS | {"workers": 1},
        "2 ranks of 1 thread (at least 1.8, at most 1.1)": TWO_RANKS,
        "1 rank of 2 threads": PORTFOLIO,
        "native, 2 threads": TWO_THREADS,
    }
    runs = harness.interleave([partial(count, options) for options in ways.values()], repeats)
    means = list(map(geometric_mean, runs))
    rows = [
        [name, duration(own), f"{means[0] / own:.2f}", f"{own / means[-1]:.2f}"]
        for name, own in zip(ways, means, strict=True)
    ]
    table = markdown_table(["on", "time", "speed-up over 1 rank", "time over two threads'"], rows)
    _keep("exhaustive", f"Geometric means of {repeats} runs.", table)


def _timed_count(puzzle, expected, options):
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
