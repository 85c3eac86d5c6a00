"""A script that runs on every rank: rank 0 finds the results, and all ranks get them."""

from collections.abc import Generator, Iterator
from typing import Any, NamedTuple, TypeVar

from gridrace.errors import GridraceError, InternalError, OptionError
from gridrace.kinds import Puzzle
from gridrace.portfolio.checkpoint import fingerprint
from gridrace.portfolio.exchange import Hub, Outpost, Signal
from gridrace.portfolio.messages import Fatal

Result = TypeVar("Result")


class News(NamedTuple):
    puzzle: str
    result: Any


def announcing(hub: Hub, results: Iterator[tuple[Puzzle, Result]]) -> Iterator[Result]:
    try:
        for puzzle, result in results:
            hub.announce(News(fingerprint(puzzle), result))
            yield result
    except BaseException as error:
        stopped = InternalError(f"rank 0 stopped early: {error!r}")
        hub.announce(Fatal(error if isinstance(error, GridraceError) else stopped))
        raise


def hearing(
    outpost: Outpost, puzzles: Iterator[Puzzle], endless: bool = False
) -> Generator[Any, None, None]:
    """One result for each puzzle. If they are `endless`, as many as rank 0 has."""
    for puzzle in puzzles:
        _, news = outpost.inbox.get()
        if isinstance(news, Fatal):
            raise news.error
        if news is Signal.CLOSE and endless:
            return
        if news is Signal.CLOSE or news.puzzle != fingerprint(puzzle):
            raise OptionError(
                "under mpiexec the portfolio works on all ranks together, so each must pass the "
                f"same puzzles; those of rank {outpost.rank} differ from those of rank 0"
            )
        yield news.result
