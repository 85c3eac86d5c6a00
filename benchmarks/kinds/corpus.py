"""The published puzzles, and what `check` must say about them."""

import json
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import gridrace
from benchmarks.harness import CORPUS, BenchmarkError, Spread, duration, require_valid
from gridrace.kinds import KINDS, Puzzle

NAMES = (
    *("kakuro", "str8ts", "hidato", "kenken", "skyscrapers"),
    *("akari", "starbattle", "nonogram", "slitherlink", "masyu", "nurikabe", "heyawake"),
)
LONG_RUNNING = "knotty", "faase"


class Case(NamedTuple):
    name: str
    kind: str | None
    text: str
    solution: list[list[int]] | None = None

    def puzzle(self) -> Puzzle:
        """A new one each time, so that no measurement profits from an earlier one."""
        return gridrace.parse(self.text, kind=self.kind)


def published(kind: str) -> list[Case]:
    texts = (CORPUS / f"kinds/{kind}.txt").read_text().strip().split("\n\n")
    solutions = (CORPUS / f"kinds/{kind}.solutions.jsonl").read_text().splitlines()
    pairs = enumerate(zip(texts, solutions, strict=True), 1)
    return [Case(f"{kind} {n}", kind, text, json.loads(grid)) for n, (text, grid) in pairs]


def addresses() -> list[Case]:
    lines = (CORPUS / "kinds/puzzlink-urls.txt").read_text().split()
    return [Case(f"address {number}", None, line) for number, line in enumerate(lines, 1)]


def survey() -> list[Case]:
    paths = sorted((CORPUS / "nonogram-survey").glob("*.non"))
    return [Case(p.stem, None, p.read_text()) for p in paths if p.stem not in LONG_RUNNING]


def collections(kinds: Sequence[str]) -> Iterator[tuple[str, list[Case]]]:
    yield from ((kind, published(kind)) for kind in kinds if kind in KINDS)
    if "nonogram" in kinds:
        yield "nonogram survey", survey()
    if set(kinds) >= set(NAMES):
        yield "puzz.link addresses", addresses()


def spread_over_sizes(cases: list[Case], count: int) -> list[Case]:
    """Evenly spaced in order of size, from the smallest to the largest."""
    ordered = sorted(cases, key=lambda case: case.puzzle().area)
    count = min(count, len(cases))
    return [ordered[step * (len(cases) - 1) // max(count - 1, 1)] for step in range(count)]


def require_settled(case: Case, result: gridrace.CheckResult) -> None:
    """Unique with the published solution, or multiple with two that keep the rules."""
    if result.status == "multiple":
        require_valid(result.puzzle, [result.solution, result.other_solution], 2, "gridrace")
    elif result.status != "unique":
        raise BenchmarkError(f"{case.name} is {result.status}")
    elif case.solution not in (None, result.solution.tolist()):
        raise BenchmarkError(f"{case.name} has another solution than the published one")


HEADER = "puzzles", "count", "unique", "multiple", "median", "slowest", "which"


def settle(title: str, cases: list[Case], timeout: float) -> list[object]:
    """A row of the table. Times are on the clock, with all the cores."""
    statuses, times = Counter(), {}
    for case in cases:
        puzzle = case.puzzle()
        start = time.perf_counter()
        result = gridrace.check(puzzle, timeout=timeout)
        times[case.name] = time.perf_counter() - start
        require_settled(case, result)
        statuses[result.status] += 1
    spread = Spread.of(times.values())
    counts = len(cases), statuses["unique"], statuses["multiple"]
    return [
        title,
        *counts,
        duration(spread.median),
        duration(spread.highest),
        max(times, key=times.get),
    ]
