from gridrace.portfolio.cube_pool import Bundle, CubePool, Progress


def pool_of(*cubes, counted=0):
    pool = CubePool(counted)
    pool.add_singly(cubes)
    return pool


def test_the_cube_nearest_the_root_is_dealt_first():
    pool = pool_of((0, 2, 4), (1,), (0, 3))
    assert [pool.deal(holder).cubes for holder in "abc"] == [[(1,)], [(0, 3)], [(0, 2, 4)]]


def test_a_holder_keeps_all_that_it_has_not_given_away():
    pool = pool_of(())
    pool.deal("a")
    pool.enter("a", Progress(given=Bundle([(0, 3)])))
    assert sorted(pool.unfinished()) == [(0, 2), (0, 3), (1,)]
    assert pool.held["a"].share == 0.75


def test_taking_back_keeps_what_was_counted_and_drops_what_was_pending():
    pool = pool_of((), counted=3)
    pool.deal("a")
    pool.enter("a", Progress(held=[(0, 2), (1,)], counted=4))
    pool.enter("a", Progress(pending=5))
    assert (pool.counted, pool.pending) == (7, 5)
    pool.take_back("a")
    assert (pool.counted, pool.pending, pool.open) == (7, 0, 2)
