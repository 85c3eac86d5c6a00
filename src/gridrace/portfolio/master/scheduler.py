"""The scheduler: a state machine that takes events and gives orders.

It has no MPI, no thread and no clock. Whoever drives it passes the time in and carries out what
`outputs` returns: a transport in production, a simulated cluster in tests.

When several problems wait, they are first screened in batches, since most are too easy to be worth
a message of their own. Each that resists gets a race. A free rank takes a new problem while there
is one, and otherwise joins the race with the fewest ranks.
"""

import heapq
import math
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from gridrace.engines.interface import Goal, Outcome
from gridrace.portfolio import messages
from gridrace.portfolio.lineup import SolverSpec
from gridrace.portfolio.master import statistics
from gridrace.portfolio.master.race import Problem, Race, Snapshot
from gridrace.portfolio.master.statistics import Standing, Winner
from gridrace.portfolio.messages import EVERY, Event, Order, Report, Solution
from gridrace.settings import Settings

BATCH_VARIABLES = 16_000
"""So many for each thread are screened at a time."""
_LAST_REPORT_SECONDS, _WINNERS_REPORT_SECONDS = 0.03, 0.5
"""How long an answer waits for the last figures of the ranks."""


class Outgoing(NamedTuple):
    rank: int
    order: Order


class Finished(NamedTuple):
    number: int
    outcome: Outcome
    rest: Snapshot | None = None
    """Where to go on, if time ran out."""


class Streamed(NamedTuple):
    """Solutions of a stream. The rank needs `Proceed` for each such batch."""

    rank: int
    solutions: Sequence[Solution]


class Notice(NamedTuple):
    text: str


Output = Outgoing | Finished | Streamed | Notice


class Scheduler:
    """It plans for so many ranks of so many threads, and uses each once it has `Joined`."""

    def __init__(self, ranks: int, threads: int, goal: Goal, settings: Settings) -> None:
        self._ranks, self._threads = ranks, threads
        self._goal = goal
        self._settings = settings
        self._absent = ranks
        self._launched = math.inf
        self._free: deque[int] = deque()
        self._unscreened: deque[Problem] = deque()
        self._resisting: list[Problem] = []
        self._batches: dict[int, list[Problem]] = {}
        self._races: dict[int, Race] = {}
        self._race_of: dict[int, Race] = {}
        self._outputs: list[Output] = []

    def outputs(self) -> list[Output]:
        """What is to be done, since the last call."""
        outputs, self._outputs = self._outputs, []
        return outputs

    def submit(self, problems: Sequence[Problem], now: float) -> None:
        several = len(problems) > 1 or self._batches or self._races
        # Whoever names engines or cubes wants to see them run.
        screening = several and not (self._settings.engines or self._settings.cubes)
        for problem in problems:
            if screening and problem.snapshot == Snapshot():
                self._unscreened.append(problem)
            else:
                heapq.heappush(self._resisting, problem)
        self._occupy(now)

    def handle(self, rank: int, event: Event, now: float) -> None:
        match event:
            case messages.Joined():
                self._absent -= 1
                if not self._absent:
                    self._launched = now
                self._release(rank, now)
            case messages.Screened(outcomes):
                for problem, outcome in zip(self._batches.pop(rank), outcomes, strict=True):
                    self._screened(rank, problem, outcome)
                self._release(rank, now)
            case messages.Fatal(error):
                raise error
            case _:
                assert not isinstance(event, messages.Returned)
                self._race_event(rank, event, now)

    def tick(self, now: float) -> None:
        """To be called every few hundredths of a second."""
        for race in list(self._races.values()):
            if race.ended is not None:
                wait = _LAST_REPORT_SECONDS if race.winner_reported else _WINNERS_REPORT_SECONDS
                if now >= race.ended + wait:
                    self._announce(race)
            elif now >= race.started + (self._settings.timeout or math.inf):
                race.end(now)
            else:
                race.tick(now)

    def snapshots(self) -> dict[int, Snapshot]:
        return {race.problem.number: race.snapshot() for race in self._running()}

    def standings(self, now: float) -> list[Standing]:
        return [race.standing(now) for race in self._running()]

    def _running(self) -> list[Race]:
        return [race for race in self._races.values() if race.ended is None]

    def _race_event(self, rank: int, event: messages.RaceEvent, now: float) -> None:
        race = self._race_of[rank]
        if self._goal == EVERY and isinstance(event, messages.Found) and race.ended is None:
            self._outputs.append(Streamed(rank, event.solutions))
        if warning := race.handle(rank, event, now):
            self._outputs.append(Notice(warning))
        if isinstance(event, Report) and event.last:
            del self._race_of[rank]
            if race.all_reported and race.problem.number in self._races:
                self._announce(race)
            self._release(rank, now)

    def _announce(self, race: Race) -> None:
        number = race.problem.number
        del self._races[number]
        outcome = race.outcome()
        launch = max(0, self._launched - race.started) if self._ranks > 1 else 0
        outcome.statistics["launch_seconds"] = min(launch, outcome.statistics["seconds"])
        unfinished = self._settings.checkpoint is not None and not outcome.meets(self._goal)
        self._outputs.append(Finished(number, outcome, race.snapshot() if unfinished else None))

    def _screened(self, rank: int, problem: Problem, outcome: Outcome) -> None:
        figures = outcome.statistics
        if not outcome.meets(self._goal):
            heapq.heappush(self._resisting, problem._replace(seconds_spent=figures["seconds"]))
            return
        winner = Winner(rank, SolverSpec(outcome.engine))
        outcome.statistics = statistics.of_one_solver(figures, winner) | {"messages": 2}
        self._outputs.append(Finished(problem.number, outcome))

    def _release(self, rank: int, now: float) -> None:
        self._free.append(rank)
        self._occupy(now)

    def _occupy(self, now: float) -> None:
        while self._free:
            if self._resisting:
                self._open_race(now)
            elif self._unscreened:
                self._send_batch(self._free.popleft())
            elif running := self._running():
                self._admit(min(running, key=lambda race: len(race.members)), now)
            else:
                return

    def _open_race(self, now: float) -> None:
        waiting = len(self._resisting) + len(self._unscreened)
        leaving = sum(race.ended is not None for race in self._race_of.values())
        ranks = max(1, (len(self._free) + self._absent + leaving) // waiting)
        problem = heapq.heappop(self._resisting)
        race = Race(problem, self._goal, self._settings, ranks, self._threads, self._send, now)
        self._races[problem.number] = race
        self._free = deque(sorted(self._free))
        for _ in range(min(ranks, len(self._free))):
            self._admit(race, now)

    def _admit(self, race: Race, now: float) -> None:
        rank = self._free.popleft()
        self._race_of[rank] = race
        race.admit(rank, now)

    def _send_batch(self, rank: int) -> None:
        most = max(self._threads, math.ceil(len(self._unscreened) / (2 * self._ranks)))
        batch: list[Problem] = []
        variables = 0
        while self._unscreened and len(batch) < most:
            batch.append(self._unscreened.popleft())
            variables += min(len(batch[-1].model.domains), BATCH_VARIABLES)
            if variables >= BATCH_VARIABLES * self._threads:
                break
        self._batches[rank] = batch
        self._send(rank, messages.Screen([problem.model for problem in batch], self._goal))

    def _send(self, rank: int, order: Order) -> None:
        self._outputs.append(Outgoing(rank, order))
