"""The workers on one puzzle, and the figures of what they did."""

from dataclasses import dataclass, field
from typing import NamedTuple

from gridrace.engines.interface import Statistics
from gridrace.portfolio.lineup import Seat

_SUMMED = ("decisions", "conflicts")


@dataclass(eq=False)
class Slot:
    """A seat, as the scheduler knows it."""

    worker: int
    number: int
    seat: Seat
    failures: int = 0
    figures: Statistics | None = None
    """None until its engine has run."""

    @property
    def busy_seconds(self) -> float:
        return float(self.figures["busy_seconds"]) if self.figures else 0.0


class Activity(NamedTuple):
    """One worker's line in the live view."""

    worker: int
    running: list[str]
    busy_seconds: float


@dataclass
class Team:
    threads: int
    slots: dict[int, list[Slot]] = field(default_factory=dict)
    present: set[int] = field(default_factory=set)

    def add(self, worker: int, seats: tuple[Seat, ...]) -> list[Slot]:
        self.slots[worker] = [Slot(worker, number, seat) for number, seat in enumerate(seats)]
        self.present.add(worker)
        return self.slots[worker]

    def all_slots(self) -> list[Slot]:
        return [slot for slots in self.slots.values() for slot in slots]

    def describe(self, slot: Slot) -> str:
        return f"{slot.seat}, rank {slot.worker // self.threads}"

    def busy_seconds(self, worker: int) -> float:
        return sum(slot.busy_seconds for slot in self.slots[worker])

    def statistics(self, winner: Slot | None) -> Statistics:
        """The winner's own figures, with the search effort of all seats."""
        figures = dict(winner.figures or {}) if winner else {}
        figures.pop("busy_seconds", None)
        reports = [slot.figures for slot in self.all_slots() if slot.figures]
        for name in _SUMMED:
            if values := [report[name] for report in reports if name in report]:
                figures[name] = sum(values)
        return figures | {
            "winner": self.describe(winner) if winner else None,
            "workers": [self._worker_statistics(worker) for worker in sorted(self.slots)],
        }

    def _worker_statistics(self, worker: int) -> Statistics:
        rank, thread = divmod(worker, self.threads)
        return {
            "rank": rank,
            "thread": thread,
            "busy_seconds": round(self.busy_seconds(worker), 6),
            "engines": [str(slot.seat) for slot in self.slots[worker] if slot.figures],
        }
