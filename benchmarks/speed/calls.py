"""The rows taken in process: one library call for each puzzle, model building included.

gridrace's time includes its own rule check. The peers' answers are checked off the clock.
"""

from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from typing import NamedTuple

import gridrace
from benchmarks.harness import interleave, pinned, require_valid, timed
from benchmarks.speed.table import Bench, Line, times_faster
from gridrace.kinds import Puzzle

PEERS = {
    "CaDiCaL": "plain_sat",
    "CP-SAT": "plain_cpsat",
    "clingo": "plain_clingo",
    "puzzlekit": "plain_puzzlekit",
}


class Match(NamedTuple):
    path: str
    peer: str
    target: float | None = None
    every: int = 1
    """A long list, or a slow peer, is measured on every so manyth puzzle."""
    solutions: int = 1
    """1 is `solve`; 2 is `check`, of puzzles that have a second solution."""


def compare(matches: list[Match], bench: Bench) -> Iterator[Line]:
    for match in matches:
        puzzles = list(gridrace.load_all(bench.corpus / match.path))[:: match.every]
        verb = "solve" if match.solutions == 1 else "check"
        work = f"`{verb}()` on {match.path}" + f", mean of {len(puzzles)}" * (len(puzzles) > 1)
        try:
            peer = import_module(f"benchmarks.peers.{PEERS[match.peer]}").solutions
        except ModuleNotFoundError as missing:
            yield Line(work, match.peer, remark=f"not run: {missing.name} is not installed")
            continue
        solvers = {"gridrace": solutions, match.peer: peer}
        sides = [partial(mean_seconds, puzzles, match.solutions, *side) for side in solvers.items()]
        with pinned():
            for solver in solvers.values():  # The first call pays for imports.
                solver(puzzles[0], 1)
            ours, theirs = interleave(sides, bench.repeats)
        yield times_faster(work, match.peer, ours, theirs, match.target)


def solutions(puzzle: Puzzle, limit: int) -> list:
    """gridrace, in the shape of a peer."""
    if limit == 1:
        grids = [gridrace.solve(puzzle).solution]
    else:
        result = gridrace.check(puzzle)
        grids = [result.solution, result.other_solution]
    return [grid for grid in grids if grid is not None]


def mean_seconds(puzzles: list[Puzzle], limit: int, name: str, solver: Callable) -> float:
    seconds, answers = timed(lambda: [solver(puzzle, limit) for puzzle in puzzles])
    for puzzle, grids in zip(puzzles, answers, strict=True):
        require_valid(puzzle, grids, limit, name)
    return seconds / len(puzzles)
