"""The techniques of Hitori."""

from collections.abc import Iterable, Iterator
from functools import partial

from gridrace.reasoning.board import Changed, Deduction, Deductions, Technique
from gridrace.reasoning.contradiction import short_contradiction
from gridrace.reasoning.shading import BORDER, SHADED, UNSHADED, Line, Shading
from gridrace.reasoning.steps import listed

SHORT = 2
"""The rounds of neighbours, twins and cuts that a short contradiction may take."""


def neighbour_of_shaded(board: Shading, changed: Changed) -> Deductions:
    for cell in changed:
        if board.domains[cell] == SHADED:
            reason = f"no shaded cell may share a side with the shaded {board.names[cell]}"
            yield Deduction(reason, [cell], _unshade(board.sides[cell]))


def twin_of_unshaded(board: Shading, changed: Changed) -> Deductions:
    for cell in changed:
        if board.domains[cell] == UNSHADED and board.repeats[cell]:
            reason = f"the {board.numbers[cell]} at {board.names[cell]} is unshaded"
            yield Deduction(reason, [cell], _shade(board.twins(cell)))


def sandwich_triple(board: Shading, _: Changed) -> Deductions:
    for _line, (a, b, c) in _with_equal_ends(board, 3):
        if _alike(board, a, b):
            reason = f"of three {board.numbers[a]}s side by side, only the middle one can stay"
            yield Deduction(reason, [a, b, c], _shade([a, c]) | _unshade([b]))


def sandwich_pair(board: Shading, _: Changed) -> Deductions:
    for _line, (a, b, c) in _with_equal_ends(board, 3):
        yield Deduction(f"it lies between {_pair(board, a, c)}", [a, c], _unshade([b]))


def pair_isolation(board: Shading, _: Changed) -> Deductions:
    for line, pair in _with_equal_ends(board, 2):
        both = listed(board.named(pair))
        reason = f"one of the adjacent {board.numbers[pair[0]]}s at {both} is unshaded"
        yield Deduction(reason, pair, _shade(_other_copies(board, line, pair)))


def flanked_isolation(board: Shading, _: Changed) -> Deductions:
    """In x y y x, shading both x would leave both y, so one x and one y are unshaded."""
    for line, run in _with_equal_ends(board, 4):
        if _alike(board, run[1], run[2]):
            numbers = " ".join(str(board.numbers[cell]) for cell in run)
            where = f"{board.names[run[0]]} to {board.names[run[3]]}"
            reason = f"the run {numbers} from {where} keeps one of each number unshaded"
            yield Deduction(reason, run, _shade(_other_copies(board, line, run)))


def quad_corner(board: Shading, _: Changed) -> Deductions:
    for corner, side, other, inner in _corners(board):
        if _alike(board, corner, side) and _alike(board, other, inner):
            reason = f"two pairs fill the corner, and {_walled_in(board, corner)}"
            yield Deduction(reason, [corner, side, other, inner], _shade([corner, inner]))


def triple_corner(board: Shading, _: Changed) -> Deductions:
    for corner, side, other, inner in _corners(board):
        for bend in corner, inner:
            if _alike(board, bend, side) and _alike(board, bend, other):
                reason = (
                    f"both its twins would be shaded otherwise, and {_walled_in(board, corner)}"
                )
                yield Deduction(reason, [bend, side, other], _shade([bend]))


def double_corner(board: Shading, _: Changed) -> Deductions:
    """Shading `other` would unshade both `corner` and `inner`, and so shade `side` as well."""
    for corner, side, other, inner in _corners(board):
        for twin in corner, inner:
            if _alike(board, twin, side):
                chain = f"unshade {board.names[twin]} and shade its twin {board.names[side]}"
                reason = f"shading it would {chain}, walling in {board.names[corner]}"
                yield Deduction(reason, [twin, side], _unshade([other]))


def closing_corner(board: Shading, _: Changed) -> Deductions:
    for corner, side, other, _inner in _corners(board):
        if board.domains[side] == SHADED:
            reason = f"it is the last way out of the corner {board.names[corner]}"
            yield Deduction(reason, [corner, side], _unshade([other]))


