"""The rows without a peer: memory, growth with size, a second core, and start-up."""

import json
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median

import numpy as np

import gridrace
from benchmarks.harness import Spread, interleave, pinned, require_valid, rounded, run_process
from benchmarks.speed.calls import mean_seconds, solutions
from benchmarks.speed.line_files import LineFile
from benchmarks.speed.table import GRIDRACE, Bench, Line, Target, times_faster, typical

LARGE_SIDES = (50, 100, 200, 500)
ABOUT_LINEAR = Target(2, at_most=True)
"""A hundred times the cells may cost twice as much for each."""
COPIES_FOR_TEN_MILLION = 204
EVERYDAY = (
    "sudoku/grill-song/unsolved9x9.txt",
    "hitori/trento/input-12x12.txt",
    "futoshiki/drawn/9x9_hard_2.txt",
)

# A process inherits the peak of the one that starts it, so a tiny one must stand between.
_WEIGH = """
import os, sys
_, status, usage = os.wait4(os.spawnvp(os.P_NOWAIT, sys.argv[2], sys.argv[2:]), 0)
with open(sys.argv[1], "w") as file:
    file.write(str(usage.ru_maxrss))
sys.exit(os.waitstatus_to_exitcode(status))
"""


def large_memory(bench: Bench) -> Iterator[Line]:
    """Growth is from each board to the next: nearly all of a small one's peak is Python's own."""
    with pinned():
        sides = [partial(_peak, path, bench) for path in _large_boards(bench)]
        peaks = interleave(sides, bench.repeats)
    limit = Target(500, " MB", at_most=True)
    yield Line("peak memory on hitori-500", figure=Spread.of(peaks[-1]), target=limit)
    per_cell = np.diff(peaks, axis=0) * 1e6 / np.diff(np.square(LARGE_SIDES))[:, None]
    steps = [f"hitori-{small} to {large}" for small, large in pairwise(LARGE_SIDES)]
    figures = dict(zip(steps, per_cell.tolist(), strict=True))
    yield from _growth("memory a further cell", figures, lambda own: f"{median(own):.0f} B")


def large_time(bench: Bench) -> Iterator[Line]:
    puzzles = [gridrace.load(path) for path in _large_boards(bench)]

    def per_cell(puzzle: gridrace.Hitori) -> float:
        return mean_seconds([puzzle], 1, "gridrace", solutions) / puzzle.grid.size

    with pinned():
        per_cell(puzzles[0])  # The first call pays for imports.
        seconds = interleave([partial(per_cell, puzzle) for puzzle in puzzles], bench.repeats)
    figures = {f"hitori-{side}": own for side, own in zip(LARGE_SIDES, seconds, strict=True)}
    yield from _growth("time a cell", figures, typical)


def ten_million_lines(bench: Bench) -> Iterator[Line]:
    peaks: dict[int, list[float]] = {1: [], COPIES_FOR_TEN_MILLION: []}
    answers = bench.scratch / "answers.txt"

    def stream(puzzles: LineFile, cores: int) -> float:
        with pinned(cores):
            seconds, peak = _weighed([*GRIDRACE, "solve", puzzles.path], answers)
        puzzles.require_solved(answers, "gridrace")
        peaks[puzzles.copies].append(peak)
        return seconds

    stream(LineFile.write(bench, "17-clue"), cores=2)
    puzzles = LineFile.write(bench, "17-clue", COPIES_FOR_TEN_MILLION)
    two, one = interleave([partial(stream, puzzles, cores) for cores in (2, 1)], bench.repeats)
    yield times_faster("ten million lines on two cores", "one core", two, one, 1.8)
    short, long = (Spread.of(own) for own in peaks.values())
    yield Line(
        "peak memory on ten million lines",
        f"{len(puzzles.lines):,} lines",
        f"{rounded(long.median)} MB",
        f"{rounded(short.median)} MB",
        long,
        Target(300, " MB", at_most=True),
    )


def start_up(bench: Bench) -> Iterator[Line]:
    imports = "import numpy, click"
    answer = bench.scratch / "answer.txt"

    def solve(path: Path) -> float:
        seconds = run_process([*GRIDRACE, "solve", path], stdout=answer)
        run_process([*GRIDRACE, "verify", path, answer])
        return seconds

    for name in EVERYDAY:
        bare = partial(run_process, [sys.executable, "-c", imports])
        with pinned():
            ours, theirs = interleave(
                [partial(solve, bench.corpus / name), bare], 4 * bench.repeats
            )
        yield Line(
            f"time of `gridrace solve` on {name}",
            f"`{imports}`",
            typical(ours),
            typical(theirs),
            Spread.of_ratios(ours, theirs),
            Target(1.3, at_most=True),
        )


def _large_boards(bench: Bench) -> list[Path]:
    return [bench.corpus / "large" / f"hitori-{side}.txt" for side in LARGE_SIDES]


def _growth(what: str, figures: dict[str, list[float]], show: Callable) -> Iterator[Line]:
    (against, smallest), *larger = figures.items()
    for name, own in larger:
        growth = Spread.of_ratios(own, smallest)
        yield Line(f"{what}, {name}", against, show(own), show(smallest), growth, ABOUT_LINEAR)


def _peak(path: Path, bench: Bench) -> float:
    answer = bench.scratch / "answer.json"
    _, megabytes = _weighed([*GRIDRACE, "solve", "--json", path], answer)
    require_valid(gridrace.load(path), [json.loads(answer.read_text())["solution"]], 1, "gridrace")
    return megabytes


def _weighed(command: list, stdout: Path) -> tuple[float, float]:
    """The seconds of a command, and the peak resident megabytes of its largest process."""
    note = stdout.with_name("peak.txt")
    seconds = run_process([sys.executable, "-S", "-c", _WEIGH, note, *command], stdout=stdout)
    return seconds, int(note.read_text()) * 1024 / 1e6
