"""The real scheduler and workers on a simulated clock, with slow messages and failing engines."""

import random

import pytest

from benchmarks.simulation.cluster import Cluster, Network
from benchmarks.simulation.trees import Job, Tree, TreeWorkshop
from gridrace.engines.interface import SOLVE, Goal
from gridrace.errors import InternalError
from gridrace.portfolio import messages
from gridrace.portfolio.contest import Entrant, Snapshot
from gridrace.portfolio.scheduler import Finished, Letter, Notice, Scheduler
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

    return Job(grow(0, leaves - 1), step_seconds=0.0001)


def failing(rng, chance):
    """Workshops whose engines raise now and then, also after work that nobody has heard of."""

    def unreliable(method):
        def call(*arguments):
            result = method(*arguments)
            if rng.random() < chance:
                raise MemoryError("simulated")
            return result

        return call

    class Failing(TreeWorkshop):
        def engine(self, seat):
            engine = super().engine(seat)
            for name in {"start", "advance", "donate", "remaining"}.intersection(dir(engine)):
                setattr(engine, name, unreliable(getattr(engine, name)))
            return engine

    return Failing


def simulate(jobs, workers, goal=COUNT, equip=TreeWorkshop, network=QUICK, seed=0, **options):
    cluster = Cluster(workers, goal, Settings(**options), equip, network, seed)
    outputs = list(cluster.run([Entrant(number, job) for number, job in enumerate(jobs)], 1000))
    finished = sorted(output for output in outputs if isinstance(output, Finished))
    assert [each.number for each in finished] == list(range(len(jobs)))
    notices = [output.text for output in outputs if isinstance(output, Notice)]
    return [each.outcome for each in finished], notices


def random_options(rng):
    return {
        "network": Network(0, rng.choice([0.001, 0.03, 0.5])),
        "engines": rng.choice(LINEUPS),
        "stealing": rng.random() < 0.8,
        "cubes": rng.choice([None, None, 1, 30]),
    }


def test_no_cube_is_lost_or_counted_twice_whatever_is_late_or_fails():
    failures = stolen = 0
    for seed in range(40):
        rng = random.Random(seed)
        jobs = [random_job(rng) for _ in range(rng.choice([1, 1, 3]))]
        equip = failing(rng, chance=0.002)
        workers = rng.choice([3, 5, 8, 33]) * len(jobs)
        outcomes, notices = simulate(jobs, workers, equip=equip, seed=seed, **random_options(rng))
        for job, outcome in zip(jobs, outcomes, strict=True):
            assert (outcome.count, outcome.exhausted) == (job.tree.solutions, True), seed
            stolen += outcome.statistics["cubes_stolen"]
        failures += len(notices)
    assert failures > 20
    assert stolen > 200


@pytest.mark.parametrize("seed", range(30))
def test_a_snapshot_of_any_moment_resumes_on_any_number_of_workers(seed):
    rng = random.Random(seed)
    job, snapshot, finished = random_job(rng), Snapshot(), []
    while not finished:
        options = random_options(rng) | {"network": QUICK}
        network = options.pop("network")
        cluster = Cluster(
            rng.randint(1, 6), COUNT, Settings(**options), TreeWorkshop, network, seed
        )
        finished = list(cluster.run([Entrant(0, job, snapshot)], until=rng.uniform(0, 0.4)))
        snapshot = cluster.scheduler.snapshots().get(0, snapshot)
        left = sum(job.tree.under(cube).solutions for cube in snapshot.cubes)
        assert snapshot.counted + left == job.tree.solutions
    assert finished[0].outcome.count == job.tree.solutions


def uniform_job(depth, seconds, solutions=1):
    tree = Tree(seconds, solutions)
    for _ in range(depth):
        tree = Tree.joining(tree, tree)
    return Job(tree, step_seconds=0.0001)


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


def test_stealing_keeps_many_workers_busy_on_a_lopsided_tree():
    job = random_job(random.Random(1), leaves=2500)

    def efficiency(**options):
        [outcome], _ = simulate([job], 12, **options)
        stolen = outcome.statistics["cubes_stolen"]
        return job.tree.seconds / 12 / outcome.statistics["seconds"], stolen

    assert efficiency()[0] > 0.85
    without, stolen = efficiency(stealing=False)
    assert without < 0.7
    assert stolen == 0


