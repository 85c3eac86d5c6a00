"""Wake-up calls between the ranks of one host, so that they need not poll MPI for messages."""

import os
import socket
import threading
from collections.abc import Callable
from contextlib import suppress


class Wakeups:
    """An empty datagram to an abstract socket, which only Linux has. It leaves no file behind."""

    def __init__(self) -> None:
        self.address = b"\0gridrace-" + os.urandom(16)
        self.on_wakeup: Callable[[], None] = lambda: None
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self._socket.settimeout(None)  # whatever default the user's script has set
        with suppress(OSError):
            self._socket.bind(self.address)
            threading.Thread(target=self._listen, name="gridrace wake-ups", daemon=True).start()

    def wake(self, address: bytes) -> bool:
        """False if that rank is out of reach."""
        try:
            self._socket.sendto(b"", socket.MSG_DONTWAIT, address)
        except OSError as error:
            return isinstance(error, BlockingIOError)  # it has enough calls waiting
        return True

    def _listen(self) -> None:
        while True:
            self._socket.recv(1)
            self.on_wakeup()
