"""The techniques for filling in numbers: Sudoku, Futoshiki, and any kind with rules like theirs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import partial, reduce
from itertools import combinations
from operator import or_

from gridrace.reasoning.board import Changed, DeadEnd, Deduction, Deductions, Technique, bits
from gridrace.reasoning.candidates import Candidates, Unit
from gridrace.reasoning.steps import listed


def naked_single(board: Candidates, changed: Changed) -> Deductions:
    for cell in changed:
        if not board.settled[cell] and board.domains[cell].bit_count() == 1:
            yield Deduction("no other number is left for it", [cell], {cell: board.domains[cell]})


def hidden_single(board: Candidates, changed: Changed) -> Deductions:
    domains, settled = board.domains, board.settled
    for unit in board.full_units_around(changed):
        once = twice = 0
        for cell in unit.cells:
            numbers = domains[cell]
            twice |= numbers if settled[cell] else numbers & once
            once |= numbers
        for number in bits(board.all_numbers & ~twice):
            home = [cell for cell in unit.cells if domains[cell] & number]
            if not home:
                raise DeadEnd(
                    f"{unit} has no place for {board.spelled(number)}", unit.cells, number
                )
            reason = f"{unit} has no other place for {board.spelled(number)}"
            yield Deduction(reason, unit.cells, {home[0]: number}, about=number)


def inequality_bound(board: Candidates, changed: Changed) -> Deductions:
    """A sign on its own: the greater cell lies above the least that the other can be."""
    for chain in _chains(board, changed):
        if len(chain) == 2:
            yield _squeeze(board, chain)


def inequality_chain(board: Candidates, changed: Changed) -> Deductions:
    """Signs in a row: each cell leaves room for all that lie below it and above it."""
    for chain in _chains(board, changed):
        if len(chain) > 2:
            yield _squeeze(board, chain)


def locked_candidates(board: Candidates, changed: Changed) -> Deductions:
    for unit in board.full_units_around(changed):
        for number, homes in board.homes(unit).items():
            for other in board.units_around(homes[:1]):
                if other is not unit and all(home in other.cells for home in homes):
                    reason = f"the {board.spelled(number)} of {unit} must lie in {other}"
                    yield Deduction(reason, homes, removes=_outside(homes, [other], number))


def naked_subset(size: int, board: Candidates, changed: Changed) -> Deductions:
    for unit in board.units_around(changed):
        few = [cell for cell in unit.cells if 1 < board.domains[cell].bit_count() <= size]
        for cells in combinations(few, size):
            numbers = reduce(or_, (board.domains[cell] for cell in cells))
            if numbers.bit_count() == size:
                reason = f"{listed(board.named(cells))} use up {board.spelled(numbers)} in {unit}"
                yield Deduction(reason, cells, removes=_outside(cells, [unit], numbers))


def hidden_subset(size: int, board: Candidates, changed: Changed) -> Deductions:
    for unit in board.full_units_around(changed):
        rare = {number: homes for number, homes in board.homes(unit).items() if len(homes) <= size}
        for numbers in combinations(rare, size):
            cells = sorted({cell for number in numbers for cell in rare[number]})
            if len(cells) == size:
                these, where = sum(numbers), listed(board.named(cells))
                reason = f"in {unit}, {board.spelled(these)} fit only in {where}"
                yield Deduction(reason, cells, removes=dict.fromkeys(cells, ~these))


def x_wing(board: Candidates, _: Changed) -> Deductions:
    """A number that two rows can only hold in the same two columns is used up in those columns."""
    for shape, across in ("row", "column"), ("column", "row"):
        alike = defaultdict(list)
        for line in board.full_units_around(board.open_cells()):
            for number, homes in board.homes(line).items() if line.shape == shape else ():
                if len(homes) == 2:
                    crossing = [u for u in board.full_units_around(homes) if u.shape == across]
                    alike[number, *(u.number for u in crossing)].append((line, homes, crossing))
        for (number, *_numbers), lines in alike.items():
            for (first, near, crossing), (second, far, _same) in combinations(lines, 2):
                reason = f"{first} and {second} have their {board.spelled(number)} in "
                removes = _outside(near + far, crossing, number)
                yield Deduction(reason + listed(crossing), near + far, removes=removes)


def _outside(cells: Iterable[int], units: list[Unit], numbers: int) -> dict[int, int]:
    return {cell: numbers for unit in units for cell in unit.cells if cell not in cells}


def _chains(board: Candidates, changed: Changed) -> Iterator[list[int]]:
    """For each sign that rules something out, the rising run of cells that it is part of."""
    for cell in changed if board.larger else ():
        signs = [(cell, high) for high in board.larger.get(cell, ())]
        signs += [(low, cell) for low in board.smaller.get(cell, ())]
        for low, high in signs:
            below, above = board.domains[low], board.domains[high]
            if above & -above <= below & -below or below.bit_length() >= above.bit_length():
                falling = _extended(board, [high, low], board.smaller)
                yield _extended(board, falling[::-1], board.larger)


def _extended(board: Candidates, chain: list[int], onward: Mapping[int, list[int]]) -> list[int]:
    while not board.settled[chain[-1]]:
        following = [cell for cell in onward.get(chain[-1], ()) if cell not in chain]
        if not following:
            break
        chain.append(following[0])
    return chain


def _squeeze(board: Candidates, chain: list[int]) -> Deduction:
    signs = " < ".join(board.named(chain))
    left = {cell: board.domains[cell] for cell in chain}
    least = 0
    for cell in chain:
        left[cell] &= -(least << 1 or 1)
        least = left[cell] & -left[cell]
        if not least:
            raise DeadEnd(f"no numbers are left that keep {signs}", chain)
    most = board.all_numbers + 1
    for cell in reversed(chain):
        left[cell] &= most - 1
        most = 1 << left[cell].bit_length() - 1
    ends = (chain[0], "least", min), (chain[-1], "most", max)
    bounds = [
        f"{board.names[end]} is at {word} {extreme(board.numbers(board.domains[end]))}"
        for end, word, extreme in ends
    ]
    removes = {cell: ~numbers for cell, numbers in left.items()}
    return Deduction(f"{signs}, where {listed(bounds)}", chain, removes=removes)


TECHNIQUES = (
    Technique("naked single", "easy", naked_single, routine=True),
    Technique("hidden single", "easy", hidden_single, routine=True),
    Technique("inequality bound", "easy", inequality_bound, routine=True),
    Technique("inequality chain", "easy", inequality_chain, routine=True),
    Technique("locked candidates", "medium", locked_candidates),
    Technique("naked pair", "medium", partial(naked_subset, 2)),
    Technique("hidden pair", "hard", partial(hidden_subset, 2)),
    Technique("naked triple", "hard", partial(naked_subset, 3)),
    Technique("hidden triple", "hard", partial(hidden_subset, 3)),
    Technique("X-wing", "hard", x_wing),
)
