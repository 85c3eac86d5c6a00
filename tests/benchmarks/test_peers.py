"""A ratio means something only if the peer solves the same problem."""

from functools import partial

import pytest

from benchmarks.peers import plain_cpsat, plain_sat
from tests.oracle import brute_force, flat, random_puzzle

LATIN_PEERS = {
    "cadical": plain_sat.solutions,
    "kissat": partial(plain_sat.solutions, solver=plain_sat.KISSAT, seed=3),
    "cpsat": plain_cpsat.solutions,
}


def assert_agrees_with_brute_force(solutions, kind, limit, seeds):
    for seed in range(seeds):
        puzzle = random_puzzle(kind, seed)
        expected = brute_force(puzzle)
        found = [flat(grid) for grid in solutions(puzzle, limit)]
        assert len(found) == len(set(found) & expected) == min(limit, len(expected)), seed


@pytest.mark.parametrize("kind", ["sudoku", "futoshiki"])
@pytest.mark.parametrize("peer", LATIN_PEERS)
def test_latin_peers_agree_with_brute_force(peer, kind):
    assert_agrees_with_brute_force(LATIN_PEERS[peer], kind, limit=3, seeds=15)


def test_clingo_finds_every_shading_once():
    pytest.importorskip("clingo", reason="clingo comes with the benchmarks extra")
    from benchmarks.peers import plain_clingo

    assert_agrees_with_brute_force(plain_clingo.solutions, "hitori", limit=10**6, seeds=50)
