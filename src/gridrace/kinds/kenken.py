"""KenKen: a Latin square in which each cage gives its result by its operation."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from math import prod
from operator import add, mul
from typing import Any

from gridrace.errors import InputError
from gridrace.kinds.checks import misfilled, repeats_in_lines
from gridrace.kinds.fields import Cages
from gridrace.kinds.figures import Borders, Figures, Label
from gridrace.kinds.grids import Grid
from gridrace.kinds.notation import cells_by_region, tatham, text
from gridrace.kinds.puzzle import Puzzle, Violation
from gridrace.model import Automaton, Cage, Cells, Model
from gridrace.model.cells import CageList

_PRINTED = {"+": "+", "-": "\N{MINUS SIGN}", "*": "\N{MULTIPLICATION SIGN}", "/": "÷", "?": ""}


class KenKen(Puzzle):
    """`-` and `/` start from the largest number. `?` is `+` or `*`, or for two cells any of all."""

    size: int
    cages: Cages

    max_side = 32
    answer_look = "numbers"

    @property
    def shape(self) -> tuple[int, int]:
        return self.size, self.size

    def validate(self) -> None:
        for cage in self.cages:
            if cage.operation not in _PRINTED or cage.total < 0 or not cage.cells:
                raise InputError(f"a cage has cells, a result and one of + - * / ?, unlike {cage}")
        for cell, cages in Counter(c for cage in self.cages for c in cage.cells).most_common(1):
            if cages > 1:
                raise InputError(f"{cell} is in more than one cage")
        # In this form, equal puzzles have equal fields.
        tidy = [Cage(Cells(sorted(c)), total, op if c[1:] else "+") for c, total, op in self.cages]
        self.cages = CageList(sorted(tidy))

    def rules(self, model: Model) -> None:
        number = model.answer(model.integers(1, self.size))
        with model.rule("no number repeats in a line"):
            model.all_different(number, number.T)
        sums = CageList([cage for cage in self.cages if cage.operation == "+"])
        with model.clues(sums):
            model.add(number[sums].sum(axis=1) == sums.totals)
        others = CageList([cage for cage in self.cages if cage.operation != "+"])
        with model.clues(others):
            machines = [_calculator(c.total, c.operation, len(c.cells) == 2) for c in others]
            model.regular(number[others], machines)

    def broken_rules(self, answer: Grid) -> Iterator[Violation]:
        yield from (faults := misfilled(answer, self.size)) or repeats_in_lines(answer)
        rows = answer.tolist()
        for cells, total, operation in () if faults else self.cages:
            *rest, largest = sorted([rows[row - 1][column - 1] for row, column in cells])
            added, multiplied = sum(rest), prod(rest)
            gives = added + largest, multiplied * largest, largest - added, largest / multiplied
            ways = "+*-/" if len(rest) == 1 else "+*"
            if total not in (
                gives[: len(ways)] if operation == "?" else [gives["+*-/".index(operation)]]
            ):
                yield Violation("cage", f"a cage does not give {total}{_PRINTED[operation]}", cells)

    def figures(self) -> Figures:
        yield Borders(self.cages.regions(self.shape))
        for cells, total, operation in self.cages:
            yield Label(f"{total}{_PRINTED[operation] if cells[1:] else ''}", cells[0])


@lru_cache(4096)
def _calculator(total: int, operation: str, is_pair: bool) -> Automaton[Any]:
    if operation == "?":
        plus, times, minus, over = (_calculator(total, each, is_pair) for each in "+*-/")
        return plus | times | minus | over if is_pair else plus | times
    if operation == "+":
        return Automaton(total, lambda left, n: left - n if n <= left else None, (0).__eq__)
    if operation == "*":
        return Automaton(total, lambda left, n: None if left % n else left // n, (1).__eq__)
    join, neutral = (add, 0) if operation == "-" else (mul, 1)

    def step(state: tuple[int, int], number: int) -> tuple[int, int] | None:
        largest, rest = max(state[0], number), join(state[1], min(state[0], number))
        return (largest, rest) if join(rest, total) <= KenKen.max_side else None

    return Automaton((neutral, neutral), step, lambda state: state[0] == join(state[1], total))


def _clue(token: str) -> tuple[int, str]:
    signs = {printed: sign for sign, printed in _PRINTED.items()} | {"x": "*", "X": "*", ":": "/"}
    digits = token.rstrip("".join([*signs, *_PRINTED]))
    return text.number(digits), signs.get(token[len(digits) :], token[len(digits) :])


def _read_id(game: tatham.GameId) -> KenKen:
    regions = cells_by_region(game.regions(game.parts[0]))
    clues = re.findall("([asmd])([0-9]{1,9})", listed := ",".join(game.parts[1:]))
    if len(clues) != len(regions) or "".join(map("".join, clues)) != listed:
        raise InputError(f"the game ID must have a clue for each of its {len(regions)} cages")
    each = zip(regions, clues, strict=True)
    cages = [(cells, int(total), "+-*/"["asmd".index(sign)]) for cells, (sign, total) in each]
    return KenKen(game.shape[0], cages)


def _write_id(puzzle: KenKen) -> str:
    signs = [c.operation if c.operation in "+*" or len(c.cells) == 2 else "?" for c in puzzle.cages]
    clues = (
        f"{'asmd?'['+-*/?'.index(s)]}{c.total}" for s, c in zip(signs, puzzle.cages, strict=True)
    )
    return f"{tatham.regions(puzzle.cages.regions(puzzle.shape), shorten=True)},{''.join(clues)}"


KenKen.notations = {
    "text": text.notation(
        KenKen,
        lambda lines: KenKen(lines.side, lines.cages(_clue)),
        lambda puzzle: text.cages(puzzle.cages, puzzle.shape, _label),
        grids=2,
    ),
    "tatham": tatham.notation(
        KenKen, "keen", _read_id, _write_id, looks_like=r"\d+\w*:[_a-z]\w*,([asmd]\d+)+", size="{0}"
    ),
}


def _label(cage: Cage) -> str:
    return f"{cage.total}{cage.operation if cage.cells[1:] else ''}"
