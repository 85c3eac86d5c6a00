"""A progress bar on standard error, for batches that keep a person waiting."""

import sys
import time
from typing import TYPE_CHECKING, Self, TextIO

if TYPE_CHECKING:
    from rich.progress import Progress

_PATIENCE_SECONDS = 0.5


class ProgressBar:
    """Appears only after a while, and only if results are not already scrolling past."""

    def __init__(self, label: str, results: TextIO, total: int | None = None) -> None:
        self._label = label
        self._total = total
        self._done = 0
        self._wanted = sys.stderr.isatty() and not results.isatty()
        self._due = time.monotonic() + _PATIENCE_SECONDS
        self._bar: Progress | None = None

    def advance(self, puzzles: int = 1) -> None:
        self._done += puzzles
        if self._bar is None and self._wanted and time.monotonic() > self._due:
            self._bar = self._show()
        if self._bar is not None:
            self._bar.update(self._bar.task_ids[0], completed=self._done)

    def _show(self) -> "Progress":
        from rich import progress
        from rich.console import Console

        bar = progress.Progress(
            self._label,
            progress.BarColumn(),
            "{task.completed:,}" + (" of {task.total:,}" if self._total else ""),
            progress.TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
        bar.add_task(self._label, total=self._total)
        bar.start()
        return bar

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.stop()
