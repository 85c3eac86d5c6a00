"""The three things that the portfolio does, each with one launch."""

import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import chain, islice, repeat
from typing import TypeVar

from gridrace.engines.interface import Goal, Outcome
from gridrace.errors import OptionError, OutOfTimeError
from gridrace.kinds import Puzzle
from gridrace.model.flat import Assignment
from gridrace.portfolio import messages
from gridrace.portfolio.checkpoint import Checkpoint
from gridrace.portfolio.collective import announcing, hearing
from gridrace.portfolio.contest import Entrant
from gridrace.portfolio.coordinator import Coordinator
from gridrace.portfolio.exchange import Hub, Outpost
from gridrace.portfolio.job import inside_job
from gridrace.portfolio.launch import LaunchedLink
from gridrace.portfolio.lineup import Lineup
from gridrace.portfolio.link import Link
from gridrace.portfolio.messages import EVERY, Solution
from gridrace.portfolio.scheduler import Finished, Found, Scheduler
from gridrace.portfolio.window import AHEAD, Window
from gridrace.portfolio.world import WORLD
from gridrace.settings import Settings

Item = TypeVar("Item")
Result = TypeVar("Result")


def race(
    puzzles: Iterable[Puzzle],
    goal: Goal,
    settings: Settings,
    input_ready: Callable[[], bool] = lambda: True,
) -> Generator[Outcome, None, None]:
    """An outcome for each puzzle, in their order. The timeout is for each.

    While `input_ready` says that the next puzzle would be waited for, answers come first.
    """
    Lineup(goal, settings)  # a mistake in --engines is worth no launch
    puzzles = iter(puzzles)
    if not (first := list(islice(puzzles, 1))):
        return
    puzzles = chain(first, puzzles)
    with _connect(settings) as link:
        if isinstance(link, Outpost):
            yield from hearing(link, puzzles)
        else:
            yield from _shared(link, _outcomes(link, puzzles, goal, settings, input_ready))


def stream(puzzle: Puzzle, settings: Settings) -> Generator[Assignment, None, None]:
    """Every solution once, in no set order. Workers pause when the caller falls behind."""
    if settings.checkpoint is not None:
        raise OptionError("--checkpoint cannot resume a list of all solutions; it can a count")
    Lineup(EVERY, settings)
    with _connect(settings) as link:
        if isinstance(link, Outpost):
            batches = hearing(link, repeat(puzzle), endless=True)
        else:
            batches = _shared(link, _batches(link, puzzle, settings))
        with closing(batches):
            yield from map(messages.as_assignment, chain.from_iterable(batches))


def deal(
    function: Callable[[Item], Result], items: Iterable[Item], settings: Settings
) -> Generator[Result, None, None]:
    """`map(function, items)` over the ranks. They must be able to import the function."""
    calls = (messages.Call(n, pickle.dumps((function, item))) for n, item in enumerate(items))
    with _connect(settings, together=False) as link:
        for returned in _returns(link, calls):
            result = pickle.loads(returned.result_or_error)
            if returned.raised:
                raise result
            yield result


def _connect(settings: Settings, together: bool = True) -> Link:
    if not inside_job():
        return LaunchedLink(settings)
    # Under any other strategy, a script's ranks may well have different puzzles.
    return WORLD.link(settings, together and settings.strategy == "portfolio")


def _shared(
    link: Link, results: Generator[tuple[Puzzle, Result], None, None]
) -> Generator[Result, None, None]:
    with closing(results):
        if isinstance(link, Hub) and not WORLD.led:
            yield from announcing(link, results)
        else:
            yield from (result for _, result in results)


def _outcomes(
    link: Link,
    puzzles: Iterator[Puzzle],
    goal: Goal,
    settings: Settings,
    input_ready: Callable[[], bool],
) -> Generator[tuple[Puzzle, Outcome], None, None]:
    with ExitStack() as stack:
        checkpoint = None
        if settings.checkpoint is not None:
            checkpoint = stack.enter_context(closing(Checkpoint(settings.checkpoint, goal)))
        scheduler = Scheduler(link.workers, goal, settings)
        coordinator = stack.enter_context(Coordinator(scheduler, link, checkpoint))
        window = Window(puzzles, link.workers, checkpoint)
        while True:
            yield from window.take_ready()
            if entrants := window.fill(input_ready):
                coordinator.submit(entrants)
            elif window.waiting:
                finished = coordinator.next_result()
                assert isinstance(finished, Finished)
                window.outcomes[finished.number] = finished.outcome
            elif window.at_end and not window.outcomes:
                return


def _batches(
    link: Link, puzzle: Puzzle, settings: Settings
) -> Generator[tuple[Puzzle, Iterable[Solution]], None, None]:
    with Coordinator(Scheduler(link.workers, EVERY, settings), link, None) as coordinator:
        coordinator.submit([Entrant(0, puzzle)])
        while isinstance(result := coordinator.next_result(), Found):
            link.send(result.worker, messages.Proceed())
            yield puzzle, result.solutions
    if not result.outcome.exhausted:
        raise OutOfTimeError(f"out of time after {settings.timeout:g} s; there may be more")


def _returns(link: Link, calls: Iterator[messages.Call]) -> Iterator[messages.Returned]:
    # Two calls to a worker, so that it has the next at hand.
    openings = deque([*range(link.workers)] * 2)
    returned: dict[int, messages.Returned] = {}
    sent = answered = 0
    while True:
        for call in islice(calls, min(len(openings), answered + AHEAD * link.workers - sent)):
            link.send(openings.popleft(), call)
            sent += 1
        if answered == sent:
            return
        if answered in returned:
            yield returned.pop(answered)
            answered += 1
            continue
        worker, event = link.inbox.get()
        if isinstance(event, messages.Fatal):
            raise event.error
        if isinstance(event, messages.Returned):
            returned[event.number] = event
            openings.append(worker)
