"""The scheduler: a state machine that takes events and gives orders.

It has no MPI, no thread and no clock. Whoever drives it passes the time in and carries out what
`outputs` returns: MPI in production, a simulated clock in tests.

In a batch, puzzles are first screened in bundles, since most are too easy to be worth a message of
their own. Each that resists gets a contest. A free worker takes a new puzzle while there is one,
and otherwise joins the contest with the fewest workers.
"""

import heapq
import math
from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gridrace.engines.interface import Goal, Outcome
from gridrace.portfolio import messages
from gridrace.portfolio.contest import Contest, Entrant, Snapshot, Standing
from gridrace.portfolio.lineup import Lineup, Seat
from gridrace.portfolio.messages import EVERY, Event, Order, Solution
from gridrace.portfolio.team import Team
from gridrace.settings import Settings

BUNDLE_CELLS = 16_000
_FAREWELL_SECONDS = 0.03
"""How long an answer waits for the last figures of the workers that lost."""
_FREE_LAUNCH_SECONDS = 0.4
"""This much of the launch does not count against a puzzle's time limit."""


class Letter(NamedTuple):
    worker: int
    order: Order


class Finished(NamedTuple):
    number: int
    outcome: Outcome
    rest: Snapshot | None = None
    """Where to go on, if time ran out."""


class Found(NamedTuple):
    """Solutions of a stream. The worker needs `Proceed` for each such batch."""

    worker: int
    solutions: Sequence[Solution]


class Notice(NamedTuple):
    text: str


Output = Letter | Finished | Found | Notice