def test_the_first_split_has_as_many_cubes_as_were_asked_for():
    [outcome], _ = simulate([uniform_job(8, 0.001)], 3, cubes=13, stealing=False)
    assert outcome.statistics["cubes_made"] == outcome.statistics["cubes_closed"] == 13


def test_a_cube_that_outlasts_its_budget_is_split_with_nobody_idle():
    [outcome], _ = simulate([uniform_job(6, 0.1, 0)], 1, SOLVE, engines=("sat",), cubes=1)
    assert outcome.exhausted
    assert outcome.statistics["cubes_made"] > 1
    assert outcome.statistics["cubes_stolen"] == 0


@pytest.mark.parametrize(("depth", "seats"), [(6, 1), (10, 2)])
def test_sat_joins_a_count_only_once_it_proves_long(depth, seats):
    [outcome], _ = simulate([uniform_job(depth, 0.01)], 2)
    assert len(outcome.statistics["workers"][1]["engines"]) == seats


def test_easy_puzzles_go_to_different_workers_and_a_hard_one_draws_them_all():
    jobs = [uniform_job(10, 0.01), *[uniform_job(1, 0.001)] * 200]
    [hard, *easy], _ = simulate(jobs, 4)
    assert len(hard.statistics["workers"]) == 4
    assert {outcome.statistics["workers"][0]["rank"] for outcome in easy} == {0, 1, 2, 3}
    assert [outcome.count for outcome in easy] == [2] * 200


def test_engines_that_always_fail_are_an_error_and_not_a_refutation():
    with pytest.raises(InternalError, match="MemoryError: simulated; no engine is left"):
        simulate([uniform_job(3, 0.01)], 3, SOLVE, equip=failing(random.Random(0), chance=1))


class Script:
    """A scheduler whose workers are played by the test."""

    def __init__(self, goal, *engines, **options):
        self.scheduler = Scheduler(len(engines), goal, Settings(engines=engines, **options))
        self.scheduler.submit([Entrant(0, uniform_job(1, 1))], 0)

    def say(self, worker, event):
        self.scheduler.handle(worker, event, 0)

    def orders(self, kind):
        letters = [output for output in self.scheduler.outputs() if isinstance(output, Letter)]
        return [letter for letter in letters if isinstance(letter.order, kind)]


def test_two_engines_with_the_same_solution_have_found_one():
    script = Script(Goal(2, 2), "native:whole", "sat:cubes")
    script.say(0, messages.Progress(0, pending=1, solutions=[b"a"]))
    script.say(1, messages.Progress(0, pending=1, solutions=[b"a"]))
    assert not script.orders(messages.Leave)
    script.say(1, messages.Progress(0, pending=2, solutions=[b"b"]))
    script.scheduler.tick(1)
    outcome = script.scheduler.outputs()[-1].outcome
    assert [solution.tobytes() for solution in outcome.solutions] == [b"a", b"b"]


def test_a_refutation_after_a_solution_is_an_internal_error():
    script = Script(Goal(2, 2), "native:whole", "sat:whole")
    script.say(0, messages.Progress(0, pending=1, solutions=[b"a"]))
    with pytest.raises(InternalError, match="disagree"):
        script.say(1, messages.Progress(0, held=[]))


def test_lemmas_and_cores_reach_every_worker_once():
    script = Script(SOLVE, "native:whole", "sat:cubes")
    script.say(0, messages.Pulse({}, [(8,), (8,)]))
    script.say(1, messages.Progress(0, held=[(2,)], given=messages.Piece((3,))))
    script.say(1, messages.Progress(0, held=[], core=(2,)))
    script.scheduler.tick(1)
    learn = messages.Learn([(8,), (3,)])
    assert script.orders(messages.Learn) == [(0, learn), (1, learn)]


def test_an_idle_worker_asks_whoever_holds_most():
    script = Script(COUNT, "native", "native", "native", cubes=3)
    script.say(0, messages.Progress(0, held=[(0,)], given=messages.Piece((1,))))
    script.say(0, messages.Progress(0, held=[(0, 2)], given=messages.Piece((0, 3))))
    script.say(1, messages.Progress(0, held=[(1, 4, 6)]))
    script.scheduler.outputs()
    script.scheduler.handle(2, messages.Progress(0, held=[]), 1)
    assert script.orders(messages.Share) == [(0, messages.Share(0))]
