"""The program of the ranks that gridrace starts for itself.

The scheduler stays in the user's process. Rank 0 passes orders and events between that and MPI.
"""

import os
import pickle
import signal
import socket
import sys
import threading
from pathlib import Path
from typing import BinaryIO

from gridrace.portfolio.job import lead
from gridrace.portfolio.launch import remove_address
from gridrace.portfolio.link import Link
from gridrace.portfolio.world import WORLD


def main(address: Path) -> None:
    with lead() as leading:
        if leading:
            _relay(address)


def _relay(address: Path) -> None:
    """Ends when the user's process hangs up, as it does even when it is killed."""
    try:
        connection = socket.socket(socket.AF_UNIX)
        try:
            connection.connect(str(address))
        finally:
            remove_address(address)
        orders = connection.makefile("rb")
        link = WORLD.link(pickle.load(orders), together=False)
        events = connection.makefile("wb")
        threading.Thread(target=_pass_events, args=(link, events), daemon=True).start()
        while True:
            link.send(*pickle.load(orders))
    finally:
        _end_job()


def _pass_events(link: Link, events: BinaryIO) -> None:
    try:
        while True:
            pickle.dump(link.inbox.get(), events)
            if link.inbox.empty():
                events.flush()
    finally:
        _end_job()


def _end_job() -> None:
    """A launcher kills all ranks when one dies of a signal. MPICH's can overlook a mere exit."""
    os.kill(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
