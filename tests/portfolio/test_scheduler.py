"""The real scheduler and workers on a simulated clock, with slow messages and failing engines."""

import random

import pytest

from benchmarks.simulation.cluster import Cluster, Network
from benchmarks.simulation.trees import Job, Tree, TreeToolkit
from gridrace.engines.interface import SOLVE, Goal
from gridrace.errors import InternalError
from gridrace.portfolio import messages
from gridrace.portfolio.cube_pool import Bundle, Progress
from gridrace.portfolio.lineup import SolverSpec
from gridrace.portfolio.master.race import Problem, Snapshot
from gridrace.portfolio.master.scheduler import Finished, Notice, Outgoing, Scheduler
from gridrace.portfolio.worker import local_cubes, session
from gridrace.settings import Settings

COUNT = Goal(None, 0)
QUICK = Network(0.0001, 0.001)
LINEUPS = [None, ("native",), ("sat",), ("native", "sat"), ("native", "sat", "sat:whole")]


def random_job(rng, leaves=150, seconds=0.01):
    """Each leaf counts its own power of 4: the total shows any that is lost or counted twice."""

    def grow(first, last):
        if first == last:
            return Tree(rng.expovariate(1 / seconds), 4**first)
        middle = rng.randrange(first, last)
        return Tree.joining(grow(first, middle), grow(middle + 1, last))

    return Job(grow(0, leaves - 1))


def failing(rng, chance):
    """Toolkits whose engines raise now and then, also after work that nobody has heard of."""

    def unreliable(method):
        def call(*arguments):
            result = method(*arguments)
            if rng.random() < chance:
                raise MemoryError("simulated")
            return result

        return call

    class Failing(TreeToolkit):
        def engine(self, spec):
            engine = super().engine(spec)
            for name in "start_all", "advance", "donate", "remaining":
                setattr(engine, name, unreliable(getattr(engine, name)))
            return engine

    return Failing


def simulate(jobs, ranks, goal=COUNT, equip=TreeToolkit, network=QUICK, seed=0, **options):
    cluster = Cluster(
        ranks, options.get("threads", 1), goal, Settings(**options), equip, network, seed
    )
    outputs = list(cluster.run([Problem(number, job) for number, job in enumerate(jobs)], 1000))
    finished = sorted(output for output in outputs if isinstance(output, Finished))
    assert [each.number for each in finished] == list(range(len(jobs)))
    notices = [output.text for output in outputs if isinstance(output, Notice)]
    return [each.outcome for each in finished], notices


def random_options(rng):
    return {
        "network": Network(0, rng.choice([0.001, 0.03, 0.5]), launch=rng.choice([0, 0.3])),
        "threads": rng.choice([1, 2, 5]),
        "engines": rng.choice(LINEUPS),
        "stealing": rng.random() < 0.8,
        "cubes": rng.choice([None, None, 1, 30]),
    }


def test_no_cube_is_lost_or_counted_twice_whatever_is_late_or_fails():
    failures = stolen = 0
    for seed in range(30):
        rng = random.Random(seed)
        jobs = [random_job(rng) for _ in range(rng.choice([1, 1, 3]))]
        equip = failing(rng, chance=0.002)
        ranks = rng.choice([1, 3, 8, 20]) * len(jobs)
        outcomes, notices = simulate(jobs, ranks, equip=equip, seed=seed, **random_options(rng))
        for job, outcome in zip(jobs, outcomes, strict=True):
            assert (outcome.count, outcome.exhausted) == (job.tree.solutions, True), seed
            stolen += outcome.statistics["cubes_stolen"]
        failures += len(notices)
    assert failures > 10
    assert stolen > 200


@pytest.mark.parametrize("seed", range(30))
def test_a_snapshot_of_any_moment_resumes_on_any_shape(seed, monkeypatch):
    monkeypatch.setattr(local_cubes, "SETTLE_SECONDS", 0)
    monkeypatch.setattr(session, "QUIET_SECONDS", 0)
    rng = random.Random(seed)
    job, snapshot, finished = random_job(rng), Snapshot(), []
    while not finished:
        options = random_options(rng) | {"checkpoint": "unused"}
        del options["network"]
        shape = rng.randint(1, 3), options["threads"]
        cluster = Cluster(*shape, COUNT, Settings(**options), TreeToolkit, QUICK, seed)
        finished = list(cluster.run([Problem(0, job, snapshot)], until=rng.uniform(0, 0.4)))
        snapshot = cluster.scheduler.snapshots().get(0, snapshot)
        left = sum(job.tree.under(cube).solutions for cube in snapshot.cubes)
        assert snapshot.counted + left == job.tree.solutions
    assert finished[0].outcome.count == job.tree.solutions


