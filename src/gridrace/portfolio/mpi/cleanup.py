"""What the ranks of a launch would leave behind, since they are ended by force."""

import os
import re
import shutil
import signal
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_SHARED_MEMORY = Path("/dev/shm")


def shared_memory() -> set[Path]:
    return set(_SHARED_MEMORY.glob("mpich_*"))


def kill_family(launcher: int) -> list[int]:
    """The launcher and its descendants, parents first. Without /proc, those end when it does."""
    family = [launcher, *_descendants(launcher)]
    with suppress(OSError):
        os.killpg(launcher, signal.SIGKILL)
    for process in family:
        with suppress(OSError):
            os.kill(process, signal.SIGKILL)
    return family


def reap(killed: list[int]) -> None:
    """In a container without an init, orphans fall to this process, and would stay zombies."""
    for process in killed:
        with suppress(ChildProcessError):
            os.waitpid(process, 0)


def remove_shared_memory(earlier: set[Path], killed: list[int]) -> None:
    """MPICH cannot be told where to put it, so ours is whatever is new and in nobody's use."""
    orphans = shared_memory() - earlier
    for process in Path("/proc").glob("[0-9]*") if orphans else ():
        if int(process.name) not in killed:
            orphans -= _files_in_use(process)
    for orphan in orphans:
        with suppress(OSError):
            if orphan.stat().st_uid == os.getuid():
                orphan.unlink()


def remove_folder(folder: str) -> None:
    # Under another name, a rank that is still dying can add nothing to it.
    with suppress(OSError):
        os.rename(folder, doomed := f"{folder}-gone")
        shutil.rmtree(doomed, ignore_errors=True)


def _descendants(parent: int) -> Iterator[int]:
    with suppress(OSError):
        for listing in Path(f"/proc/{parent}/task").glob("*/children"):
            for child in map(int, listing.read_text().split()):
                yield child
                yield from _descendants(child)


def _files_in_use(process: Path) -> set[Path]:
    used = set()
    with suppress(OSError):
        # A file is opened first and mapped next, so looking in this order misses none.
        for descriptor in (process / "fd").iterdir():
            with suppress(OSError):
                used.add(descriptor.readlink())
        mappings = (process / "maps").read_text(errors="replace")
        used.update(map(Path, re.findall(r"/dev/shm/\w+", mappings)))
    return used
