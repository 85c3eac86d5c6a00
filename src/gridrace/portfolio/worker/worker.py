"""The worker: a state machine that takes orders. It has no MPI, no thread and no clock."""

import pickle
from collections.abc import Callable, Sequence

from gridrace.engines.interface import Goal, Outcome
from gridrace.native_search.handover import AnyModel
from gridrace.portfolio import messages
from gridrace.portfolio.lineup import SolverSpec
from gridrace.portfolio.worker.host import Host
from gridrace.portfolio.worker.session import Session

_SCREENING_SECONDS = 0.05


class Worker:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._session: Session | None = None

    def obey(self, order: messages.Order) -> None:
        match order:
            case messages.Start():
                self._session = Session(order, self._host)
            case messages.Screen(models, goal):
                self._screen_all(models, goal)
            case messages.Call():
                self._host.tell(_call(order))
            case messages.Stop() if self._session is not None:
                self._session.stop()
                self._session = None
            case _ if self._session is not None:
                self._session.obey(order)

    def _screen_all(self, models: Sequence[AnyModel], goal: Goal) -> None:
        outcomes = [Outcome("native")] * len(models)
        places = iter(range(len(models)))
        running = min(self._host.threads, len(models))

        def screen_the_rest() -> None:
            for place in places:
                outcomes[place] = self._screen(models[place], goal)

        def done(result: Callable[[], None], _: float) -> None:
            nonlocal running
            result()
            running -= 1
            if not running:
                self._host.tell(messages.Screened(outcomes))

        for _ in range(running):
            self._host.run(screen_the_rest, done)

    def _screen(self, model: AnyModel, goal: Goal) -> Outcome:
        settings, began = self._host.settings, self._host.clock()
        spec = SolverSpec("native", branching=settings.branching, seed=settings.seed)
        seconds = min(_SCREENING_SECONDS, settings.timeout or _SCREENING_SECONDS)
        try:
            with self._host.toolkit(model).engine(spec) as engine:
                outcome = engine.advance(goal, began + seconds)
        except Exception:
            # The model goes on to a race, which reports the failure and has other engines.
            outcome = Outcome(spec.engine)
        outcome.statistics["seconds"] = self._host.clock() - began
        return outcome


def _call(call: messages.Call) -> messages.Returned:
    try:
        function, item = pickle.loads(call.function_and_item)
        return messages.Returned(call.number, pickle.dumps(function(item)), raised=False)
    except Exception as error:
        return messages.Returned(call.number, pickle.dumps(error), raised=True)
