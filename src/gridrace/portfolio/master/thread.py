"""Drives the scheduler with real time, a real transport and a real checkpoint file.

It has a thread of its own, so that work goes on while the caller reads input or prints results.
"""

import atexit
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Self

from gridrace.errors import InternalError
from gridrace.portfolio.master.race import Problem
from gridrace.portfolio.master.scheduler import Finished, Notice, Outgoing, Scheduler, Streamed
from gridrace.portfolio.master.statistics import Standing
from gridrace.portfolio.progress import View, warn
from gridrace.portfolio.transport import MASTER, Transport

if TYPE_CHECKING:
    from gridrace.portfolio.checkpoint import Checkpoint

TICK_SECONDS = 0.02
SAVE_SECONDS = 1.0
_FRAME_SECONDS = 0.2


class Master:
    def __init__(
        self, scheduler: Scheduler, transport: Transport, checkpoint: "Checkpoint | None"
    ) -> None:
        self._scheduler = scheduler
        self._transport = transport
        self._checkpoint = checkpoint
        self._results: SimpleQueue[Finished | Streamed | Notice | Exception] = SimpleQueue()
        self._view = View()
        self._running = True
        self._lock = threading.RLock()
        self._thread = threading.Thread(target=self._run, name="gridrace master", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        atexit.register(self._stop)
        if self._checkpoint and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
            with suppress(ValueError):  # only the main thread may
                signal.signal(signal.SIGTERM, self._terminate)
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()
        atexit.unregister(self._stop)
        if signal.getsignal(signal.SIGTERM) == self._terminate:
            with suppress(ValueError):
                signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def submit(self, problems: list[Problem]) -> None:
        self._ask(lambda: self._scheduler.submit(problems, time.monotonic()))

    def next_result(self) -> Finished | Streamed:
        while not isinstance(result := self._await_output(), Finished | Streamed):
            if isinstance(result, Exception):
                raise result
            warn(result.text)
        return result

    def _await_output(self) -> Finished | Streamed | Notice | Exception:
        try:
            while True:
                with suppress(Empty):
                    return self._results.get(timeout=_FRAME_SECONDS)
                self._view.show(self._standings)
        finally:
            self._view.wipe()

    def _standings(self) -> list[Standing]:
        with self._lock:
            return self._scheduler.standings(time.monotonic())

    def _ask(self, request: Callable[[], None]) -> None:
        """Has the scheduler's thread do this, after the events that have come so far."""
        self._transport.inbox.put((MASTER, request))

    def _stop(self) -> None:
        self._ask(lambda: setattr(self, "_running", False))
        self._thread.join()

    def _terminate(self, number: int, _: object) -> None:
        """Saves, and then dies of the signal as it would have."""
        self._view.wipe()
        with self._lock:
            self._save()
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)

    def _run(self) -> None:
        try:
            try:
                self._loop()
            except InternalError:
                self._save_after_failure()
                raise
            with self._lock:
                self._save()
        except Exception as error:
            self._results.put(error)
            if not self._running:  # nobody is waiting for results any more
                warn(str(error))

    def _loop(self) -> None:
        next_tick = time.monotonic()
        next_save = next_tick + SAVE_SECONDS
        while self._running:
            try:
                rank, event = self._transport.inbox.get(timeout=TICK_SECONDS)
            except Empty:
                event = None
            with self._lock:
                now = time.monotonic()
                if callable(event):
                    event()
                elif event is not None:
                    self._scheduler.handle(rank, event, now)
                if now >= next_tick:
                    next_tick = now + TICK_SECONDS
                    self._scheduler.tick(now)
                self._carry_out()
                if now >= next_save:
                    self._save()
                    next_save = now + max(SAVE_SECONDS, 20 * (time.monotonic() - now))

    def _carry_out(self) -> None:
        for output in self._scheduler.outputs():
            if isinstance(output, Outgoing):
                self._transport.send(*output)
                continue
            if self._checkpoint and isinstance(output, Finished):
                if output.rest is None:
                    self._checkpoint.note_answer(output.number, output.outcome)
                else:
                    self._checkpoint.note_progress(output.number, output.rest)
            self._results.put(output)

    def _save(self) -> None:
        if self._checkpoint:
            for number, snapshot in self._scheduler.snapshots().items():
                self._checkpoint.note_progress(number, snapshot)
            self._checkpoint.save()

    def _save_after_failure(self) -> None:
        """Finished puzzles only: the cubes of the others may be what went wrong."""
        if self._checkpoint:
            with self._lock:
                self._checkpoint.save()
