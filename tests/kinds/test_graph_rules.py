"""The language's connectivity, loops and islands, as a user's kind meets them."""

from itertools import combinations, product

import numpy as np
import pytest

import gridrace
from gridrace.errors import ModelError
from gridrace.kinds import Puzzle
from gridrace.model import KING, Model, pairs
from tests import graphs
from tests.kinds.harness import ENGINES


def puzzle_with(shape, state):
    class Sketch(Puzzle):
        shape: tuple[int, int]

        def rules(self, model):
            state(model, model.answer(model.booleans()))

    return Sketch(shape)


def found(puzzle, strategy="native"):
    solutions = gridrace.solutions(puzzle, strategy=strategy, workers=1)
    return sorted(tuple(each.ravel().tolist()) for each in solutions)


@pytest.mark.parametrize("strategy", ENGINES)
def test_the_spanning_connected_subgraphs_of_four_nodes(strategy):
    edges = list(combinations(range(4), 2))

    def state(model, used):
        model.add(nodes := model.booleans(4))
        model.connected(nodes, edges, used[0])

    assert len(found(puzzle_with((1, 6), state), strategy)) == 38  # OEIS A001187


@pytest.mark.parametrize("strategy", ENGINES)
def test_the_cycles_of_a_complete_graph(strategy):
    edges = list(combinations((10, 20, 30, 40, 50), 2))
    puzzle = puzzle_with((1, 10), lambda model, used: model.loop(used[0], edges))
    assert len(found(puzzle, strategy)) == 10 + 15 + 12


def test_areas_that_connect_at_corners():
    edges = pairs(np.arange(8).reshape(2, 4), KING)
    puzzle = puzzle_with((2, 4), lambda model, cells: model.connected(cells, edges))
    every = product((0, 1), repeat=8)
    assert found(puzzle) == [on for on in every if graphs.is_connected(on, edges.tolist())]


@pytest.mark.parametrize("shape", [(1, 1), (1, 4), (3, 3)])
def test_a_second_grid_of_walls_is_like_the_first(shape):
    def twice(model, walls):
        model.scattered_walls(model.booleans())
        model.scattered_walls(walls)

    assert found(puzzle_with(shape, twice)) == found(puzzle_with(shape, Model.scattered_walls))


def test_verify_names_the_rule_or_the_size():
    def state(model, land):
        with model.rule("one number an island"):
            model.islands(land, [[2, 0, 0, 0, -1]])

    puzzle = puzzle_with((1, 5), state)
    assert [*map(str, gridrace.verify(puzzle, [[1, 0, 0, 1, 1]]).violations)] == [
        "the answer breaks the clue r1c1 = 2 (one number an island): r1c1"
    ]
    assert not gridrace.verify(puzzle, [[1, 1, 0, 1, 1]]).violations


@pytest.mark.parametrize(
    ("state", "cause"),
    [
        (lambda m, b: m.connected(b[0]), "needs a grid, or else `edges`"),
        (lambda m, b: m.connected(m.integers(1, 3)), "expected a condition"),
        (lambda m, b: m.connected(b, [(0, 4)]), "node 4, but the nodes are 0 to 3"),
        (lambda m, b: m.connected(b, [(0, 1, 2)]), "pairs of nodes"),
        (lambda m, b: m.connected(b, [(0, 1), (2,)]), "pairs of nodes"),
        (lambda m, b: m.connected(b, [(0.5, 1)]), "pairs of nodes"),
        (lambda m, b: m.connected(b, [(0, 1)], b[0]), "has 1 edges"),
        (lambda m, b: m.loop(b[0], [(0, 1), (1, 1)]), "node 1 to itself"),
        (lambda m, b: m.loop(b[0], [(0, 1), (1, 0)]), "each edge once"),
        (lambda m, b: m.loop_around(b[0]), "needs a grid"),
        (lambda m, b: m.loop_through(b), "needs integers"),
        (lambda m, b: m.islands(b, [[1, 0]]), "do not fit"),
        (lambda m, b: m.islands(b, [[-2, 0], [0, 0]]), "positive, or -1"),
    ],
)
def test_mistakes_are_named(state, cause):
    with pytest.raises(ModelError, match=cause):
        puzzle_with((2, 2), state).model()
