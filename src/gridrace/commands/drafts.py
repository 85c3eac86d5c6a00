"""An output file that takes the place of the old one only once it is whole."""

import os
import signal
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import TextIOWrapper
from pathlib import Path
from typing import BinaryIO, TextIO


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """The draft has no name while it is written, so a run that is killed leaves nothing behind."""
    with _nameless(path.parent) as draft:
        with _as_text(draft, compressed=path.suffix.lower() == ".gz") as text:
            yield text
            text.flush()
            written = text.buffer.tell()
        if written or not path.exists():
            with _undisturbed():
                _publish(draft, path)


def _nameless(folder: Path) -> BinaryIO:
    with suppress(AttributeError, OSError):  # Only some systems and file systems have these.
        return open(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "r+b")
    from tempfile import TemporaryFile

    return TemporaryFile(dir=folder)


@contextmanager
def _as_text(draft: BinaryIO, compressed: bool) -> Iterator[TextIO]:
    with open(draft.fileno(), "wb", closefd=False) as file:
        if compressed:
            from gzip import GzipFile

            # Without a name or a date inside, the same results give the same bytes.
            with TextIOWrapper(GzipFile("", "wb", 6, file, 0), "utf-8") as text:
                yield text
        else:
            with TextIOWrapper(file, "utf-8") as text:
                yield text


def _publish(draft: BinaryIO, path: Path) -> None:
    named = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        try:
            # Python follows the link in /proc only if it is given a descriptor too.
            os.link(f"/proc/self/fd/{draft.fileno()}", named, src_dir_fd=draft.fileno())
        except OSError:
            from shutil import copyfileobj

            draft.seek(0)
            with named.open("wb") as copy:
                copyfileobj(draft, copy)
        if path.exists():
            named.chmod(stat.S_IMODE(path.stat().st_mode))
        named.replace(path)
    finally:
        named.unlink(missing_ok=True)


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Puts off SIGTERM, where this thread is allowed to."""
    caught: list[int] = []
    usual = None
    with suppress(ValueError):
        usual = signal.signal(signal.SIGTERM, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        if usual is not None:
            signal.signal(signal.SIGTERM, usual)
        for number in caught:
            signal.raise_signal(number)