def cut_cell(board: Shading, changed: Changed) -> Deductions:
    for near in changed:
        for cell in board.newly_hemmed(near) if board.domains[near] == SHADED else [near]:
            if not board.settled[cell] and (wall := board.loop_through(cell)):
                reason = f"shading it would close a wall with {board.spelled_wall(wall)}"
                yield Deduction(reason, [part for part in wall if part != BORDER], _unshade([cell]))


def occurs_once(board: Shading, changed: Changed) -> Deductions:
    """A solution that shades such a cell has a second one beside it that does not.

    No other technique can draw anything from this, so it never leads one astray.
    """
    for near in changed:
        for cell in board.twins(near) if board.settled[near] else [near]:
            twins = () if board.settled[cell] else board.twins(cell)
            if not board.settled[cell] and all(board.domains[twin] == SHADED for twin in twins):
                reason = "no other cell of its row or column can show its number"
                yield Deduction(reason, [cell, *twins], _unshade([cell]))


def _shade(cells: Iterable[int]) -> dict[int, int]:
    return dict.fromkeys(cells, SHADED)


def _unshade(cells: Iterable[int]) -> dict[int, int]:
    return dict.fromkeys(cells, UNSHADED)


def _alike(board: Shading, cell: int, other: int) -> bool:
    return board.numbers[cell] == board.numbers[other] != 0


def _with_equal_ends(board: Shading, length: int) -> Iterator[tuple[Line, list[int]]]:
    """The runs of this many cells in a line that begin and end with the same number."""
    for line in board.lines:
        numbers = [board.numbers[cell] for cell in line.cells]
        for start, (first, last) in enumerate(zip(numbers, numbers[length - 1 :], strict=False)):
            if first == last != 0:
                yield line, line.cells[start : start + length]


def _other_copies(board: Shading, line: Line, run: list[int]) -> list[int]:
    numbers = {board.numbers[cell] for cell in run}
    return [cell for cell in line.cells if board.numbers[cell] in numbers and cell not in run]


def _corners(board: Shading) -> Iterator[tuple[int, int, int, int]]:
    """Each corner cell with its two neighbours, in both orders, and the cell diagonally inside."""
    rows, columns = board.puzzle.shape
    last = rows * columns - 1
    for corner in (0, columns - 1, last - columns + 1, last) if min(rows, columns) > 1 else ():
        side, other = board.sides[corner]
        yield corner, side, other, side + other - corner
        yield corner, other, side, side + other - corner


def _pair(board: Shading, first: int, second: int) -> str:
    both = listed(board.named([first, second]))
    return f"the {board.numbers[first]}s at {both}, one of which is shaded"


def _walled_in(board: Shading, corner: int) -> str:
    return f"shading {listed(board.named(board.sides[corner]))} walls in {board.names[corner]}"


TECHNIQUES = (
    Technique("neighbour of a shaded cell", "easy", neighbour_of_shaded, routine=True),
    Technique("twin of an unshaded cell", "easy", twin_of_unshaded, routine=True),
    Technique("sandwich triple", "easy", sandwich_triple, printed=True),
    Technique("sandwich pair", "easy", sandwich_pair, printed=True),
    Technique("pair isolation", "easy", pair_isolation, printed=True),
    Technique("occurs once", "easy", occurs_once, assumes_unique=True),
    Technique("flanked isolation", "medium", flanked_isolation, printed=True),
    Technique("quad corner", "medium", quad_corner, printed=True),
    Technique("triple corner", "medium", triple_corner, printed=True),
    Technique("double corner", "medium", double_corner, printed=True),
    Technique("closing corner", "medium", closing_corner),
    Technique("would cut the area", "medium", cut_cell, routine=True),
    Technique(
        "short contradiction",
        "hard",
        partial(short_contradiction, (neighbour_of_shaded, twin_of_unshaded, cut_cell), SHORT),
    ),
)
