import pytest

from gridrace.engines.interface import CHECK, SOLVE, Goal
from gridrace.errors import OptionError
from gridrace.portfolio.lineup import Lineup
from gridrace.portfolio.messages import EVERY
from gridrace.settings import Settings

COUNT = Goal(None, 1)


def rows(goal, team, **options):
    lineup = Lineup(goal, Settings(**options))
    return [lineup.seats(place, team) for place in range(team)]


def seats(goal, team, **options):
    return [seat for row in rows(goal, team, **options) for seat in row]


@pytest.mark.parametrize("team", [1, 2, 3, 64])
@pytest.mark.parametrize("goal", [SOLVE, CHECK])
def test_any_team_runs_the_native_core_and_sat_on_cubes(goal, team):
    chosen = seats(goal, team)
    assert any(seat.engine == "native" for seat in chosen)
    assert any(seat.engine == "sat" and seat.on_cubes for seat in chosen)
    assert len({seat.seed for seat in chosen}) == len(chosen)


@pytest.mark.parametrize("team", [1, 2, 64])
def test_a_count_gives_nearly_all_time_to_native_cubes(team):
    for row in rows(COUNT, team):
        native = sum(seat.share for seat in row if seat.engine == "native" and seat.on_cubes)
        assert native / sum(seat.share for seat in row) > 0.95


def test_named_engines_take_the_workers_in_turn_or_share_them():
    def names(team):
        engines = ("native", "glucose", "cpsat:cubes")
        return [list(map(str, row)) for row in rows(SOLVE, team, engines=engines)]

    native, glucose, cpsat = "native on the whole", "sat (glucose) on cubes", "cpsat on cubes"
    assert names(1) == [[native, glucose, cpsat]]
    assert names(2) == [[native, cpsat], [glucose]]
    assert names(4) == [[native], [glucose], [cpsat], [native]]


def test_the_options_of_the_run_reach_the_engines():
    run = Settings(
        seed=5, sat_solver="minisat", branching="fewest", at_most_one="ladder", workers=8
    )
    for seat in Lineup(SOLVE, run).seats(0, 1):
        own = seat.settings(run)
        assert (own.cores, own.at_most_one) == (1, "ladder")
        assert own.sat_solver == "minisat" if seat.engine == "sat" else own.branching == "fewest"
    assert seats(SOLVE, 2, seed=1) != seats(SOLVE, 2, seed=2)


def test_asking_for_cubes_puts_named_engines_on_them():
    assert [seat.on_cubes for seat in seats(SOLVE, 1, engines=("native",), cubes=4)] == [True]


@pytest.mark.parametrize("engines", [("z3",), ("sat:half",), ("sat:",), ("",), (), "native"])
def test_unknown_engines_are_refused(engines):
    with pytest.raises(OptionError, match="--engines"):
        Lineup(SOLVE, Settings(engines=engines))


def test_a_stream_has_no_use_for_a_whole_problem_engine():
    assert all(seat.on_cubes for seat in seats(EVERY, 4, engines=("native", "cpsat")))
    with pytest.raises(OptionError, match="takes cubes"):
        Lineup(EVERY, Settings(engines=("native:whole",)))
