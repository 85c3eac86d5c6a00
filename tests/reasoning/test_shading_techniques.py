"""A worked example for each technique. A dot is a cell without a number, and # a shaded one."""

import pytest

from gridrace.kinds import Hitori
from gridrace.reasoning.shading import SHADED, UNSHADED, Shading
from gridrace.reasoning.shading_techniques import TECHNIQUES
from gridrace.reasoning.walk import walk

EXAMPLES = [
    ("neighbour of a shaded cell", ".#. ...", "r1c1, r1c3 and r2c2 are unshaded"),
    ("sandwich pair", "121 ...", "r1c2 is unshaded"),
    ("sandwich triple", ".1. .1. .1.", "r1c2 and r3c2 are shaded; r2c2 is unshaded"),
    ("pair isolation", "11.1 ....", "r1c4 is shaded"),
    ("flanked isolation", "2332.2.3 ........", "r1c6 and r1c8 are shaded"),
    ("double corner", "11. ... ...", "r2c1 is unshaded"),
    ("double corner", "... 11. ...", "r1c2 is unshaded"),
    ("triple corner", "11. 1.. ...", "r1c1 is shaded"),
    ("triple corner", "... .11 .1.", "r2c2 is shaded"),
    ("quad corner", ".12 .12 ...", "r1c3 and r2c2 are shaded"),
    ("closing corner", ".#.. .... ....", "r2c1 is unshaded"),
    ("would cut the area", "..#.. ...#. .....", "r3c3 is unshaded"),
    ("would cut the area", "..... ..#.. .#.#. ..... .....", "r4c3 is unshaded"),
    ("would cut the area", "...", "r1c2 is unshaded"),
    ("occurs once", "11 12", "r2c2 is unshaded"),
    ("short contradiction", "..... .1.1. .2.2. .3.3. .....", "r2c3 is unshaded"),
]


def board_of(picture):
    rows = picture.split()
    board = Shading(Hitori([[int(c) if c.isdigit() else 0 for c in row] for row in rows]))
    for cell, symbol in enumerate("".join(rows)):
        if symbol == "#":
            board.settle(cell, SHADED)
    return board


def uses(name, board):
    for _, deduction in walk(board, [t for t in TECHNIQUES if t.name == name]):
        yield "; ".join(map(str, board.effects(deduction))), deduction.reason


@pytest.mark.parametrize(("name", "picture", "effect"), EXAMPLES)
def test_worked_example(name, picture, effect):
    assert effect in dict(uses(name, board_of(picture)))


def test_twin_of_an_unshaded_cell():
    board = board_of("1.1 .1. 1..")
    board.settle(0, UNSHADED)
    assert list(uses("twin of an unshaded cell", board)) == [
        ("r1c3 and r3c1 are shaded", "the 1 at r1c1 is unshaded")
    ]


def test_cells_without_a_number_are_not_twins():
    for name in {technique.name for technique in TECHNIQUES if technique.printed}:
        assert not list(uses(name, board_of(".... .... .... ....")))


def test_a_cut_names_the_wall_in_order():
    reasons = dict(uses("would cut the area", board_of("..#... ...#.. ...... ......")))
    assert (
        reasons["r1c5 is unshaded"]
        == "shading it would close a wall with the border, r1c3 and r2c4"
    )


def test_a_short_contradiction_tells_only_the_links_that_matter():
    board = board_of("....... ....... .1...1. ..2..2. ....... .......")
    assert dict(uses("short contradiction", board))["r3c3 is unshaded"] == (
        "if r3c3 is shaded, then r3c2 and r4c3 are unshaded; r3c6 is shaded; r4c6 is shaded; "
        "but then the shaded r3c6 and r4c6 share a side"
    )


def test_undo_takes_walls_down_again():
    board = board_of("..... ..#.. ..... ..... .....")
    mark = len(board.trail)
    for cell in 11, 13:
        board.settle(cell, SHADED)
    assert board.loop_through(17) == [11, 7, 13]
    board.undo(mark)
    board.settle(11, SHADED)
    assert board.loop_through(17) is None
