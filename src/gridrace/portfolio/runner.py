"""One seat at work: its engine, its cube, and what it tells the scheduler of them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from gridrace.engines.interface import Engine, Goal, Outcome, Statistics
from gridrace.model import Clause, Cube
from gridrace.portfolio.cubes import halves
from gridrace.portfolio.lineup import Seat
from gridrace.portfolio.messages import EVERY, Join, Piece, Progress
from gridrace.portfolio.workshop import Divisible, Workshop

BUDGET_SECONDS = 1.0
"""A cube that has had this much time is split, and what is kept gets twice as long."""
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
        self._next_report = 0.0
        self._engine: Engine | None = None
        self._inbox: list[Clause] = []
        self._own_lemmas: set[Clause] = set()

    @property
    def urgent(self) -> bool:
        """Others are waiting for it to split its cube."""
        task = self.task
        return task is not None and (task.parts > 1 or (task.wanted and task.splittable))

    def assign(self, piece: Piece) -> None:
        self.task = Task(piece.cube, piece.parts, BUDGET_SECONDS)
        self._next_report = self._clock() + self._interval

    def turn(self) -> Progress | None:
        task = self.task
        assert task is not None
        if task.parts > 1:
            return self._halve(task)
        overdue = self._resplits and task.spent >= task.budget
        if (task.wanted or overdue) and task.splittable and (progress := self._divide(task)):
            task.wanted = False
            if overdue:
                task.spent, task.budget = 0, 2 * task.budget
            return progress
        return self._search(task)

    def lemmas(self) -> list[Clause]:
        proved = self._engine.lemmas() if self._engine else []
        self._own_lemmas.update(proved)
        return proved

    def learn(self, lemmas: list[Clause]) -> None:
        self._inbox += (lemma for lemma in lemmas if lemma not in self._own_lemmas)
        self._own_lemmas.difference_update(lemmas)

    def drop(self) -> None:
        engine, self._engine, self.task = self._engine, None, None
        if engine is not None:
            engine.close()

    @cached_property
    def _turn_seconds(self) -> float:
        short = self.seat.on_cubes and self.seat.engine == "native"
        return _SHORT_TURN_SECONDS if short else _TURN_SECONDS

    def _divisible(self) -> Divisible | None:
        small = self._workshop.variables <= _MOST_VARIABLES_TO_LIST
        engine = self._engine
        return engine if small and self.seat.on_cubes and isinstance(engine, Divisible) else None

    def _divide(self, task: Task) -> Progress | None:
        engine = self._divisible()
        if engine is None or not task.begun:
            # Halving starts the search anew, and a stream must not repeat what it has sent.
            task.splittable = not (self._goal == EVERY and task.found)
            return self._halve(task) if task.splittable and task.begun else None
        if (branch := engine.donate()) is None:
            return None
        task.intact = False
        return self._settle(task, engine.remaining())._replace(given=Piece(branch))

    def _halve(self, task: Task) -> Progress | None:
        fact = self._workshop.split(task.cube)
        if fact is None:
            task.parts, task.splittable = 1, False
            return None
        task.cube, other = halves(task.cube, fact)
        given = Piece(other, max(1, task.parts // 2))
        task.parts = max(1, task.parts - given.parts)
        task.begun, task.found = False, 0
        return Progress(self.number, [task.cube], given)

    def _search(self, task: Task) -> Progress | None:
        began = self._clock()
        engine = self._ready_engine(task)
        outcome = engine.advance(self._rest_of_goal(task), began + self._turn_seconds)
        now = self._clock()
        task.spent += now - began
        task.found += outcome.count
        self.engine_figures = outcome.statistics
        progress = self._report(task, outcome, due=now >= self._next_report)
        if progress is None or not outcome.solutions:
            return progress
        return progress._replace(solutions=[solution.tobytes() for solution in outcome.solutions])

    def _ready_engine(self, task: Task) -> Engine:
        if self._engine is None:
            self._engine = self._workshop.engine(self.seat)
        if self._inbox:
            self._engine.learn(self._inbox)
            self._inbox = []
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
