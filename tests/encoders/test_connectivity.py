"""Both ways of connectivity against the rule check, on boards large enough for long loops."""

import random

import numpy as np
import pytest
from pysat.solvers import Minisat22

from benchmarks.tangled_hitori import tangled_hitori
from gridrace import check, count
from gridrace.encoders.cnf import load, to_cnf
from gridrace.encoders.connectivity import cuts
from gridrace.encoders.constraints import walls as walls_encoder
from gridrace.encoders.encoding import Encoding
from gridrace.engines import forking
from gridrace.kinds import Hitori
from gridrace.model.facts import fact, unpack
from gridrace.settings import Settings
from tests.oracle import brute_force


def is_connected(walls):
    return not any(Hitori(np.zeros_like(walls)).broken_rules(walls))


def walls_as_they_grow(shape, rng):
    """Connected boards, each followed by any that one more wall would cut."""
    walls = np.zeros(shape, np.uint8)
    for row, column in rng.sample(list(np.ndindex(shape)), walls.size):
        upright, across = walls[max(0, row - 1) : row + 2, column], walls[row, max(0, column - 1) :]
        if not upright.any() and not across[: 2 + (column > 0)].any():
            walls[row, column] = 1
            yield walls.copy()
            walls[row, column] = is_connected(walls)


def diamond(side, radius):
    rows, columns = np.indices((side, side)) - side // 2
    return (abs(rows) + abs(columns) == radius).astype(np.uint8)


def boards(shape):
    rng = random.Random(str(shape))
    if shape == (13, 13):
        yield from (diamond(13, radius) for radius in range(1, 9))
    for _ in range(6):
        yield from walls_as_they_grow(shape, rng)


SHAPES = [(2, 2), (2, 7), (3, 3), (4, 4), (6, 3), (7, 8), (13, 13)]


@pytest.mark.parametrize("shape", SHAPES)
def test_the_self_contained_encoding_admits_just_the_connected_boards(shape):
    model = Hitori(np.zeros(shape, int)).model()
    encoding = Encoding(model, Settings(connectivity="self-contained", root_pruning=False))
    with Minisat22() as solver:
        load(solver, to_cnf(encoding.formula, None))
        for walls in boards(shape):
            shading = encoding.choices.spell(walls.tobytes()).tolist()
            assert solver.solve(shading) == is_connected(walls)


@pytest.mark.parametrize("shape", SHAPES)
def test_each_cut_is_walls_of_the_board_that_split_it_by_themselves(shape):
    flags = np.arange(np.prod(shape), dtype=np.int32).reshape(shape)
    for walls in boards(shape):
        found = cuts(flags, walls.ravel())
        assert bool(found) != is_connected(walls)
        for cut in found:
            chain = np.isin(flags, [unpack(packed)[0] for packed in cut]).astype(np.uint8)
            assert (chain <= walls).all()
            assert not is_connected(chain)


def test_a_cut_leaves_out_walls_that_hang_off_the_loop():
    walls = diamond(7, 1)
    loop = {fact(cell, 0) for cell in np.flatnonzero(walls).tolist()}
    walls[1, 2] = walls[0, 1] = 1
    flags = np.arange(49, dtype=np.int32).reshape(7, 7)
    assert [set(cut) for cut in cuts(flags, walls.ravel())] == [loop]


def test_cuts_that_do_not_end_give_way_to_the_self_contained_encoding():
    puzzle = tangled_hitori(36, 0.09, seed=0)
    lazy = Encoding(puzzle.model(), Settings()).formula
    result = check(puzzle, strategy="sat")
    assert result.status == "multiple"
    assert result.statistics["variables"] > 3 * lazy.variables


@pytest.mark.parametrize(("strategy", "rounds"), [("sat", 1), ("cpsat", 0)])
def test_a_change_of_encoding_in_mid_count_loses_and_repeats_nothing(strategy, rounds, monkeypatch):
    monkeypatch.setattr(forking, "_is_single_threaded", lambda: True)  # so the child inherits this
    monkeypatch.setattr(walls_encoder, "_most_rounds", lambda *_: rounds)
    puzzle = Hitori(np.zeros((3, 4), int))
    result = count(puzzle, strategy=strategy, workers=1)
    assert result.count == len(brute_force(puzzle))
    assert result.statistics["variables"] > puzzle.area
