from gridrace.portfolio.ledger import Ledger
from gridrace.portfolio.messages import Piece, Progress


def test_the_cube_nearest_the_root_is_dealt_first():
    ledger = Ledger([Piece((0, 2, 4)), Piece((1,)), Piece((0, 3))], counted=0)
    assert [ledger.deal(holder).cube for holder in "abc"] == [(1,), (0, 3), (0, 2, 4)]


def test_a_core_closes_just_the_open_cubes_that_contain_it():
    ledger = Ledger(map(Piece, [(0, 2, 4), (0, 2, 5), (1, 2, 4), (0, 3)]), counted=0)
    ledger.refute((4, 2))
    assert sorted(ledger.unfinished()) == [(0, 2, 5), (0, 3)]
    assert ledger.closed == 2


def test_taking_back_keeps_what_was_counted_and_drops_what_was_pending():
    ledger = Ledger([Piece(())], counted=3)
    ledger.deal("a")
    ledger.enter("a", Progress(0, held=[(0, 2), (1,)], counted=4))
    ledger.enter("a", Progress(0, pending=5))
    assert (ledger.counted, ledger.pending) == (7, 5)
    ledger.take_back("a")
    assert (ledger.counted, ledger.pending, ledger.open) == (7, 0, 2)
