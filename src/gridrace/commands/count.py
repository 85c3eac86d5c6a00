from typing import Any

import click

from gridrace.commands.asking import ask, shared_options, take_settings
from gridrace.commands.printer import Question
from gridrace.engines.interface import Outcome
from gridrace.errors import ExitStatus
from gridrace.formats.entries import Entry
from gridrace.kinds import Puzzle
from gridrace.native_search import sudoku9
from gridrace.solving.questions import counting_goal
from gridrace.solving.results import CountResult

_WHY_NOT_EXACT = {"limit": "stopped at the limit", "unknown": "out of time"}


class Count(Question[CountResult]):
    def __init__(self, limit: int | None) -> None:
        self.goal = counting_goal(limit)

    def answer(self, entry: Entry, puzzle: Puzzle, outcome: Outcome) -> CountResult:
        return CountResult.of(puzzle, outcome, self.goal)

    def fields(self, answer: CountResult) -> dict[str, Any]:
        return {"count": answer.count}

    def page(self, answer: CountResult) -> list[str]:
        amount = f"{answer.count:,} solution" + "s" * (answer.count != 1)
        reason = _WHY_NOT_EXACT.get(answer.status)
        return [f"at least {amount} ({reason})" if reason else amount]

    def line(self, answer: CountResult) -> str:
        return f"{answer.count}" if answer.status == "complete" else f">={answer.count}"

    def lines(self, first: CountResult, solutions: sudoku9.Grids) -> bytes:
        return f"{self.line(first)}\n".encode() * len(solutions)


@click.command()
@click.option("--limit", type=int, metavar="N", help="Stop at this many solutions.")
@shared_options
def count(limit: int | None, **given: Any) -> ExitStatus:
    """Count the solutions of each puzzle, exactly.

    Out of time, the count is a lower bound and says so.

    \b
    Examples:
      gridrace count --limit 1000 draft.txt
      gridrace count --checkpoint progress.json open-grid.txt
    """
    return ask(Count(limit), take_settings(given), **given)
