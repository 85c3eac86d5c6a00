"""Starting ranks of our own, and making sure that they end."""

import os
import pickle
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue

from gridrace.errors import InternalError
from gridrace.portfolio.link import NOBODY, Link
from gridrace.portfolio.messages import Fatal, Order
from gridrace.settings import Settings

_LONGEST_FOLDER = 60
"""The whole address of a socket must fit in about 100 bytes."""
_EXIT_SECONDS = 0.25
_EXPLANATION_SECONDS = 2.0

# Whatever the launcher, the ranks are to stay on this host and may outnumber its cores.
_DEFAULT_ENVIRONMENT = {
    "HYDRA_RMK": "user",
    "HYDRA_LAUNCHER": "fork",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_MCA_mpi_yield_when_idle": "0",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
    # Making ready for a network that is never used would be a fifth of the launch.
    "UCX_MEM_EVENTS": "no",
    "UCX_TLS": "self,sm",
    "OPENBLAS_NUM_THREADS": "1",
}


class LaunchedLink(Link):
    """Orders may be sent at once: they wait for the ranks to come up."""

    def __init__(self, settings: Settings) -> None:
        ranks = max(1, settings.cores // (settings.threads or 1))
        super().__init__(ranks, settings)
        mpiexec = find_mpiexec()
        self._outbox: SimpleQueue[object] = SimpleQueue()
        self._outbox.put(settings)
        self._connection: socket.socket | None = None
        self._closed = False
        self._address = _private_address()
        try:
            self._listener = socket.create_server(str(self._address), family=socket.AF_UNIX)
            self._launcher = _start(mpiexec, ranks, self._address)
        except OSError as error:
            remove_address(self._address)
            raise InternalError(f"cannot start {mpiexec}: {error}") from None
        self._watcher = threading.Thread(target=self._watch_launcher, daemon=True)
        self._watcher.start()
        threading.Thread(target=self._read_events, daemon=True).start()

    def send(self, worker: int, order: Order) -> None:
        self._outbox.put((worker, order))

    def close(self) -> None:
        self._closed = True
        self._outbox.put(None)
        remove_address(self._address)
        if self._connection is not None:
            with suppress(OSError):
                self._connection.shutdown(socket.SHUT_RDWR)
        # Rank 0 ends the job when it finds us gone. Force is for one that is slow or stuck.
        for force in self._launcher.terminate, self._launcher.kill:
            self._watcher.join(_EXIT_SECONDS)
            force()
        self._launcher.wait()

    def _watch_launcher(self) -> None:
        assert self._launcher.stdout is not None
        with self._launcher.stdout as output:
            last_words = output.read().decode(errors="replace")
        what = "could not start" if self._connection is None else "has died"
        self.deliver(NOBODY, Fatal(InternalError(f"an MPI rank {what}: {_gist(last_words)}")))
        self._closed = True

    def _read_events(self) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError), self._accept() as connection:
            self._connection = connection
            threading.Thread(target=self._write_orders, args=(connection,), daemon=True).start()
            with connection.makefile("rb") as events:
                while not self._closed:
                    self.inbox.put(pickle.load(events))
        # The launcher's end tells why a connection broke, unless it has not noticed.
        self._watcher.join(_EXPLANATION_SECONDS)
        self.deliver(NOBODY, Fatal(InternalError("an MPI rank has died: rank 0 hung up")))

    def _accept(self) -> socket.socket:
        with self._listener as listener:
            listener.settimeout(0.1)
            while not self._closed:
                with suppress(TimeoutError):
                    connection, _ = listener.accept()
                    connection.settimeout(None)
                    return connection
        raise EOFError

    def _write_orders(self, connection: socket.socket) -> None:
        with suppress(OSError), connection.makefile("wb") as orders:
            while (order := self._outbox.get()) is not None:
                pickle.dump(order, orders)
                if self._outbox.empty():
                    orders.flush()


def find_mpiexec() -> str:
    """The launcher that goes with the library that mpi4py will load."""
    if named := os.environ.get("GRIDRACE_MPIEXEC"):
        return named
    import site

    prefixes = [] if os.environ.get("MPI4PY_LIBMPI") else [sys.prefix, site.getuserbase()]
    folders = [*(str(Path(prefix, "bin")) for prefix in prefixes), *os.get_exec_path()]
    if found := shutil.which("mpiexec", path=os.pathsep.join(folders)):
        return found
    raise InternalError("no mpiexec was found: install the mpich package or set GRIDRACE_MPIEXEC")


def remove_address(address: Path) -> None:
    with suppress(OSError):
        address.unlink(missing_ok=True)
        address.parent.rmdir()


def _private_address() -> Path:
    """In a folder that only we may enter, since whoever connects gets to send us pickles."""
    folder = tempfile.gettempdir()
    folder = folder if len(os.fsencode(folder)) <= _LONGEST_FOLDER else "/tmp"
    return Path(tempfile.mkdtemp(prefix="gridrace-", dir=folder), "socket")


def _start(mpiexec: str, ranks: int, address: Path) -> subprocess.Popen[bytes]:
    program = [sys.executable, "-P", "-m", "gridrace.portfolio.rank", str(address)]
    return subprocess.Popen(
        [mpiexec, "-n", str(ranks), *program],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env={**_DEFAULT_ENVIRONMENT, **os.environ, "PYTHONPATH": _import_path()},
        start_new_session=True,  # Ctrl-C is for us alone
    )


def _import_path() -> str:
    """Ours, without the user's own folder, where a random.py or a numpy.py may lie."""
    script = getattr(sys.modules["__main__"], "__file__", None)
    own = {Path().resolve(), Path(script or "x").resolve().parent}
    own.discard(Path(__file__).resolve().parents[2])
    folders = (Path(folder).resolve() for folder in sys.path)
    return os.pathsep.join(str(folder) for folder in folders if folder not in own)


def _gist(output: str) -> str:
    """Our own message if a rank gave one; else the end of what the launcher said."""
    lines = [text for line in output.splitlines() if (text := line.strip("=-* \t"))]
    ours = [line.removeprefix("gridrace: ") for line in lines if line.startswith("gridrace: ")]
    causes = [line for line in lines if "signal" in line or "Error" in line]
    return " ".join(ours[:1] or causes[-1:] or lines[:4]) or "the launcher gave no reason"
