"""Random puzzles in random ordinary layouts, whole or damaged. Nothing here uses our writers."""

import random
from string import ascii_uppercase

import numpy as np

from gridrace.kinds import Futoshiki, Hitori, Sudoku
from tests.formats.samples import full_sudoku

BOXES = [(2, 2), (2, 3), (2, 3), (2, 4), (3, 3), (3, 3), (3, 3), (3, 3), (3, 4), (4, 4)]
TITLES = ["Puzzle 12", "Monday", "Week 3, hard", "2026-01-05", "# from a friend", "No. 7 (easy)"]
DAMAGES = ["lose a row", "double a row", "lose a cell", "double a cell"]
SIGN_DAMAGES = ["lose a sign", "double a sign"]


def random_puzzle(rng):
    numbers = np.random.default_rng(rng.getrandbits(32))
    kind = rng.choice([Sudoku, Sudoku, Hitori, Futoshiki])
    box = rng.choice(BOXES) if kind is Sudoku else (1, rng.randint(4, 12 if kind is Hitori else 9))
    side = box[0] * box[1]
    grid = (numbers.permutation(side) + 1)[full_sudoku(*box) - 1]
    if kind is Sudoku:
        kept = (
            numbers.permutation(side * side).reshape(side, side) < rng.uniform(0.25, 0.6) * side**2
        )
        return Sudoku(grid * kept, box)
    grid = numbers.permutation(numbers.permutation(grid).T)
    if kind is Hitori:
        changed = numbers.permutation(side * side).reshape(side, side) < 0.3 * side**2
        return Hitori(
            np.where(changed, (grid + numbers.integers(side - 1, size=grid.shape)) % side + 1, grid)
        )
    pairs = [((r, c), (r, c + 1)) for r in range(side) for c in range(side - 1)]
    pairs += [(a[::-1], b[::-1]) for a, b in pairs]
    chosen = (
        sorted(pair, key=grid.__getitem__) for pair in rng.sample(pairs, rng.randint(4, 2 * side))
    )
    signs = [(a + 1, b + 1, c + 1, d + 1) for (c, d), (a, b) in chosen]
    return Futoshiki(grid * (numbers.random(grid.shape) < rng.uniform(0, 0.3)), signs)