def uniform_job(depth, seconds, solutions=1):
    tree = Tree(seconds, solutions)
    for _ in range(depth):
        tree = Tree.joining(tree, tree)
    return Job(tree)


def test_a_whole_problem_engine_adds_nothing_to_the_count_of_the_cubes():
    engines = ("native:whole", "native", "sat:whole")
    [outcome], _ = simulate([uniform_job(8, 0.01)], 3, Goal(257, 0), engines=engines)
    assert (outcome.count, outcome.exhausted) == (256, True)


def test_a_limit_is_reached_by_the_cubes_together():
    [outcome], _ = simulate([uniform_job(12, 0.01)], 8, Goal(3000, 0))
    assert (outcome.count, outcome.exhausted) == (3000, False)


@pytest.mark.parametrize("engines", LINEUPS)
def test_out_of_time_the_count_is_a_lower_bound(engines):
    [outcome], _ = simulate([uniform_job(20, 0.01)], 4, timeout=2, engines=engines)
    assert not outcome.exhausted
    assert 150 < outcome.count <= 4 * 2 / 0.01
    assert outcome.statistics["seconds"] == pytest.approx(2, abs=0.05)


def test_stealing_keeps_many_cores_busy_on_a_lopsided_tree():
    job = random_job(random.Random(1), leaves=2500)

    def efficiency(**options):
        [outcome], _ = simulate([job], 4, threads=3, **options)
        stolen = outcome.statistics["cubes_stolen"]
        return job.tree.seconds / 12 / outcome.statistics["seconds"], stolen

    assert efficiency()[0] > 0.85
    without, stolen = efficiency(stealing=False)
    assert without < efficiency()[0]
    assert stolen == 0


def test_the_first_split_has_as_many_cubes_as_were_asked_for():
    [outcome], _ = simulate([uniform_job(8, 0.001)], 3, cubes=13, stealing=False)
    assert outcome.statistics["cubes_made"] == outcome.statistics["cubes_closed"] == 13


def test_a_cube_that_outlasts_its_budget_is_split_with_nobody_idle():
    [outcome], _ = simulate([uniform_job(6, 0.1, 0)], 1, SOLVE, engines=("sat",), cubes=1)
    assert outcome.exhausted
    assert outcome.statistics["cubes_made"] > 1
    assert outcome.statistics["cubes_stolen"] == 0


def test_the_search_does_not_wait_for_ranks_and_they_join_it():
    late = Network(0, 0.001, launch=2)
    [easy], _ = simulate([uniform_job(1, 0.001)], 3, network=late)
    assert (easy.statistics["ranks"], easy.count) == (1, 2)
    assert easy.statistics["seconds"] < 0.01
    [long], _ = simulate([uniform_job(10, 0.01)], 3, network=late)
    assert (long.statistics["ranks"], long.count) == (3, 1024)


@pytest.mark.parametrize("shape", [(1, 2), (2, 1)])
@pytest.mark.parametrize("best", ["native", "sat", "cpsat"])
def test_the_cores_move_to_the_engine_that_closes_cubes_fastest(best, shape):
    slowness = [(engine, 1 if engine == best else 5) for engine in ("native", "sat", "cpsat")]
    job = uniform_job(20, 0.004, solutions=0)._replace(slowness=tuple(slowness))
    cluster = Cluster(*shape, SOLVE, Settings(), TreeToolkit, QUICK, 0)
    assert not list(cluster.run([Problem(0, job)], until=12))
    reports = cluster.scheduler.standings(12)[0].reports
    ran = {name.split()[0] for each in reports.values() for c in each.cores for name in c.solvers}
    assert ran == {"native", "trials", best}


