"""The board of a Hitori: which cells are shaded so far, and the walls that they form.

Shaded cells that meet at corners form a *wall*, and the border is a wall too. The unshaded area
is cut exactly when a shaded cell touches the same wall twice.
"""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from gridrace.kinds import Cell, Hitori
from gridrace.reasoning.board import Board, DeadEnd
from gridrace.reasoning.steps import Effect, listed

UNSHADED, SHADED = 0b01, 0b10
BORDER = -1


class Line(NamedTuple):
    name: str
    cells: list[int]


class Geometry(NamedTuple):
    lines: list[Line]
    sides: list[list[int]]
    diagonals: list[list[int]]
    borders: list[list[int]]
    """For each cell, BORDER once for each separate stretch of the border that it touches."""


@lru_cache(maxsize=2)
def _geometry(rows: int, columns: int) -> Geometry:
    cells = list(range(rows * columns))
    places = [divmod(cell, columns) for cell in cells]

    def around(*steps: tuple[int, int]) -> list[list[int]]:
        return [
            [
                cells[(row + down) * columns + column + right]
                for down, right in steps
                if 0 <= row + down < rows and 0 <= column + right < columns
            ]
            for row, column in places
        ]

    lines = [Line(f"row {r + 1}", cells[r * columns : (r + 1) * columns]) for r in range(rows)]
    lines += [Line(f"column {c + 1}", cells[c::columns]) for c in range(columns)]
    sides = around((-1, 0), (0, -1), (0, 1), (1, 0))
    # Between the ends of a board one cell wide, a cell reaches right across.
    touches = (2, 1, 2) if 1 in (rows, columns) else (0, 0, 1, 1, 0)
    borders = [[BORDER] * touches[len(neighbours)] for neighbours in sides]
    return Geometry(lines, sides, around((-1, -1), (-1, 1), (1, -1), (1, 1)), borders)


class Shading(Board):
    def __init__(self, puzzle: Hitori) -> None:
        self.numbers: list[int] = puzzle.grid.ravel().tolist()
        super().__init__(puzzle, [UNSHADED | SHADED] * len(self.numbers))
        self.lines, self.sides, self._diagonals, self._borders = _geometry(*puzzle.shape)
        self.repeats: list[list[Line]] = [[] for _ in self.numbers]
        """For each cell, the copies of its number in each line that holds more than one."""
        for line in self.lines:
            self._note_repeats(line)
        # Union-find over the walls, without path compression so that it can be undone.
        self._parent = [*range(len(self.numbers)), BORDER]
        self._members = [[cell] for cell in self._parent]
        self._absorbed: dict[int, list[int]] = {}
        """For each shaded cell, the walls that it joined to a larger one."""

    def twins(self, cell: int) -> list[int]:
        """The other cells of its row and column that hold the same number."""
        return [twin for copies in self.repeats[cell] for twin in copies.cells if twin != cell]

    def loop_through(self, cell: int) -> list[int] | None:
        """The wall that shading this cell would close, if there is one. It may hold BORDER."""
        contacts: dict[int, int] = {}
        for contact in self._contacts(cell):
            wall = self._wall_of(contact)
            if wall in contacts:
                return self._path(contacts[wall], contact, without=cell)
            contacts[wall] = contact
        return None

    def newly_hemmed(self, cell: int) -> list[int]:
        """The cells that may have come to touch a wall twice when this one was shaded."""
        moved = [cell, *(part for wall in self._absorbed[cell] for part in self._members[wall])]
        return [diagonal for part in moved for diagonal in self._diagonals[part]]

    def spelled_wall(self, wall: list[int]) -> str:
        return listed("the border" if cell == BORDER else self.names[cell] for cell in wall)

    def undo(self, mark: int) -> None:
        for cell, _ in reversed(self.trail[mark:]):
            for wall in reversed(self._absorbed.pop(cell, [])):
                del self._members[self._parent[wall]][-len(self._members[wall]) :]
                self._parent[wall] = wall
        super().undo(mark)

    def _note_repeats(self, line: Line) -> None:
        holding = defaultdict(list)
        for cell in line.cells:
            holding[self.numbers[cell]].append(cell)
        for number, cells in holding.items():
            if number and len(cells) > 1:
                copies = Line(line.name, cells)
                for cell in cells:
                    self.repeats[cell].append(copies)

    def _contacts(self, cell: int) -> list[int]:
        return self._borders[cell] + [c for c in self._diagonals[cell] if self.domains[c] == SHADED]

    def _wall_of(self, cell: int) -> int:
        while self._parent[cell] != cell:
            cell = self._parent[cell]
        return cell

    def _path(self, start: int, end: int, without: int) -> list[int]:
        """The way from one cell of a wall to another. The border can only be `start`."""
        came_from, frontier = {end: end, without: without}, [end]
        for cell in frontier:
            for contact in self._contacts(cell) if cell != BORDER else ():
                if contact not in came_from:
                    came_from[contact] = cell
                    frontier.append(contact)
            if start in came_from:
                path = [start]
                while path[-1] != end:
                    path.append(came_from[path[-1]])
                return path
        return self._path(BORDER, start, without)[::-1] + self._path(BORDER, end, without)[1:]

    def _follow_up(self, cell: int) -> None:
        if self.domains[cell] == SHADED:
            self._build_wall(cell)
            return
        for copies in self.repeats[cell]:
            for twin in copies.cells:
                if self.domains[twin] == UNSHADED and twin != cell:
                    reason = f"{self.numbers[cell]} is unshaded twice in {copies.name}"
                    raise DeadEnd(reason, [cell, twin])

    def _build_wall(self, cell: int) -> None:
        for side in self.sides[cell]:
            if self.domains[side] == SHADED:
                both = listed(self.named(sorted((cell, side))))
                raise DeadEnd(f"the shaded {both} share a side", [cell, side])
        if loop := self.loop_through(cell):
            reason = f"{self.spelled_wall([cell, *loop])} cut the unshaded area"
            raise DeadEnd(reason, [cell, *(part for part in loop if part != BORDER)])
        walls = [cell, *map(self._wall_of, self._contacts(cell))]
        largest = BORDER if BORDER in walls else max(walls, key=lambda w: len(self._members[w]))
        walls.remove(largest)
        self._absorbed[cell] = walls
        for wall in walls:
            self._parent[wall] = largest
            self._members[largest] += self._members[wall]

    def _effect(self, cells: tuple[Cell, ...], choices: int, settles: bool) -> Effect:
        return Effect("shade" if (choices == SHADED) == settles else "unshade", cells)