class Scribe:
    """Writes one puzzle. The same seed gives the same layout, so a file can hold two alike."""

    def __init__(self, puzzle, seed, damage=None):
        self.puzzle, self.side = puzzle, len(puzzle.grid)
        self.rng, self.damage = random.Random(seed), damage
        self.accidents = random.Random(seed + 1)

    def text(self):
        layouts = [self.written, self.written, self.sheet, self.literal]
        if isinstance(self.puzzle, Futoshiki):
            layouts = [self.drawn, self.listed, self.lattice]
        elif isinstance(self.puzzle, Sudoku):
            layouts += [self.sheet, self.boxed, self.line] + [self.spaced] * (self.side < 10)
        layout = self.rng.choice(layouts)
        self.name = layout.__name__
        return "\n".join(layout()) + "\n"

    def written(self):
        packed = self.side < 10 and self.rng.random() < 0.25
        between = "" if packed else self.rng.choice([" ", " ", "  ", "\t", ",", ", ", ";", " | "])
        table = self.cells(self.rng.choice("0.-_*"))
        header = self.rng.choice([None] * 3 + ["{0}", "{0} {0}", "{0}x{0}"])
        if between.strip() != "|" and not packed and not header:
            table = self.labelled(table, corner="")
        width = self.rng.choice([0, 2 if self.side > 9 else 1]) if not packed else 0
        width = max(width, 1 if between.isspace() and between != "\t" else 0)
        lines = [between.join(cell.rjust(width) for cell in row) for row in self.damaged(table)]
        indent, tail = self.rng.choice(["", "", "  "]), self.rng.choice(["", "", " "])
        spacing = [""] * (self.rng.random() < 0.1)
        lines = [part for line in lines for part in [indent + line + tail, *spacing]]
        top = [header.format(self.side), *[""] * self.rng.randint(0, 1)] if header else []
        return self.titled(top + lines)

    def boxed(self):
        height, width = self.puzzle.box
        between, wall = self.rng.choice(
            [(" ", " | "), (" ", "   ")] + [("", "|"), ("", " ")] * (self.side == 9)
        )
        framed = "|" in wall and self.rng.random() < 0.5
        blank = self.rng.choice(".0_" + " " * (framed and between == " "))
        size, lines = len(str(self.side)), []
        for row in self.damaged(self.cells(blank)):
            boxes = (row[left : left + width] for left in range(0, len(row), width))
            line = wall.join(between.join(cell.rjust(size) for cell in box) for box in boxes)
            lines.append(
                (wall + line + wall)[len(between) : -len(between) or None] if framed else line
            )
        rule = "".join("+" if sign == "|" else "-" for sign in lines[0]) if "|" in wall else ""
        bands = [[*lines[top : top + height], rule] for top in range(0, len(lines), height)]
        lines = [line for band in bands for line in band]
        return self.titled([rule, *lines] if framed else lines[:-1])

    def sheet(self):
        table = self.damaged(self.labelled(self.cells(""), corner=""))
        return self.saved(table, self.rng.choice(",;\t"))

    def spaced(self):
        between = self.rng.choice(["", " "])
        lines = [between.join(row) for row in self.damaged(self.cells(" "))]
        return self.titled(list(map(str.rstrip, lines)) if self.rng.random() < 0.5 else lines)

    def line(self):
        between = self.rng.choice(["", "", "/", ","] if self.side in (6, 9, 16) else ["/"])
        table = self.cells(self.rng.choice(".0"), letters=between != ",")
        rows = [("," * (between == ",")).join(row) for row in self.damaged(table)]
        wrappers = ["{}", "{} 7.2", "https://example.org/s?p={}"]
        wrappers += ['{{"puzzle": "{}"}}', '<opensudoku><game data="{}"/></opensudoku>']
        return [self.rng.choice(wrappers[: 1 if between else None]).format(between.join(rows))]

    def literal(self):
        blank = self.rng.choice(["0", "None", "null", '"."'])
        table = self.damaged(self.cells(blank))
        left, right = self.rng.choice(["[]", "[]", "{}", "()"])
        rows = [left + ", ".join(row) + right for row in table]
        space = self.rng.choice([" ", "\n    "])
        text = (
            left + space.lstrip(" ") + f",{space}".join(rows) + self.rng.choice(["", ","]) + right
        )
        wrappers = ["{}", "board = {}", "const grid = {};", "int g[N][N] = {};", '{{"grid": {}}}']
        wrappers += ['{{"id": 7, "board": {}}}']
        return [self.rng.choice(wrappers).format(text)]

    def drawn(self):
        table = self.damaged(self.with_signs(self.rng.choice(".0_"), " "))
        between = self.rng.choice(["", " "])
        lines = [between.join(row) for row in table]
        lines = list(map(str.rstrip, lines)) if self.rng.random() < 0.5 else lines
        return self.titled([str(self.side)] * (self.rng.random() < 0.3) + lines)

    def lattice(self):
        if self.rng.random() < 0.5:
            return self.saved(self.damaged(self.with_signs("", "")), self.rng.choice(",;\t"))
        between = self.rng.choice(["", " "])
        return self.titled([between.join(row) for row in self.damaged(self.with_signs(" ", " "))])

    def listed(self):
        between = self.rng.choice(" ,\t")
        grid = self.cells(self.rng.choice(["-1", "0"]))
        signs = [list(map(str, sign)) for sign in self.puzzle.inequalities.tolist()]
        if self.damage in SIGN_DAMAGES:
            self.damage = DAMAGES[SIGN_DAMAGES.index(self.damage)]
            signs = self.damaged(signs)
        else:
            grid = self.damaged(grid)
        gap = [[]] * self.rng.randint(0, 1)
        header = [[str(self.side)]] * self.rng.randint(0, 1)
        return self.titled([between.join(row) for row in header + grid + gap + signs])

    def cells(self, blank, letters=False):
        names = "123456789" + ascii_uppercase if letters else list(map(str, range(1, 99)))
        return [[names[n - 1] if n else blank for n in row] for row in self.puzzle.grid.tolist()]

    def with_signs(self, blank, gap):
        table = np.full((2 * self.side - 1,) * 2, gap, object)
        table[::2, ::2] = self.cells(blank)
        for a, b, c, d in self.puzzle.inequalities.tolist():
            table[a + c - 2, b + d - 2] = "><"[b > d] if a == c else "v^"[a > c]
        return table.tolist()

    def labelled(self, table, corner):
        series = {"A": ascii_uppercase, "1": [str(n) for n in range(1, 27)], "-": None}
        top, left = map(
            series.get, self.rng.choice(["--"] * 9 + ["A1", "11", "A-", "-A", "1-", "-1"])
        )
        if left:
            table = [[name, *row] for name, row in zip(left, table, strict=False)]
        return [[corner] * bool(left) + list(top[: self.side]), *table] if top else table

    def titled(self, lines):
        top = self.rng.choice([[], [], [self.rng.choice(TITLES)], [self.rng.choice(TITLES), ""]])
        return top + lines + self.rng.choice([[], [], [], ["", "Good luck!"]])

    def saved(self, table, delimiter):
        """As a spreadsheet saves it, with margins; perhaps trimmed by an editor afterwards."""
        above, left, below, right = (self.rng.choice([0] * 5 + [1, 2]) for _ in range(4))
        width = left + max(map(len, table[:3]), key=[*map(len, table)].count) + right
        title = [[self.rng.choice(TITLES[:2])] + [""] * (width - 1)] * (self.rng.random() < 0.3)
        rows = [[""] * left + row + [""] * right for row in table]
        rows = title + [[""] * width] * above + rows + [[""] * width] * below
        trimmed = self.rng.random() < 0.2
        return [delimiter.join(row).rstrip(delimiter * trimmed) for row in rows]

    def damaged(self, table):
        if self.damage is None:
            return table
        action, _, part = self.damage.split()
        table = [list(row) for row in table]
        places = [
            (y, x)
            for y, row in enumerate(table)
            for x, cell in enumerate(row)
            if (cell in tuple("<>^v")) == (part == "sign")
            # A second empty row among margins is no damage that any reader could see.
            and (part != "row" or "".join(row).strip())
        ]
        y, x = self.accidents.choice(places)
        owner, index = (table, y) if part == "row" else (table[y], x)
        owner[index : index + 1] = [owner[index]] * (2 if action == "double" else 0)
        return table
