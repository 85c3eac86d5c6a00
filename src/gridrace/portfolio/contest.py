"""The race for one puzzle: who searches what, and when the answer is known."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from gridrace.engines.interface import Goal, Outcome
from gridrace.errors import InternalError
from gridrace.kinds import Puzzle
from gridrace.model.flat import Cube
from gridrace.portfolio import messages
from gridrace.portfolio.cubes import share_of
from gridrace.portfolio.ledger import Ledger
from gridrace.portfolio.lemmas import LemmaPool
from gridrace.portfolio.lineup import Row, Seat
from gridrace.portfolio.messages import EVERY, Order, Piece, Progress, Solution
from gridrace.portfolio.team import Activity, Slot, Team
from gridrace.settings import Settings

REPORT_SECONDS = 0.1
_ATTEMPTS = 3
"""A seat whose engine raises this often gets no more work."""
_PATIENCE_SECONDS = 0.1
"""A seat that has not shared its cube by then is not waited for."""
_LONGEST_CORE = 8


class Snapshot(NamedTuple):
    """All that is needed to go on: `cubes` hold every solution that is not among the `counted`."""

    cubes: Sequence[Cube] = ((),)
    counted: int = 0
    solutions: Sequence[Solution] = ()


class Entrant(NamedTuple):
    number: int
    puzzle: Puzzle
    snapshot: Snapshot = Snapshot()
    seconds_spent: float = 0


class Standing(NamedTuple):
    """What the live view shows of a contest."""

    number: int
    seconds: float
    share_closed: float
    cubes_open: int
    found: int
    activities: list[Activity]


class Contest:
    def __init__(
        self,
        entrant: Entrant,
        goal: Goal,
        settings: Settings,
        rows: dict[int, Row],
        send: Callable[[int, Order], None],
        now: float,
    ) -> None:
        self.entrant = entrant
        self.started = now - entrant.seconds_spent
        self.ended: float | None = None
        self.team = Team(settings.threads or 1)
        self.messages = 0
        self._goal = goal
        self._stealing = settings.stealing is not False
        self._send_order = send
        # A large team reports less often, so that the scheduler's load stays about the same.
        self._interval = REPORT_SECONDS * max(1, len(rows) / 50)
        self._ledger: Ledger[Slot] = Ledger(
            self._first_pieces(rows.values(), settings.cubes), entrant.snapshot.counted
        )
        self._idle: deque[Slot] = deque()
        self._asked: dict[Slot, float] = {}
        self._stolen = 0
        self._solutions = dict.fromkeys(entrant.snapshot.solutions)
        self._at_least = max(entrant.snapshot.counted, len(self._solutions))
        self._total: int | None = None
        self._winner: Slot | None = None
        self._lemmas = LemmaPool()
        self._next_sharing = now
        for worker, seats in rows.items():
            self.admit(worker, seats, now)

    def admit(self, worker: int, seats: Row, now: float) -> None:
        self._send(worker, messages.Join(self.entrant.puzzle, self._goal, seats, self._interval))
        if lemmas := self._lemmas.for_a_newcomer():
            self._send(worker, messages.Learn(lemmas))
        for slot in self.team.add(worker, seats):
            self._employ(slot)
        self._deal(now)

    def progress(self, worker: int, progress: Progress, now: float) -> None:
        slot = self.team.slots[worker][progress.seat]
        if self._goal != EVERY:
            self._keep(progress.solutions)
        if slot.seat.on_cubes:
            self._cube_progress(slot, progress)
        else:
            self._whole_progress(progress)
        if self._total is not None and self._total < self._at_least:
            raise InternalError(
                f"engines disagree: {self.team.describe(slot)} ends the count at {self._total}, "
                f"but {self._at_least} solutions were found"
            )
        if self._total is not None or self._at_least >= (self._goal.limit or math.inf):
            self._winner = slot
            self.end(now)
        else:
            self._deal(now)

    def pulse(self, worker: int, pulse: messages.Pulse) -> None:
        for seat, figures in pulse.figures.items():
            self.team.slots[worker][seat].figures = figures
        self._lemmas.add(pulse.lemmas)
        if pulse.last:
            self.team.present.remove(worker)

    def failure(self, worker: int, failed: messages.Failed, now: float) -> str:
        """Deals the lost work again, and says what happened."""
        slot = self.team.slots[worker][failed.seat]
        slot.failures += 1
        report = f"{self.team.describe(slot)}, failed: {failed.cause}"
        if slot.seat.on_cubes:
            if self._goal == EVERY and self._ledger.held[slot].pending:
                raise InternalError(f"{report}; to go on would repeat solutions")
            self._ledger.take_back(slot)
            self._asked.pop(slot, None)
        if all(other.failures >= _ATTEMPTS for other in self.team.all_slots()):
            raise InternalError(f"{report}; no engine is left")
        if slot.failures < _ATTEMPTS:
            self._employ(slot)
        self._deal(now)
        return f"{report}; {'trying again' if slot.failures < _ATTEMPTS else 'going on without it'}"

    def tick(self, now: float) -> None:
        self._deal(now)
        if now >= self._next_sharing and (lemmas := self._lemmas.next_round()):
            for worker in self.team.slots:
                self._send(worker, messages.Learn(lemmas))
            self._next_sharing = now + self._interval

    def end(self, now: float) -> None:
        self.ended = now
        for worker in self.team.slots:
            self._send(worker, messages.Leave())

    def snapshot(self) -> Snapshot:
        return Snapshot(self._ledger.unfinished(), self._ledger.counted, list(self._solutions))

    def standing(self, now: float) -> Standing:
        ledger = self._ledger
        activities = [
            Activity(worker, self._running(slots), self.team.busy_seconds(worker))
            for worker, slots in sorted(self.team.slots.items())
        ]
        return Standing(
            number=self.entrant.number,
            seconds=now - self.started,
            share_closed=max(0, 1 - share_of(ledger.unfinished())),
            cubes_open=ledger.open + len(ledger.held),
            found=self._at_least,
            activities=activities,
        )

    def outcome(self) -> Outcome:
        assert self.ended is not None
        limit = self._goal.limit or self._at_least
        statistics = self.team.statistics(self._winner) | {
            "seconds": self.ended - self.started,
            "cubes_made": self._ledger.made,
            "cubes_closed": self._ledger.closed,
            "cubes_stolen": self._stolen,
            "lemmas_shared": self._lemmas.shared,
            "messages": self.messages,
        }
        return Outcome(
            engine=(self._winner or self.team.all_slots()[0]).seat.engine,
            count=min(self._at_least, limit),
            solutions=list(map(messages.as_assignment, self._solutions)),
            exhausted=self._total is not None and self._total < (self._goal.limit or math.inf),
            statistics=statistics,
        )

    def _first_pieces(self, rows: Iterable[Row], wanted: int | None) -> list[Piece]:
        takers = [seat for row in rows for seat in row if seat.on_cubes]
        wanted = wanted or sum(map(self._parts_for, takers))
        cubes = self.entrant.snapshot.cubes
        return [Piece(cube, max(1, wanted // len(cubes))) for cube in cubes]

    def _parts_for(self, seat: Seat) -> int:
        if not self._stealing:
            return 16  # only a fine first split can even out the load
        # The native core gives work away for nothing, where others have to start over.
        return 1 if seat.engine == "native" else 2

    def _cube_progress(self, slot: Slot, progress: Progress) -> None:
        ledger = self._ledger
        ledger.enter(slot, progress)
        if progress.given is not None and self._asked.pop(slot, None) is not None:
            self._stolen += 1
        if slot not in ledger.held:
            self._asked.pop(slot, None)
            self._idle.append(slot)
        if progress.core is not None:
            ledger.refute(progress.core)
            # Held cubes that fall to the same core are closed by their engines, given the lemma.
            if 0 < len(progress.core) <= _LONGEST_CORE:
                self._lemmas.add([tuple(fact ^ 1 for fact in progress.core)])
        self._at_least = max(self._at_least, ledger.counted + ledger.pending)
        if ledger.exhausted:
            self._total = ledger.counted
        if progress.core == ():
            self._total = 0

    def _whole_progress(self, progress: Progress) -> None:
        # Its solutions also lie in the cubes, so its tally stands beside theirs, never on top.
        self._at_least = max(self._at_least, progress.counted + progress.pending)
        if progress.held == []:
            self._total = progress.counted

    def _keep(self, solutions: Iterable[Solution]) -> None:
        for solution in solutions:
            if len(self._solutions) < self._goal.keep:
                self._solutions[solution] = None
        self._at_least = max(self._at_least, len(self._solutions))

    def _employ(self, slot: Slot) -> None:
        if slot.seat.on_cubes:
            self._idle.append(slot)
        else:
            self._send(slot.worker, messages.Assign(slot.number, Piece(())))

    def _deal(self, now: float) -> None:
        while self._idle and self._ledger.open:
            slot = self._idle.popleft()
            self._send(slot.worker, messages.Assign(slot.number, self._ledger.deal(slot)))
        if self._idle and self._stealing:
            self._steal(now)

    def _steal(self, now: float) -> None:
        """For each idle seat that no cube is on its way to, asks the seat that holds most."""
        awaited = sum(now - asked < _PATIENCE_SECONDS for asked in self._asked.values())
        if awaited >= len(self._idle):
            return
        held = self._ledger.held
        victims = [slot for slot in held if slot not in self._asked and held[slot].parts <= 1]
        victims.sort(key=lambda slot: held[slot].share, reverse=True)
        for slot in victims[: len(self._idle) - awaited]:
            self._asked[slot] = now
            self._send(slot.worker, messages.Share(slot.number))

    def _running(self, slots: list[Slot]) -> list[str]:
        return [
            str(slot.seat)
            for slot in slots
            if slot.figures
            and (slot in self._ledger.held if slot.seat.on_cubes else slot.failures < _ATTEMPTS)
        ]

    def _send(self, worker: int, order: Order) -> None:
        self.messages += 1
        self._send_order(worker, order)