class Scheduler:
    def __init__(self, workers: int, goal: Goal, settings: Settings) -> None:
        self._workers = workers
        self._goal = goal
        self._settings = settings
        self._lineup = Lineup(goal, settings)
        self._free = deque(range(workers))
        self._unscreened: deque[Entrant] = deque()
        self._resisting: list[Entrant] = []
        self._bundles: dict[int, list[Entrant]] = {}
        self._contests: dict[int, Contest] = {}
        self._contest_of: dict[int, Contest] = {}
        self._launched = math.inf
        self._in_batch = False
        self._outputs: list[Output] = []

    def outputs(self) -> list[Output]:
        """What is to be done, since the last call."""
        outputs, self._outputs = self._outputs, []
        return outputs

    def submit(self, entrants: Iterable[Entrant], now: float) -> None:
        entrants = list(entrants)
        self._in_batch |= any(entrant.number > 0 for entrant in entrants)
        # Whoever names engines or cubes wants to see them run.
        screening = self._in_batch and not (self._settings.engines or self._settings.cubes)
        for entrant in entrants:
            if screening and entrant.snapshot == Snapshot():
                self._unscreened.append(entrant)
            else:
                heapq.heappush(self._resisting, entrant)
        self._occupy(now)

    def handle(self, worker: int, event: Event, now: float) -> None:
        match event:
            case messages.Progress() | messages.Pulse() | messages.Failed():
                self._contest_event(worker, event, now)
            case messages.Screened(outcomes):
                for entrant, outcome in zip(self._bundles.pop(worker), outcomes, strict=True):
                    self._screened(worker, entrant, outcome)
                self._release(worker, now)
            case messages.Launched():
                self._launched = now
            case messages.Fatal(error):
                raise error

    def tick(self, now: float) -> None:
        """To be called every few hundredths of a second."""
        for contest in list(self._contests.values()):
            if contest.ended is not None:
                if now >= contest.ended + _FAREWELL_SECONDS:
                    self._announce(contest)
            elif now >= self._deadline(contest):
                contest.end(now)
            else:
                contest.tick(now)

    def snapshots(self) -> dict[int, Snapshot]:
        return {contest.entrant.number: contest.snapshot() for contest in self._running()}

    def standings(self, now: float) -> list[Standing]:
        return [contest.standing(now) for contest in self._running()]

    def _running(self) -> list[Contest]:
        return [contest for contest in self._contests.values() if contest.ended is None]

    def _launch_seconds(self, contest: Contest) -> float:
        return max(0, self._launched - contest.started)

    def _deadline(self, contest: Contest) -> float:
        allowance = min(self._launch_seconds(contest), _FREE_LAUNCH_SECONDS)
        return contest.started + allowance + (self._settings.timeout or math.inf)

    def _contest_event(
        self, worker: int, event: messages.Progress | messages.Pulse | messages.Failed, now: float
    ) -> None:
        contest = self._contest_of[worker]
        contest.messages += 1
        if isinstance(event, messages.Pulse):
            contest.pulse(worker, event)
            if event.last:
                self._farewell(worker, contest, now)
        elif contest.ended is not None:
            return
        elif isinstance(event, messages.Failed):
            self._outputs.append(Notice(contest.failure(worker, event, now)))
        else:
            if self._goal == EVERY and event.solutions:
                self._outputs.append(Found(worker, event.solutions))
            contest.progress(worker, event, now)

    def _farewell(self, worker: int, contest: Contest, now: float) -> None:
        del self._contest_of[worker]
        if not contest.team.present and contest.entrant.number in self._contests:
            self._announce(contest)
        self._release(worker, now)

    def _announce(self, contest: Contest) -> None:
        number = contest.entrant.number
        del self._contests[number]
        outcome = contest.outcome()
        statistics = outcome.statistics
        statistics["launch_seconds"] = min(self._launch_seconds(contest), statistics["seconds"])
        rest = None if outcome.meets(self._goal) else contest.snapshot()
        self._outputs.append(Finished(number, outcome, rest))

    def _screened(self, worker: int, entrant: Entrant, outcome: Outcome) -> None:
        seconds = outcome.statistics.pop("seconds")
        if not outcome.meets(self._goal):
            heapq.heappush(self._resisting, entrant._replace(seconds_spent=seconds))
            return
        team = Team(self._settings.threads or 1)
        [slot] = team.add(worker, (Seat(outcome.engine),))
        slot.figures = outcome.statistics | {"busy_seconds": seconds}
        no_cubes = {"cubes_made": 0, "cubes_closed": 0, "cubes_stolen": 0}
        outcome.statistics = team.statistics(slot) | no_cubes | {"seconds": seconds, "messages": 2}
        self._outputs.append(Finished(entrant.number, outcome))

    def _release(self, worker: int, now: float) -> None:
        self._free.append(worker)
        self._occupy(now)

    def _occupy(self, now: float) -> None:
        while self._free:
            if self._resisting:
                self._open_contest(now)
            elif self._unscreened:
                self._send_bundle(self._free.popleft())
            elif running := self._running():
                self._reinforce(min(running, key=lambda contest: len(contest.team.slots)), now)
            else:
                return

    def _open_contest(self, now: float) -> None:
        size = max(1, len(self._free) // (len(self._resisting) + len(self._unscreened)))
        workers = sorted(self._free.popleft() for _ in range(size))
        rows = {worker: self._lineup.seats(place, size) for place, worker in enumerate(workers)}
        entrant = heapq.heappop(self._resisting)
        contest = Contest(entrant, self._goal, self._settings, rows, self._send, now)
        self._contests[entrant.number] = contest
        self._contest_of.update(dict.fromkeys(workers, contest))

    def _reinforce(self, contest: Contest, now: float) -> None:
        worker, place = self._free.popleft(), len(contest.team.slots)
        self._contest_of[worker] = contest
        contest.admit(worker, self._lineup.seats(place, place + 1), now)

    def _send_bundle(self, worker: int) -> None:
        most = math.ceil(len(self._unscreened) / (2 * self._workers))
        bundle: list[Entrant] = []
        cells = 0
        while len(bundle) < most and cells < BUNDLE_CELLS:
            bundle.append(self._unscreened.popleft())
            cells += bundle[-1].puzzle.area
        self._bundles[worker] = bundle
        self._send(worker, messages.Screen([entrant.puzzle for entrant in bundle], self._goal))

    def _send(self, worker: int, order: Order) -> None:
        self._outputs.append(Letter(worker, order))
