"""One seat at work: its engine, its cube, and what it tells the scheduler of them."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

from gridrace.engines.interface import Engine, Goal, Outcome, Statistics
from gridrace.model.flat import Clause, Cube
from gridrace.portfolio.cubes import halves
from gridrace.portfolio.lemmas import MOST_LEMMAS
from gridrace.portfolio.lineup import Seat
from gridrace.portfolio.messages import EVERY, Join, Piece, Progress
from gridrace.portfolio.workshop import Divisible, Workshop

BUDGET_SECONDS = 1.0
"""A cube that has had this much time is split, and what is kept gets twice as long."""
_FRUITFUL_DISCOUNT = 0.1
"""Time that brings solutions counts less against the budget."""
_TURN_SECONDS = 0.02
_SHORT_TURN_SECONDS = 0.004
"""For native cubes, where an idle worker may be waiting for the turn to end."""
_BATCH_BYTES = 100_000
_MOST_VARIABLES_TO_LIST = 64 * 64
"""A list of what remains grows as the square of the depth, so larger models go without."""


@dataclass
class Task:
    cube: Cube
    parts: int
    budget: float
    spent: float = 0
    begun: bool = False
    intact: bool = True
    """Nothing has been donated."""
    splittable: bool = True
    wanted: bool = False
    """An idle seat is waiting for a part of it."""
    found: int = 0
    entered: int = 0
    """How many of those found the scheduler has on its books."""


class Runner:
    def __init__(
        self,
        number: int,
        join: Join,
        workshop: Workshop,
        clock: Callable[[], float],
        stealing: bool,
    ) -> None:
        self.number = number
        self.seat: Seat = join.seats[number]
        self.task: Task | None = None
        self.engine_figures: Statistics = {}
        self._goal = join.goal
        self._interval = join.interval
        self._workshop = workshop
        self._clock = clock
        self._resplits = stealing and self.seat.on_cubes
        short = self.seat.on_cubes and self.seat.engine == "native"
        self._turn_seconds = _SHORT_TURN_SECONDS if short else _TURN_SECONDS
        self._next_report = 0.0
        self._engine: Engine | None = None
        self._inbox: deque[Clause] = deque(maxlen=MOST_LEMMAS)
        self._own_lemmas: set[Clause] = set()

    def assign(self, piece: Piece) -> None:
        self.task = Task(piece.cube, piece.parts, BUDGET_SECONDS)
        self._next_report = self._clock() + self._interval

    def divide(self, task: Task) -> Progress | None:
        """Part with some of the cube, if there is a reason to and a way."""
        overdue = self._resplits and task.spent >= task.budget
        if not task.splittable or not (task.parts > 1 or task.wanted or overdue):
            return None
        engine = self._divisible() if task.begun else None
        progress = self._donate(task, engine) if engine else self._halve(task)
        if progress is not None:
            task.wanted = False
            if overdue:
                task.spent, task.budget = 0, 2 * task.budget
        return progress

    def search(self, task: Task) -> Progress | None:
        began = self._clock()
        engine = self._ready_engine(task)
        outcome = engine.advance(self._rest_of_goal(task), began + self._turn_seconds)
        now = self._clock()
        task.spent += (now - began) * (_FRUITFUL_DISCOUNT if outcome.count else 1)
        task.found += outcome.count
        self.engine_figures = outcome.statistics
        progress = self._report(task, outcome, due=now >= self._next_report)
        if progress is None or not outcome.solutions:
            return progress
        return progress._replace(solutions=[solution.tobytes() for solution in outcome.solutions])

    def lemmas(self) -> list[Clause]:
        proved = self._engine.lemmas() if self._engine else []
        if len(self._own_lemmas) > MOST_LEMMAS:
            self._own_lemmas.clear()
        self._own_lemmas.update(proved)
        return proved

    def learn(self, lemmas: list[Clause]) -> None:
        self._inbox += (lemma for lemma in lemmas if lemma not in self._own_lemmas)

    def drop(self) -> None:
        engine, self._engine, self.task = self._engine, None, None
        if engine is not None:
            engine.close()

    def _divisible(self) -> Divisible | None:
        small = self._workshop.variables <= _MOST_VARIABLES_TO_LIST
        able = small and self.seat.on_cubes and hasattr(self._engine, "donate")
        return cast(Divisible, self._engine) if able else None

    def _donate(self, task: Task, engine: Divisible) -> Progress | None:
        if (branch := engine.donate()) is None:
            return None
        task.intact = False
        return self._settle(task, engine.remaining())._replace(given=Piece(branch))

    def _halve(self, task: Task) -> Progress | None:
        """The kept half is searched from its start, so what was found is written off."""
        already_sent = self._goal == EVERY and task.found
        fact = None if already_sent else self._workshop.split(task.cube)
        if fact is None:
            task.splittable = False
            return None
        task.cube, other = halves(task.cube, fact)
        given = Piece(other, max(1, task.parts // 2))
        task.parts = max(1, task.parts - given.parts)
        task.begun, task.found = False, 0
        return Progress(self.number, [task.cube], given)

    def _ready_engine(self, task: Task) -> Engine:
        if self._engine is None:
            self._engine = self._workshop.engine(self.seat)
        if self._inbox:
            self._engine.learn(list(self._inbox))
            self._inbox.clear()
        if not task.begun:
            self._engine.start(task.cube)
            task.begun = True
        return self._engine

    def _rest_of_goal(self, task: Task) -> Goal:
        if self._goal == EVERY:
            batch = max(1, _BATCH_BYTES // self._workshop.variables)
            return Goal(batch, batch)
        limit, keep = self._goal
        return Goal(limit and limit - task.found, max(0, keep - task.found))

    def _report(self, task: Task, outcome: Outcome, due: bool) -> Progress | None:
        if outcome.exhausted:
            refuted = self.seat.on_cubes and task.intact and not task.found
            return self._settle(task, [])._replace(core=outcome.core if refuted else None)
        unentered = task.found - task.entered
        if task.found == self._goal.limit:
            self.task = None
        elif due and unentered:
            self._next_report = self._clock() + self._interval
            if engine := self._divisible():
                return self._settle(task, engine.remaining())
        elif not outcome.solutions:
            return None
        return Progress(self.number, pending=unentered)

    def _settle(self, task: Task, remaining: list[Cube]) -> Progress:
        """Put all that was found on the books: none of it lies in what remains."""
        counted, task.entered = task.found - task.entered, task.found
        if not remaining:
            self.task = None
        return Progress(self.number, remaining, counted=counted)
