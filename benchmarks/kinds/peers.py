"""Other solvers, and the comparison with them on one core.

Both sides are timed in processor seconds from the parsed puzzle to the answer, with model building
and without start-up. A peer that runs out of time counts with that time.
"""

import gc
import re
import signal
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple

import gridrace
from benchmarks.harness import BenchmarkError, Spread, duration, interleave, pinned
from benchmarks.kinds.corpus import Case, require_settled

_LONGEST_REPEATED_SECONDS = 2
"""A pass that takes a peer longer evens out the noise by itself."""


class Peer(NamedTuple):
    name: str
    seconds: Callable[[Case, float], float]
    """For a case and a time limit."""
    targets: dict[str, int]
    """The kinds that it has, and how many times faster `check` is meant to be."""


_PUZZLEKIT_NAMES = {
    "str8ts": "str8t",
    "hidato": "hidoku",
    "kenken": "ken_ken",
    "skyscrapers": "skyscraper",
}


@contextmanager
def _interrupted_after(seconds: float) -> Iterator[None]:
    """puzzlekit's limit leaves out building the model, which takes minutes for a large Nurikabe."""

    def give_up(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _puzzlekit_seconds(case: Case, limit: float) -> float:
    from puzzlekit import get_parser, get_solver_class

    name = _PUZZLEKIT_NAMES.get(case.kind, case.kind)
    solver = get_solver_class(name)(**get_parser(name)(case.text))
    start = time.process_time()
    # Its time counts whatever it says: it calls a few solvable Hidatos infeasible.
    with suppress(TimeoutError), _interrupted_after(limit):
        solver.solve({"num_search_workers": 1, "time_limit_sec": limit})
    return time.process_time() - start


PUZZLEKIT = Peer(
    "puzzlekit, one solution",
    _puzzlekit_seconds,
    dict.fromkeys(_PUZZLEKIT_NAMES, 10)
    | dict.fromkeys(("kakuro", "akari", "starbattle", "nonogram"), 30)
    | dict.fromkeys(("slitherlink", "masyu", "nurikabe", "heyawake"), 30),
)


def pbnsolve(program: str) -> Peer:
    """By its own clock, which starts once it has read the puzzle and set up its board."""

    def seconds(case: Case, limit: float) -> float:
        text = gridrace.dumps(case.puzzle(), "non") + "\n"
        try:
            # Its own option for a time limit would make its clock coarse.
            command = [program, "-u", "-b", "-t", "-fnon"]
            said = subprocess.run(
                command, input=text, capture_output=True, text=True, timeout=limit
            )
        except subprocess.TimeoutExpired:
            return limit
        if own_clock := re.search(r"(?s)(?:unique|multiple).*Time: ([\d.]+)", said.stdout):
            return float(own_clock[1])
        raise BenchmarkError(f"pbnsolve failed on {case.name}: {said.stdout + said.stderr:.200}")

    return Peer("pbnsolve -u", seconds, {"nonogram": 1})


def _own_seconds(cases: list[Case]) -> list[float]:
    times, puzzles = [], [case.puzzle() for case in cases]
    gc.collect()  # the peer's garbage
    for case, puzzle in zip(cases, puzzles, strict=True):
        start = time.process_time()
        result = gridrace.check(puzzle, workers=1)
        times.append(time.process_time() - start)
        require_settled(case, result)
    return times


HEADER = (
    "puzzles",
    "peer",
    "`check`",
    "peer's time",
    "faster in all",
    "on the median puzzle",
    "target",
)


def compare(title: str, cases: list[Case], peer: Peer, limit: float, repeats: int) -> list[object]:
    """A row of the table. Its times are means over the sample."""

    def peer_seconds(cases: list[Case]) -> list[float]:
        return [peer.seconds(case, limit) for case in cases]

    with pinned():
        _own_seconds(cases[:1]), peer_seconds(cases[:1])  # the imports
        sides = [partial(side, cases) for side in (_own_seconds, peer_seconds)]
        ours, theirs = interleave(sides, 1)
        if sum(theirs[0]) < _LONGEST_REPEATED_SECONDS:
            more = interleave(sides, repeats - 1)
            ours, theirs = ours + more[0], theirs + more[1]
    in_all = Spread.of_ratios(map(sum, theirs), map(sum, ours))
    typical = Spread.of(Spread.of_ratios(*pair).median for pair in zip(theirs, ours, strict=True))
    means = (duration(statistics.median(map(statistics.mean, side))) for side in (ours, theirs))
    target = peer.targets[cases[0].puzzle().kind]
    return [
        f"{title}, {len(cases)}",
        peer.name,
        *means,
        in_all.show(),
        typical.show(),
        f"{target}x",
    ]
