"""Variant Sudoku beside a warm Interactive Sudoku Solver (ISS), both on one core.

    python -m benchmarks.variants PATH_OF_AN_ISS_CHECKOUT [--quick]

Each side gets a parsed puzzle, and is timed from there to its answer. The answers must agree.
"""

import argparse
import json
import random
import select
import statistics
import subprocess
import time
import warnings
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

import gridrace
from benchmarks.harness import (
    CORPUS,
    BenchmarkError,
    duration,
    machine,
    markdown_table,
    pinned,
    require_valid,
    rounded,
)
from gridrace.kinds import Puzzle

SETS = {
    "hard-tarek": "hard-tarek.txt",
    "hard-mathemagic": "hard-mathemagic.txt",
    "hard-little-killers": "hard-little-killers.txt",
    "hard-pencil-marks": "hard-pencil-marks.txt",
    "killer-long-form": "killer-long-form.jsonl",
    "iss": "iss.jsonl",
    "fpuzzles": "fpuzzles.jsonl",
}
DRIVER = Path(__file__).parent / "peers" / "iss.mjs"
SHORT = 0.2
"""A puzzle that takes fewer seconds than this is timed again, and its median counts."""


class Run(NamedTuple):
    seconds: float
    answer: Any
    """None if time ran out."""


class Iss:
    """A node process that stays warm. One that runs out of time is replaced."""

    def __init__(self, options: argparse.Namespace, warm_up: list[Puzzle]) -> None:
        self._options, self._warm_up = options, warm_up
        self._start()

    def _start(self) -> None:
        command = ["node", str(DRIVER), str(self._options.checkout.resolve())]
        pipe = subprocess.PIPE
        self._node = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True)
        for puzzle in self._warm_up:
            self._reply("check", puzzle, None)

    def run(self, question: str, puzzle: Puzzle) -> Run:
        reply = self._reply(question, puzzle, self._options.timeout)
        if reply is None:
            self.close()
            self._start()
            return Run(self._options.timeout, None)
        return Run(reply["cpu" if self._options.cpu else "wall"], reply["answer"])

    def _reply(self, question: str, puzzle: Puzzle, timeout: float | None) -> Any:
        text, size = gridrace.dumps(puzzle, "iss"), puzzle.shape[0]
        request = json.dumps({"question": question, "puzzle": text, "size": size})
        print(request, file=self._node.stdin, flush=True)
        if not select.select([self._node.stdout], [], [], timeout)[0]:
            return None
        if not (line := self._node.stdout.readline()):
            raise BenchmarkError(f"ISS failed on {text}")
        return json.loads(line)

    def close(self) -> None:
        self._node.kill()
        self._node.communicate()


def ours(question: str, puzzle: Puzzle, options: argparse.Namespace) -> Run:
    fresh = type(puzzle).from_json(puzzle.to_json())
    # The CPU time of this process would miss that of a solver in a child.
    clock, strategy = (time.process_time, "native") if options.cpu else (time.perf_counter, "auto")
    start = clock()
    result = getattr(gridrace, question)(
        fresh, workers=1, strategy=strategy, timeout=options.timeout
    )
    seconds = clock() - start
    if result.status == "unknown":
        return Run(options.timeout, None)
    if question == "candidates":
        return Run(seconds, [[list(marks) for marks in row] for row in result.candidates])
    return Run(seconds, ["unsolvable", "unique", "multiple"].index(result.status))


def race(question: str, puzzle: Puzzle, iss: Iss, options: argparse.Namespace) -> list[Run]:
    """Our run and theirs."""
    sides = [lambda: ours(question, puzzle, options), lambda: iss.run(question, puzzle)]
    runs = [[side()] for side in sides]
    for _ in range(options.repeats - 1):
        for side, own in zip(sides, runs, strict=True):
            own += [side()] if own[0].seconds < SHORT else []
    mine, theirs = runs[0][0].answer, runs[1][0].answer
    if mine is not None and theirs is not None:
        if question == "check":
            require_valid(puzzle, theirs, mine, "ISS")
        elif mine != theirs:
            raise BenchmarkError(f"the candidates differ for {gridrace.dumps(puzzle, 'iss')}")
    return [Run(statistics.median(run.seconds for run in own), own[0].answer) for own in runs]


def without_a_third(puzzle: Puzzle, seed: int) -> Puzzle:
    """Rules for the whole board, such as anti-knight, stay."""
    placed = [clue for clue in puzzle.clues() if clue.cells]
    dropped = set(random.Random(seed).sample(placed, round(len(placed) / 3)))
    return puzzle.keeping([clue for clue in puzzle.clues() if clue not in dropped])


def load(name: str) -> list[Puzzle]:
    with warnings.catch_warnings(action="ignore", category=gridrace.InputWarning):
        return list(gridrace.load_all(CORPUS / "variants" / SETS[name]))


def rows(question: str, iss: Iss, options: argparse.Namespace) -> Iterator[list[object]]:
    for name in options.sets:
        results = []
        for number, puzzle in enumerate(load(name)[: options.first], 1):
            asked = puzzle if question == "check" else without_a_third(puzzle, number)
            results.append(runs := race(question, asked, iss, options))
            if options.verbose:
                times = (">" * (run.answer is None) + duration(run.seconds) for run in runs)
                print(question, name, number, *times, sep="\t", flush=True)
        totals = [sum(run.seconds for run in side) for side in zip(*results, strict=True)]
        late = [sum(run.answer is None for run in side) for side in zip(*results, strict=True)]
        ratios = [theirs.seconds / mine.seconds for mine, theirs in results]
        yield [
            name,
            len(results),
            *(
                duration(t) + f" ({n} out of time)" * bool(n)
                for t, n in zip(totals, late, strict=True)
            ),
            f"{rounded(totals[1] / totals[0])}x",
            f"{rounded(statistics.geometric_mean(ratios))}x",
            sum(ratio > 1 for ratio in ratios),
        ]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, help="of sigh/Interactive-Sudoku-Solver")
    parser.add_argument("--questions", nargs="+", default=["check", "candidates"])
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--first", type=int, help="puzzles of each set")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--timeout", type=float, default=60, help="counts as the time if it is hit")
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a busy machine")
    parser.add_argument("--verbose", action="store_true", help="a line for each puzzle")
    parser.add_argument("--quick", action="store_true", help="2 puzzles a set: under 4 minutes")
    options = parser.parse_args()
    if options.quick:
        options.first, options.repeats, options.timeout = 2, 3, 4
    return options


def main() -> None:
    options = arguments()
    # Between them, these use nearly every rule, and none takes long.
    warm_up = load("iss")[:16] + load("fpuzzles")[:12] + load("hard-tarek")[:8]
    header = ["puzzles", "gridrace", "ISS", "ratio of totals", "geometric mean", "gridrace wins"]
    print(machine())
    with pinned(), closing(Iss(options, warm_up)) as iss:
        for puzzle in warm_up:
            ours("check", puzzle, options)
        for question in options.questions:
            print(f"\n{markdown_table([question, *header], list(rows(question, iss, options)))}")


if __name__ == "__main__":
    main()