def test_a_count_stays_exact_while_the_cores_move():
    barren = uniform_job(11, 0.001, solutions=0).tree
    tree = Tree.joining(Tree.joining(barren, barren), random_job(random.Random(0)).tree)
    for shape in (1, 3), (3, 1):
        job = Job(Tree.joining(barren, tree), slowness=(("native", 8), ("cpsat", 8)))
        [outcome], _ = simulate([job], shape[0], threads=shape[1])
        assert (outcome.count, outcome.exhausted) == (tree.solutions, True)
        assert any("sat on cubes" in each["engines"] for each in outcome.statistics["workers"])


def test_solvers_in_one_rank_get_their_shares_of_its_cores():
    engines = ("native:whole", "native:whole", "sat:whole")
    [outcome], _ = simulate([uniform_job(20, 0.01)], 1, timeout=9, engines=engines, threads=1)
    # The larger tally is that of the native core, with two thirds of the time.
    assert outcome.count == pytest.approx(600, rel=0.03)


def test_easy_puzzles_go_to_different_ranks_and_a_hard_one_draws_them_all():
    jobs = [uniform_job(10, 0.01), *[uniform_job(1, 0.001)] * 200]
    [hard, *easy], _ = simulate(jobs, 4)
    assert len(hard.statistics["workers"]) == 4
    assert {outcome.statistics["workers"][0]["rank"] for outcome in easy} == {0, 1, 2, 3}
    assert [outcome.count for outcome in easy] == [2] * 200


def test_engines_that_always_fail_are_an_error_and_not_a_refutation():
    with pytest.raises(InternalError, match="MemoryError: simulated; no engine is left"):
        simulate([uniform_job(3, 0.01)], 3, SOLVE, equip=failing(random.Random(0), chance=1))


NATIVE, SAT = SolverSpec("native"), SolverSpec("sat")


class Script:
    """A scheduler whose workers are played by the test."""

    def __init__(self, goal, *engines):
        self.scheduler = Scheduler(len(engines), 1, goal, Settings(engines=engines))
        for rank in range(len(engines)):
            self.say(rank, messages.Joined())
        self.scheduler.submit([Problem(0, uniform_job(1, 1))], 0)

    def say(self, rank, *events, now=0):
        for event in events:
            self.scheduler.handle(rank, event, now)

    def orders(self, kind):
        outgoing = [output for output in self.scheduler.outputs() if isinstance(output, Outgoing)]
        return [each for each in outgoing if isinstance(each.order, kind)]


def searched(**progress):
    return messages.Searched(NATIVE, Progress(**progress))


def test_two_engines_with_the_same_solution_have_found_one():
    script = Script(Goal(2, 2), "sat:cubes", "native:whole")
    script.say(1, messages.Found(NATIVE, [b"a"]), messages.Tally(NATIVE, 1, False))
    script.say(0, messages.Found(SAT, [b"a"]), searched(pending=1))
    assert not script.orders(messages.Stop)
    script.say(0, messages.Found(SAT, [b"b"]))
    script.scheduler.tick(1)
    outcome = script.scheduler.outputs()[-1].outcome
    assert [solution.tobytes() for solution in outcome.solutions] == [b"a", b"b"]


def test_a_refutation_after_a_solution_is_an_internal_error():
    script = Script(Goal(2, 2), "native:whole", "sat:whole")
    script.say(0, messages.Found(NATIVE, [b"a"]))
    with pytest.raises(InternalError, match="disagree"):
        script.say(1, messages.Tally(SAT, 0, complete=True))


def test_clauses_reach_every_rank_once_with_the_shortest_first():
    script = Script(SOLVE, "native:whole", "sat:cubes")
    for rank, clauses in enumerate([[(2, 4), (8,)], [(8,)]]):
        script.say(rank, messages.Report({}, [], {}, 1, clauses))
    script.scheduler.tick(1)
    learn = messages.Learn([(8,), (2, 4)])
    assert script.orders(messages.Learn) == [(0, learn), (1, learn)]


def test_an_idle_rank_asks_whoever_holds_most():
    script = Script(COUNT, "native", "native", "native")
    script.say(0, searched(given=Bundle([(1,)])), searched(given=Bundle([(0, 3)])))
    script.say(1, searched(given=Bundle([(1, 5)])), searched(held=[(1, 4, 6)]))
    script.say(2, searched(held=[]))
    script.scheduler.outputs()
    script.say(2, searched(held=[]), now=1)
    assert [each.rank for each in script.orders(messages.Steal)] == [0]
