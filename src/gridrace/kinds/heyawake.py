"""Heyawake: shade scattered cells, so many in each room, so that no line spans three rooms."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from gridrace.kinds.area_checks import broken_walls
from gridrace.kinds.checks import not_binary, refuse
from gridrace.kinds.fields import Counts, Regions
from gridrace.kinds.figures import Borders, Digits, Figures
from gridrace.kinds.grids import Grid, as_grid
from gridrace.kinds.notation import NONE, borders_of, puzzlink, regions_within, text
from gridrace.kinds.puzzle import Puzzle, Violation
from gridrace.model import Model, by_region, cells_where, of_like_length


class Heyawake(Puzzle):
    """A room's count is in any of its cells, and moves to the first. In an answer, 1 is shaded."""

    counts: Counts
    rooms: Regions

    max_side: ClassVar[int] = 300
    answer_look = "shading"

    def validate(self) -> None:
        refuse(self.counts < NONE, "the count at {} is negative")
        refuse(self.rooms < 0, "{} is in no room")
        # Only the borders are printed, so areas that share a name are separate rooms.
        self.rooms = as_grid(regions_within(borders_of(self.rooms)), "rooms")
        clued = self.counts != NONE
        crowded = np.bincount(self.rooms[clued], minlength=self.area)[self.rooms] > 1
        refuse(clued & crowded, "the room of {} has more than one count")
        by_room = np.full(self.rooms.max() + 1, NONE)
        by_room[self.rooms[clued]] = self.counts[clued]
        self.counts = _in_first_cells(by_room, self.rooms)

    def rules(self, model: Model) -> None:
        shaded = model.answer(model.booleans())
        with model.rule("shaded cells share no side, and the others are connected"):
            model.scattered_walls(shaded)
        counts = self.counts.ravel()[_first_cells(self.rooms)]
        for rooms in of_like_length(np.bincount(self.rooms.ravel())):
            rooms &= counts != NONE
            members = by_region(shaded, np.where(rooms, rooms.cumsum() - 1, -1)[self.rooms])
            with model.clues(rooms[self.rooms] & (self.counts != NONE), self.counts):
                model.add(members.sum(axis=-1) == counts[rooms])
        with model.rule("no unshaded line crosses two borders"):
            for cells, labels in (shaded, self.rooms), (shaded.T, self.rooms.T):
                line, border = np.nonzero(labels[:, 1:] != labels[:, :-1])
                pair = line[1:] == line[:-1]
                line, first, last = line[1:][pair], border[:-1][pair], border[1:][pair] + 1
                for alike in of_like_length(last - first):
                    steps = np.arange((last - first)[alike].max() + 1)
                    span = np.minimum(first[alike, None] + steps, last[alike, None])
                    model.add(cells[line[alike, None], span].any(axis=-1))

    def broken_rules(self, answer: Grid) -> Iterator[Violation]:
        yield from not_binary(answer, "shaded", "unshaded")
        yield from broken_walls(shaded := answer == 1)
        found = np.bincount(self.rooms[shaded], minlength=self.area)[self.rooms]
        for cell in cells_where((self.counts != NONE) & (found != self.counts)):
            message = f"a room with a {self.counts[cell.place]} has {found[cell.place]} shaded"
            yield Violation("room", message, cells_where(self.rooms == self.rooms[cell.place]))
        for turned in np.asarray, np.transpose:
            rooms, unshaded = turned(self.rooms), turned(~shaded)
            # Each shaded cell, and each new line, starts a stretch.
            joined = np.zeros(rooms.shape, np.bool_)
            joined[:, 1:] = unshaded[:, 1:] & unshaded[:, :-1]
            stretches = (~joined).cumsum().reshape(rooms.shape)
            crossings = stretches[:, 1:][joined[:, 1:] & (rooms[:, 1:] != rooms[:, :-1])]
            for stretch in (np.bincount(crossings) > 1).nonzero()[0]:
                cells = cells_where(turned(stretches == stretch))
                yield Violation("line", "an unshaded line crosses two borders", cells)

    def figures(self) -> Figures:
        yield Borders(self.rooms)
        yield Digits(self.counts, blank=NONE)


def _first_cells(rooms: Grid) -> NDArray[np.intp]:
    """Rooms are numbered in reading order."""
    return np.maximum.accumulate(rooms.ravel()).searchsorted(np.arange(rooms.max() + 1))


def _in_first_cells(counts: NDArray[np.integer], rooms: Grid) -> Grid:
    grid = np.full(rooms.shape, NONE)
    grid.flat[_first_cells(rooms)] = counts
    return as_grid(grid, "counts")


def _read_address(address: puzzlink.Address) -> Heyawake:
    rooms = address.regions()
    return Heyawake(_in_first_cells(address.numbers(rooms.max() + 1).clip(NONE), rooms), rooms)


def _write_address(puzzle: Heyawake) -> str:
    counts = puzzle.counts.flat[_first_cells(puzzle.rooms)]
    return puzzlink.regions(puzzle.rooms) + puzzlink.numbers(counts)


Heyawake.notations = {
    "text": text.notation(
        Heyawake,
        lambda lines: Heyawake(lines.numbers(NONE, {"?": NONE}), lines.regions()),
        lambda puzzle: [*text.numbers(puzzle.counts, NONE), *text.regions(puzzle.rooms)],
        grids=2,
    ),
    "puzzlink": puzzlink.notation(Heyawake, _read_address, _write_address),
}
