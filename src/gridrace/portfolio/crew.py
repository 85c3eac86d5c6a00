"""The worker threads of one rank."""

import atexit
import threading
import time
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue

from gridrace.errors import GridraceError, InternalError
from gridrace.portfolio.messages import Event, Fatal, Order
from gridrace.portfolio.worker import Worker
from gridrace.settings import Settings

_THREAD_NAME = "gridrace worker"
_LAST_TURN_SECONDS = 0.5


class Crew:
    """Workers are numbered across the job, rank by rank."""

    def __init__(self, rank: int, settings: Settings, tell: Callable[[int, Event], None]) -> None:
        size = settings.threads or 1
        self._inboxes: dict[int, SimpleQueue[Order | None]] = {
            worker: SimpleQueue() for worker in range(rank * size, (rank + 1) * size)
        }
        for worker, inbox in self._inboxes.items():
            arguments = settings, inbox, partial(tell, worker)
            threading.Thread(target=_work, args=arguments, name=_THREAD_NAME, daemon=True).start()

    def post(self, worker: int, order: Order) -> None:
        self._inboxes[worker].put(order)

    def dismiss(self) -> None:
        """Each worker stops after its turn. Nobody waits for that."""
        for inbox in self._inboxes.values():
            inbox.put(None)


def _work(
    settings: Settings, inbox: SimpleQueue[Order | None], tell: Callable[[Event], None]
) -> None:
    worker = Worker(settings, tell)
    try:
        while True:
            if worker.busy and inbox.empty():
                worker.step()
            elif (order := inbox.get()) is not None:
                worker.obey(order)
            else:
                return worker.leave()
    except GridraceError as error:
        tell(Fatal(error))
    except BaseException as error:
        tell(Fatal(InternalError(f"a portfolio worker failed: {error!r}")))


@atexit.register
def _await_last_turns() -> None:
    """A thread that returns from compiled code while Python shuts down can crash it."""
    deadline = time.monotonic() + _LAST_TURN_SECONDS
    for thread in threading.enumerate():
        if thread.name == _THREAD_NAME:
            thread.join(max(0, deadline - time.monotonic()))
