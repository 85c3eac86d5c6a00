"""Drives a worker with real threads and a real clock."""

import atexit
import threading
import time
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import NoReturn

from gridrace.errors import GridraceError, InternalError
from gridrace.native_search.handover import AnyModel
from gridrace.portfolio.messages import Event, Fatal, Joined, Order, Stop
from gridrace.portfolio.worker.host import Done
from gridrace.portfolio.worker.toolkit import Toolkit, Warm
from gridrace.portfolio.worker.worker import Worker
from gridrace.settings import Settings

_THREAD_NAME = "gridrace worker"
_LAST_TURN_SECONDS = 0.5


class WorkerThread:
    def __init__(self, settings: Settings, threads: int, tell: Callable[[Event], None]) -> None:
        self.settings = settings
        self.threads = threads
        self.warm: Warm | None = None
        """For the next model."""
        self._tell = tell
        self._inbox: SimpleQueue[Callable[[], None]] = SimpleQueue()
        self._worker = Worker(self)
        self._open = True
        self._actions = 0
        # New threads often start on a core that is in use, and share it for milliseconds.
        self._idle_threads: list[SimpleQueue[Callable[[], None] | None]] = []

    def start(self) -> None:
        _start(self._serve)
        self._tell(Joined())

    def post(self, order: Order) -> None:
        self.later(partial(self._obey, order))

    def close(self) -> None:
        """The thread ends once its solvers have. Nobody waits for that."""
        self._open = False
        self.later(partial(self._worker.obey, Stop()))

    def clock(self) -> float:
        return time.monotonic()

    def tell(self, event: Event) -> None:
        self._tell(event)

    def toolkit(self, model: AnyModel) -> Toolkit:
        warm, self.warm = self.warm, None
        return Toolkit(model, self.settings, warm)

    def run(self, action: Callable[[], object], done: Done) -> None:
        def attempt() -> None:
            began = time.monotonic()
            result: Callable[[], object]
            try:
                result = partial(_give, action())
            except Exception as error:
                result = partial(_raise, error)
            self.later(partial(finish, result, time.monotonic() - began))

        def finish(result: Callable[[], object], seconds: float) -> None:
            self._actions -= 1
            self._idle_threads.append(thread)
            done(result, seconds)

        thread = self._idle_threads.pop() if self._idle_threads else _new_thread()
        thread.put(attempt)
        self._actions += 1

    def later(self, action: Callable[[], None]) -> None:
        self._inbox.put(action)

    def _obey(self, order: Order) -> None:
        if self._open:
            self._worker.obey(order)

    def _serve(self) -> None:
        def step(action: Callable[[], None]) -> None:
            try:
                action()
            except GridraceError as error:
                self._tell(Fatal(error))
            except Exception as error:
                self._tell(Fatal(InternalError(f"a portfolio worker failed: {error!r}")))

        while self._open or self._actions:
            step(self._inbox.get())
        step(partial(self._worker.obey, Stop()))
        for thread in self._idle_threads:
            thread.put(None)


def _give(value: object) -> object:
    return value


def _raise(error: Exception) -> NoReturn:
    raise error


def _new_thread() -> SimpleQueue[Callable[[], None] | None]:
    """Its queue. It runs what is put there, until None."""
    actions: SimpleQueue[Callable[[], None] | None] = SimpleQueue()

    def run_all() -> None:
        while action := actions.get():
            action()

    _start(run_all)
    return actions


def _start(target: Callable[[], None]) -> None:
    threading.Thread(target=target, name=_THREAD_NAME, daemon=True).start()


@atexit.register
def _await_last_turns() -> None:
    """A thread that returns from compiled code while Python shuts down can crash it."""
    deadline = time.monotonic() + _LAST_TURN_SECONDS
    for thread in threading.enumerate():
        if thread.name == _THREAD_NAME:
            thread.join(max(0, deadline - time.monotonic()))
