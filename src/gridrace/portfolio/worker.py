"""A worker: one core's worth of seats, which take turns. Like the scheduler, it knows no MPI."""

import math
import pickle
import time
from collections.abc import Callable

from gridrace.engines.interface import Goal, Outcome
from gridrace.errors import OptionError
from gridrace.kinds import Puzzle
from gridrace.portfolio import messages
from gridrace.portfolio.lineup import Seat
from gridrace.portfolio.messages import EVERY, Event, Join, Order, Progress
from gridrace.portfolio.runner import Runner, Task
from gridrace.portfolio.workshop import Workshop
from gridrace.settings import Settings

_SCREENING_SECONDS = 0.05
_BATCHES_AHEAD = 2
"""How far a worker may run ahead of the reader of a stream."""

Clock = Callable[[], float]
Equip = Callable[[Puzzle, Settings], Workshop]


class Worker:
    """Whoever drives it passes orders to `obey`, and calls `step` for as long as it is `busy`."""

    def __init__(
        self,
        settings: Settings,
        tell: Callable[[Event], None],
        clock: Clock = time.monotonic,
        equip: Equip = Workshop,
    ) -> None:
        self._settings = settings
        self._tell = tell
        self._clock = clock
        self._equip = equip
        self._shift: Shift | None = None

    @property
    def busy(self) -> bool:
        return self._shift is not None and self._shift.busy

    def step(self) -> None:
        assert self._shift is not None
        self._shift.step()

    def obey(self, order: Order) -> None:
        match order:
            case Join():
                workshop = self._equip(order.puzzle, self._settings)
                stealing = self._settings.stealing is not False
                runners = [
                    Runner(number, order, workshop, self._clock, stealing)
                    for number in range(len(order.seats))
                ]
                self._shift = Shift(order, runners, self._tell, self._clock)
            case messages.Screen(puzzles, goal):
                self._tell(messages.Screened([self._screen(puzzle, goal) for puzzle in puzzles]))
            case messages.Call():
                self._tell(_call(order))
            case messages.Leave():
                self.leave()
            case _ if self._shift is not None:
                self._shift.obey(order)

    def leave(self) -> None:
        if self._shift is not None:
            self._shift.end()
        self._shift = None

    def _screen(self, puzzle: Puzzle, goal: Goal) -> Outcome:
        began = self._clock()
        seat = Seat("native", branching=self._settings.branching, seed=self._settings.seed)
        seconds = min(_SCREENING_SECONDS, self._settings.timeout or _SCREENING_SECONDS)
        try:
            with self._equip(puzzle, self._settings).engine(seat) as engine:
                outcome = engine.advance(goal, began + seconds)
        except Exception:
            # The puzzle goes on to a contest, which reports the failure and has other engines.
            outcome = Outcome(seat.engine)
        outcome.statistics["seconds"] = self._clock() - began
        return outcome


class Shift:
    """A worker's time on one puzzle."""

    def __init__(
        self, join: Join, runners: list[Runner], tell: Callable[[Event], None], clock: Clock
    ) -> None:
        self._join = join
        self._runners = runners
        self._tell = tell
        self._clock = clock
        self._next_pulse = clock() + join.interval
        self._seniority = min(seat.after for seat in join.seats)
        """Seats whose `after` is no more than this get turns."""
        self._busy_seconds = dict.fromkeys(runners, 0.0)
        self._searchers: list[Runner] = []
        self._used = dict.fromkeys(runners, 0.0)
        """Time had, over share: the seat with the least is next."""
        self._batches_ahead = 0

    @property
    def busy(self) -> bool:
        return bool(self._due()) and self._batches_ahead < _BATCHES_AHEAD

    def obey(self, order: Order) -> None:
        match order:
            case messages.Assign(seat, piece):
                self._runners[seat].assign(piece)
            case messages.Share(seat) if task := self._runners[seat].task:
                task.wanted = True
            case messages.Learn(lemmas):
                for runner in self._runners:
                    runner.learn(lemmas)
            case messages.Proceed():
                self._batches_ahead -= 1

    def step(self) -> None:
        # Others may be waiting for a cube, so splitting does not wait for the seat's turn.
        if not any(self._attempt(runner, runner.divide) for runner in self._runners):
            self._take_turn(self._next_runner())
        if self._clock() >= self._next_pulse:
            self._next_pulse = self._clock() + self._join.interval
            self._pulse()

    def end(self) -> None:
        self._pulse(last=True)
        for runner in self._runners:
            runner.drop()

    def _due(self) -> list[Runner]:
        return [each for each in self._runners if each.task and each.seat.after <= self._seniority]

    def _next_runner(self) -> Runner:
        due = self._due()
        # No seat saves up time while it has nothing to do.
        least = min(self._used[runner] for runner in due)
        for runner in self._runners:
            self._used[runner] = max(self._used[runner], least)
        return min(due, key=self._used.__getitem__)

    def _take_turn(self, runner: Runner) -> None:
        if runner not in self._searchers:
            self._searchers.append(runner)
            self._pulse()
        began = self._clock()
        self._attempt(runner, runner.search)
        seconds = self._clock() - began
        self._used[runner] += seconds / runner.seat.share
        self._seniority += seconds

    def _attempt(self, runner: Runner, action: Callable[[Task], Progress | None]) -> bool:
        """True if there was something to tell."""
        if runner.task is None:
            return False
        began = self._clock()
        try:
            progress = action(runner.task)
        except OptionError:
            raise
        except Exception as error:
            runner.drop()
            self._seniority = math.inf  # the others may be all that is left
            self._tell(messages.Failed(runner.number, f"{type(error).__name__}: {error}"))
            return True
        self._busy_seconds[runner] += self._clock() - began
        if progress is not None:
            self._batches_ahead += self._join.goal == EVERY and bool(progress.solutions)
            self._tell(progress)
        return progress is not None

    def _pulse(self, last: bool = False) -> None:
        figures = {
            runner.number: runner.engine_figures | {"busy_seconds": self._busy_seconds[runner]}
            for runner in self._searchers
        }
        lemmas = [] if last else [lemma for runner in self._runners for lemma in runner.lemmas()]
        self._tell(messages.Pulse(figures, lemmas, last))


def _call(call: messages.Call) -> messages.Returned:
    try:
        function, item = pickle.loads(call.function_and_item)
        return messages.Returned(call.number, pickle.dumps(function(item)), raised=False)
    except Exception as error:
        return messages.Returned(call.number, pickle.dumps(error), raised=True)
