"""The MPI job that this process is a rank of.

Either rank 0 *leads* it, and the others serve whatever runs it opens; or a script runs on every
rank, and they open each run together.
"""

import atexit
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from gridrace.errors import InternalError
from gridrace.portfolio.exchange import Exchange, Hub, Outpost
from gridrace.portfolio.launchers import forget_launcher, seen_launcher
from gridrace.portfolio.link import Link, LocalLink
from gridrace.portfolio.wire import Wire, nap_after, wait_until
from gridrace.settings import Settings

_GRACE_SECONDS = 1.0
"""After SIGTERM, the time that rank 0 has to save before a rank's death ends the job."""


class World:
    def __init__(self) -> None:
        self.led = False
        self._launcher = seen_launcher()
        self._wire: Wire | None = None
        self._run: Exchange | None = None
        self._opening = threading.Lock()
        atexit.register(self._close_run)

    def link(self, settings: Settings, together: bool) -> Link:
        """`together` says that, unless the job is led, every rank is making this call."""
        with self._opening:
            taken = self._run is not None and self._run.active
            if taken or not (self.led or together):
                return LocalLink(settings)
            wire = self._join()
            if not self.led:
                wire.meet()
            self._run = Hub(wire, settings) if wire.rank == 0 else self._follow(wire)
            return self._run or LocalLink(settings)

    @contextmanager
    def leadership(self) -> Iterator[bool]:
        try:
            wire = self._join()
        except InternalError as error:
            # Every rank fails alike, and one message is enough.
            if self._launcher is None or self._launcher.rank == 0:
                print(f"gridrace: {error}", file=sys.stderr)
                sys.exit(error.exit_status)
            sys.exit()
        self.led = True
        if wire.rank:
            self._serve(wire)
        try:
            yield wire.rank == 0
        finally:
            self.led = False
            if wire.rank == 0:
                self._dismiss(wire)

    def _join(self) -> Wire:
        assert self._launcher is not None
        if self._wire is None:
            self._wire = Wire(self._launcher)
            forget_launcher()
        if self._wire.abandoned:
            raise InternalError("the MPI job has lost a rank")
        return self._wire

    def _follow(self, wire: Wire) -> Outpost | None:
        """Waits for rank 0 to open a run. None if it ends the job instead."""
        began = time.monotonic()
        # A parcel at this point is from a scheduler that outlived its run.
        while (arrival := wire.receive()) is None or isinstance(arrival[1], list):
            time.sleep(nap_after(time.monotonic() - began))
        _, settings = arrival
        return None if settings is None else Outpost(wire, settings)

    def _serve(self, wire: Wire) -> None:
        # Launchers pass these signals to every rank, and it is for rank 0 to act on them.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(
            signal.SIGTERM, lambda *_: signal.setitimer(signal.ITIMER_REAL, _GRACE_SECONDS)
        )
        while not wire.abandoned:
            with self._opening:
                self._run = self._follow(wire)
            if self._run is None:
                return
            self._run.close()

    def _dismiss(self, wire: Wire) -> None:
        self._close_run()
        if not wire.abandoned:
            for rank in range(1, wire.size):
                wire.send(rank, None)
            wait_until(wire.sent)

    def _close_run(self) -> None:
        if self._run is not None:
            self._run.close()


WORLD = World()
