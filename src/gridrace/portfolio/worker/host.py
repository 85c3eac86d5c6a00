"""What a worker needs of the place where it runs: real threads, or a simulated cluster."""

from collections.abc import Callable
from typing import Any, Protocol

from gridrace.native_search.handover import AnyModel
from gridrace.portfolio.messages import Event
from gridrace.portfolio.worker.toolkit import Toolkit
from gridrace.settings import Settings

Done = Callable[[Callable[[], Any], float], None]
"""Takes a function that returns or raises what an action did, and the seconds that it took."""


class Host(Protocol):
    settings: Settings
    threads: int

    def clock(self) -> float: ...

    def tell(self, event: Event) -> None:
        """Sends to the master."""

    def toolkit(self, model: AnyModel) -> Toolkit: ...

    def run(self, action: Callable[[], object], done: Done) -> None:
        """Runs the action beside the worker, and then `done` in the worker's own thread."""

    def later(self, action: Callable[[], None]) -> None:
        """Runs the action in the worker's own thread, after the orders that wait."""
