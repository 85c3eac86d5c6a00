"""Drives the scheduler with real time, real workers and a real checkpoint file.

It has a thread of its own, so that work goes on while the caller reads input or prints results.
"""

import atexit
import logging
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Self

from gridrace.errors import InternalError
from gridrace.portfolio.checkpoint import Checkpoint
from gridrace.portfolio.contest import Entrant, Standing
from gridrace.portfolio.link import NOBODY, Link
from gridrace.portfolio.scheduler import Finished, Found, Letter, Notice, Scheduler
from gridrace.portfolio.view import View

TICK_SECONDS = 0.01
SAVE_SECONDS = 1.0
_FRAME_SECONDS = 0.2


class Coordinator:
    def __init__(self, scheduler: Scheduler, link: Link, checkpoint: Checkpoint | None) -> None:
        self._scheduler = scheduler
        self._link = link
        self._checkpoint = checkpoint
        self._results: SimpleQueue[Finished | Found | Notice | Exception] = SimpleQueue()
        self._view = View()
        self._running = True
        self._lock = threading.RLock()
        self._thread = threading.Thread(target=self._run, name="gridrace scheduler", daemon=True)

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

    def submit(self, entrants: list[Entrant]) -> None:
        self._ask(lambda: self._scheduler.submit(entrants, time.monotonic()))

    def next_result(self) -> Finished | Found:
        while not isinstance(result := self._await_output(), Finished | Found):
            if isinstance(result, Exception):
                raise result
            _warn(result.text)
        return result

    def _await_output(self) -> Finished | Found | Notice | Exception:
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
        self._link.inbox.put((NOBODY, request))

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
                _warn(str(error))

    def _loop(self) -> None:
        next_tick = time.monotonic()
        next_save = next_tick + SAVE_SECONDS
        while self._running:
            try:
                worker, event = self._link.inbox.get(timeout=TICK_SECONDS)
            except Empty:
                event = None
            with self._lock:
                now = time.monotonic()
                if callable(event):
                    event()
                elif event is not None:
                    self._scheduler.handle(worker, event, now)
                if now >= next_tick:
                    next_tick = now + TICK_SECONDS
                    self._scheduler.tick(now)
                self._carry_out()
                if now >= next_save:
                    self._save()
                    next_save = now + max(SAVE_SECONDS, 20 * (time.monotonic() - now))

    def _carry_out(self) -> None:
        for output in self._scheduler.outputs():
            if isinstance(output, Letter):
                self._link.send(*output)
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
        """Finished puzzles only: the books of the others may be what went wrong."""
        if self._checkpoint:
            with self._lock:
                self._checkpoint.save()


def _warn(text: str) -> None:
    logging.getLogger("gridrace").warning("gridrace: %s", text)
