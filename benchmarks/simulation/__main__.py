"""How the portfolio scales on a long exhaustive count. Every figure here is a SIMULATION."""

import random
import sys

import click

from benchmarks.harness import BenchmarkError, duration, machine, markdown_table
from benchmarks.simulation import recording
from benchmarks.simulation.cluster import Cluster, Network
from benchmarks.simulation.trees import Job, Tree, TreeWorkshop
from gridrace.engines.interface import Goal
from gridrace.portfolio.contest import Entrant
from gridrace.settings import Settings

# The delay is mostly the nap of a polling thread, not the wire.
_DELAYS = 0.0002, 0.005
_STEP_SECONDS = 0.0001
_SATURATED = 0.9


def long_job(seconds, seed):
    """Recorded trees, unscaled, hung from the leaves of a lopsided one."""
    rng = random.Random(seed)
    recorded = list(recording.recorded_trees().values())
    trees, total = [], 0
    while total < seconds:
        trees.append(rng.choice(recorded))
        total += trees[-1].seconds
    return Job(_lopsided(trees, rng), _STEP_SECONDS)


def _lopsided(trees, rng):
    if len(trees) == 1:
        return trees[0]
    cut = rng.randrange(1, len(trees))
    return Tree.joining(_lopsided(trees[:cut], rng), _lopsided(trees[cut:], rng))


def simulate(job, workers, network, seed):
    cluster = Cluster(workers, Goal(None, 0), Settings(), TreeWorkshop, network, seed)
    [finished] = cluster.run([Entrant(0, job)])
    if (finished.outcome.count, finished.outcome.exhausted) != (job.tree.solutions, True):
        raise BenchmarkError(f"{workers} workers counted {finished.outcome.count}")
    return finished.outcome.statistics, cluster


@click.command(help=__doc__)
@click.option("--workers", default="256,512,1024", show_default=True, metavar="N,N")
@click.option("--job-seconds", default=7200, show_default=True, help="Its time on one core.")
@click.option("--seed", default=0, show_default=True)
@click.option("--record", is_flag=True, help="Record the cube costs anew first.")
def main(workers, job_seconds, seed, record):
    if record:
        recording.record()
    job = long_job(job_seconds, seed)
    network = Network(*_DELAYS, recording.message_seconds(), charge_handling=True)
    print(f"SIMULATION on {machine()}")
    print(
        f"A count of {duration(job.tree.seconds)} on one core. Messages take "
        f"{' to '.join(map(duration, _DELAYS))} and cost each end {duration(network.cost)} "
        f"(measured), plus the scheduler's real CPU time. A turn or a split costs "
        f"{duration(_STEP_SECONDS)}. The launch is left out.\n"
    )
    rows, saturated = [], []
    for size in map(int, workers.split(",")):
        statistics, cluster = simulate(job, size, network, seed)
        speed_up = job.tree.seconds / statistics["seconds"]
        load = cluster.rank_0_seconds / cluster.now
        print(f"{size} workers: {speed_up:.0f} times, rank 0 {load:.0%} busy", file=sys.stderr)
        saturated += [size] * (load >= _SATURATED)
        figures = f"{speed_up:.0f}", f"{speed_up / size:.1%}", statistics["cubes_stolen"]
        rows.append(
            (size, duration(statistics["seconds"]), *figures, cluster.messages, f"{load:.0%}")
        )
    header = "workers", "time", "speed-up", "efficiency", "stolen", "messages", "rank 0 busy"
    print(markdown_table(header, rows))
    point = f"at {min(saturated)} workers" if saturated else "at none of these sizes"
    print(f"\nRank 0 is saturated ({_SATURATED:.0%} busy) {point}.")


if __name__ == "__main__":
    main()
