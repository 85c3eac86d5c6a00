"""A contestant that misbehaves as the first number of a Hitori tells it to."""

import os
import signal
import subprocess
import sys
import time

from gridrace.comparison import contestant

CRASH, HANG, RAISE, SPLURGE, HOARD = range(101, 106)
MEGABYTES = 80

_behave = contestant._on_engine
_hoard = []


def _misbehave(puzzle, goal, settings):
    order = puzzle.grid[0, 0] if hasattr(puzzle, "grid") else None
    if order in (CRASH, HANG):
        with open(os.environ["STRAY_PIDS"], "w") as file:
            file.write(f"{os.getpid()} {_stray.pid}\n")
        time.sleep(60 if order == HANG else 0)
        os.kill(os.getpid(), signal.SIGKILL)
    if order == RAISE:
        raise RuntimeError("on purpose")
    if order in (SPLURGE, HOARD):
        _hoard.append(b"x" * MEGABYTES * 10**6)
    if order == SPLURGE:
        _hoard.clear()
    return _behave(puzzle, goal, settings)


if __name__ == "__main__":
    # Like an MPI rank, it leaves the process group.
    _stray = subprocess.Popen(["sleep", "60"], start_new_session=True)
    contestant._on_engine = _misbehave
    contestant.main(int(sys.argv[1]))
