"""A rank's part in one race: its cubes, its solvers, and what it tells the master of them.

The master sees one holding for the whole rank. Within that, the session deals cubes to its solvers
from a pool of its own, just as the master does to ranks.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from gridrace.engines.interface import Outcome, Statistics
from gridrace.errors import InternalError, OptionError
from gridrace.model.flat import Clause
from gridrace.portfolio import messages
from gridrace.portfolio.cube_pool import Bundle, CubePool, Progress
from gridrace.portfolio.cubes import halves
from gridrace.portfolio.lineup import NATIVE_ON_CUBES, TRIALS, Shares, SolverSpec
from gridrace.portfolio.master.clause_pool import CLAUSES_A_ROUND
from gridrace.portfolio.messages import EVERY, Order, Start
from gridrace.portfolio.worker.cores import TURN_SECONDS, Cores
from gridrace.portfolio.worker.host import Host
from gridrace.portfolio.worker.solver import Solver, Task
from gridrace.portfolio.worker.trials import Trials

SETTLE_SECONDS = 0.5
_BATCHES_AHEAD = 2
"""How far a rank may run ahead of the reader of a stream."""

User = Solver | Trials


class Session:
    def __init__(self, start: Start, host: Host) -> None:
        self._start = start
        self._host = host
        self._clock = host.clock
        self._toolkit = host.toolkit(start.model)
        self._stealing = host.settings.stealing is not False
        self._saving = host.settings.checkpoint is not None
        self._cores = Cores(host.threads)
        self._users: dict[SolverSpec, User] = {}
        self._leaving: set[User] = set()
        """No longer allotted, and still in a turn."""
        self._figures: dict[SolverSpec, Statistics] = {}

        self._cubes: CubePool[Solver] = CubePool()
        self._holding = False
        self._asked = False
        self._stolen = 0
        self._splitting = False
        self._latest = NATIVE_ON_CUBES
        """The solver that last got somewhere with a cube."""
        self._counted_told = self._pending_told = 0
        self._batches_ahead = 0

        self._outbox: list[Clause] = []
        self._next_report = self._clock() + start.interval
        self._next_settling: dict[Solver | None, float] = {}
        self._stopped = False

    def obey(self, order: Order) -> None:
        match order:
            case messages.Allot(shares):
                self._allot(shares)
            case Bundle(cubes, parts):
                self._holding = True
                self._cubes.add_singly(cubes, parts)
            case messages.Steal():
                self._asked = self._holding
            case messages.Learn(clauses):
                self._pass_on(clauses)
                return
            case messages.Proceed():
                self._batches_ahead -= 1
        self._proceed()

    def stop(self) -> None:
        self._stopped = True
        self._report(last=True)
        for user in list(self._users.values()):
            self._dismiss(user)

    def _solvers(self) -> list[Solver]:
        return [user for user in self._users.values() if isinstance(user, Solver)]

    def _allot(self, shares: Shares) -> None:
        for spec in self._users.keys() - shares.keys():
            self._dismiss(self._users[spec])
        for spec, share in shares.items():
            if spec not in self._users:
                self._users[spec] = self._new_user(spec)
            self._users[spec].share = share

    def _new_user(self, spec: SolverSpec) -> User:
        if spec.engine == TRIALS.engine:
            return Trials(spec, self._start.goal, self._host.settings, self._toolkit, self._clock)
        solver = Solver(spec, self._start, self._toolkit, self._clock)
        solver.task = None if spec.on_cubes else Task([()])
        return solver

    def _dismiss(self, user: User, failed: bool = False) -> None:
        if self._users.get(user.spec) is user:
            del self._users[user.spec]
        if user.cores:
            self._leaving.add(user)
            user.interrupt()
            return
        self._leaving.discard(user)
        if isinstance(user, Solver) and user in self._cubes.held and not self._stopped:
            if not failed:
                self._enter(user, user.settle)
            if user in self._cubes.held:
                if self._start.goal == EVERY and self._cubes.held[user].pending:
                    raise InternalError(f"{user.spec} failed; to go on would repeat solutions")
                self._cubes.take_back(user)
        user.close()

    # What happens next: this runs after every order and every turn.

    def _proceed(self) -> None:
        if self._asked:
            self._give()
        if self._cubes.splitting:
            self._split_later()
        else:
            self._deal()
        self._tell_progress()
        if self._batches_ahead < _BATCHES_AHEAD:
            self._start_turns()
        if self._clock() >= self._next_report:
            self._report()

    def _give(self) -> None:
        if not self._cubes.open:
            self._take_from_solvers()
        # All that is left stays here, or idle ranks could pass it round for ever.
        spare = self._cubes.open - (not self._cubes.held)
        if spare > 0:
            self._asked = False
            self._tell_progress(self._cubes.take(math.ceil(spare / 2)))

    def _split_later(self) -> None:
        """One cut of the first split at a time, so that orders are heard in between."""

        def split() -> None:
            self._splitting = False
            if self._cubes.splitting and not self._stopped:
                [cube], parts = self._cubes.take()
                if (fact := self._toolkit.split(cube)) is None:
                    self._cubes.add(Bundle([cube]))
                else:
                    first, second = halves(cube, fact)
                    self._cubes.add(Bundle([first], parts - parts // 2))
                    self._cubes.add(Bundle([second], parts // 2))
                    self._cubes.made += 1
            if not self._stopped:
                self._proceed()

        if not self._splitting:
            self._splitting = True
            self._host.later(split)

    def _idle(self) -> list[Solver]:
        return [each for each in self._solvers() if each.spec.on_cubes and each.task is None]

    def _deal(self) -> None:
        while idle := self._idle():
            solver = idle[0]
            if not self._cubes.open:
                if not self._take_from_solvers():
                    return
                self._stolen += self._stealing
            most = math.ceil(self._cubes.open / len(idle)) if solver.is_native else 1
            solver.task = Task(self._cubes.deal(solver, most, one_cube=not solver.is_native).cubes)

    def _take_from_solvers(self) -> bool:
        """Refills the pool from the solver that holds most. One that is running is stopped."""
        held = self._cubes.held
        for solver in sorted(held, key=lambda solver: held[solver].share, reverse=True):
            if solver.cores:
                if self._stealing and not solver.hurried:
                    solver.interrupt()
            # Without stealing, the native core still has cubes that it has not begun.
            elif self._stealing or solver.is_native:
                self._enter(solver, solver.divide)
                if self._cubes.open:
                    return True
        return False

    def _start_turns(self) -> None:
        wanted = self._stealing and (self._asked or bool(self._idle()))
        ready = [user for user in self._users.values() if user.cores or user.has_work]
        for user, count in self._cores.plan(ready).items():
            assert isinstance(user, Solver | Trials)
            if user.cores:
                user.interrupt()
                continue
            seconds = TURN_SECONDS
            if isinstance(user, Solver):
                seconds = user.next_turn(hurry=wanted and user.spec.on_cubes)
            self._cores.lend(user, count)
            self._host.run(partial(user.search, seconds), partial(self._end_turn, user))

    # What a turn has brought.

    def _end_turn(self, user: User, result: Callable[[], Any], seconds: float) -> None:
        self._cores.reclaim(user, seconds, self._clock())
        if self._stopped:
            self._dismiss(user)
            return
        try:
            news = result()
        except Exception as error:
            self._fail(user, error)
        else:
            if isinstance(user, Solver):
                self._searched(user, news)
            elif news is not None:
                self._host.tell(news)
        if user in self._leaving:
            self._dismiss(user)
        self._proceed()

    def _searched(self, solver: Solver, outcome: Outcome) -> None:
        task, now = solver.task, self._clock()
        assert task is not None
        self._figures[solver.spec] = outcome.statistics
        if outcome.count:
            self._put_off_trials(now)
        if outcome.solutions:
            self._batches_ahead += self._start.goal == EVERY
            solutions = [solution.tobytes() for solution in outcome.solutions]
            self._host.tell(messages.Found(solver.spec, solutions))
        if solver.spec.on_cubes:
            self._latest = solver.spec
            self._cubes.enter(solver, solver.progress(outcome.exhausted))
            self._look_after_cubes(solver, now)
        else:
            if outcome.count or outcome.exhausted:
                self._host.tell(messages.Tally(solver.spec, task.found, outcome.exhausted))
            if outcome.exhausted:
                solver.task = None
        if outcome.core == () and solver.spec.on_cubes:
            self._host.tell(messages.Tally(solver.spec, 0, complete=True))
        if now >= solver.next_report:
            solver.next_report = now + self._start.interval
            self._collect_clauses(solver)

    def _look_after_cubes(self, solver: Solver, now: float) -> None:
        if solver.task is None:
            return
        # Only closed cubes can be saved. Otherwise the native core is best left to its own splits.
        if solver.overdue and self._stealing and (self._saving or not solver.is_native):
            self._enter(solver, solver.divide)
        if solver.task and (self._saving or solver.task.found) and self._settling_due(solver, now):
            self._enter(solver, solver.settle)

    def _settling_due(self, who: Solver | None, now: float) -> bool:
        period = max(SETTLE_SECONDS, self._start.interval)
        due = now >= self._next_settling.setdefault(who, now + period)
        if due:
            self._next_settling[who] = now + period
        return due

    def _put_off_trials(self, now: float) -> None:
        for user in self._users.values():
            if isinstance(user, Trials):
                user.last_solution = now

    def _enter(self, solver: Solver, action: Callable[[], Progress | None]) -> None:
        try:
            progress = action()
        except Exception as error:
            self._fail(solver, error)
            return
        if progress is not None:
            self._cubes.enter(solver, progress)

    def _fail(self, user: User, error: Exception) -> None:
        if isinstance(error, OptionError):
            raise error
        self._dismiss(user, failed=True)
        self._host.tell(messages.Failed(user.spec, f"{type(error).__name__}: {error}"))

    # What the master and the other solvers are told.

    def _tell_progress(self, given: Bundle | None = None, routine: bool = False) -> None:
        """Only when it matters, unless it is `routine`."""
        cubes = self._cubes
        if not self._holding:
            return
        unspoken = cubes.counted - self._counted_told
        helpless = not cubes.held and not any(each.spec.on_cubes for each in self._solvers())
        if helpless and cubes.open and not given:
            given = Bundle([cube for _ in range(cubes.open) for cube in cubes.take().cubes])
        if cubes.exhausted or (
            routine and self._saving and self._settling_due(None, self._clock())
        ):
            progress = Progress(cubes.unfinished(), given, unspoken, cubes.pending)
            self._counted_told = cubes.counted
            self._holding = not cubes.exhausted
            self._asked &= self._holding
        else:
            progress = Progress(None, given, 0, unspoken + cubes.pending)
            enough = cubes.counted + cubes.pending >= (self._start.goal.limit or math.inf)
            if not given and not (progress.pending != self._pending_told and (routine or enough)):
                return
        self._pending_told = progress.pending
        self._host.tell(messages.Searched(self._latest, progress))

    def _collect_clauses(self, solver: Solver) -> None:
        if self._start.quota or len(self._solvers()) > 1:
            clauses = solver.clauses(self._start.quota or CLAUSES_A_ROUND)
            self._pass_on(clauses, author=solver)
            self._outbox += clauses

    def _pass_on(self, clauses: list[Clause], author: Solver | None = None) -> None:
        for solver in self._solvers():
            if solver is not author:
                solver.learn(clauses)

    def _report(self, last: bool = False) -> None:
        self._next_report = self._clock() + self._start.interval
        cubes = self._cubes
        if not last:
            self._tell_progress(routine=True)
        counts = {"cubes_made": cubes.made, "cubes_closed": cubes.closed}
        left = cubes.open_share() + sum(holding.share for holding in cubes.held.values())
        clauses = [] if last else sorted(self._outbox, key=len)[: self._start.quota]
        self._outbox = []
        self._host.tell(
            messages.Report(
                figures=dict(self._figures),
                cores=self._cores.use(),
                cubes=counts | {"cubes_stolen": self._stolen},
                share_left=left,
                clauses=clauses,
                last=last,
            )
        )
