"""How the portfolio scales on a long exhaustive count. Every figure here is a SIMULATION."""

import gc
import random
import sys
from pathlib import Path
from statistics import geometric_mean

import click

from benchmarks.harness import BenchmarkError, duration, machine, markdown_table
from benchmarks.simulation import recording
from benchmarks.simulation.cluster import Cluster, Network
from benchmarks.simulation.trees import Job, Tree, TreeToolkit
from gridrace.engines.interface import Goal
from gridrace.portfolio.master.race import Problem
from gridrace.settings import Settings

# The delay is mostly the nap of a polling thread, not the wire.
_DELAYS = 0.0002, 0.005
_SHAPES = "64x16,64x128"


def long_job(seconds, costs, seed):
    """Recorded trees, unscaled, hung from the leaves of a lopsided one."""
    rng = random.Random(seed)
    recorded = list(recording.recorded_trees().values())
    trees, total = [], 0
    while total < seconds:
        trees.append(rng.choice(recorded))
        total += trees[-1].seconds
    return Job(_lopsided(trees, rng), costs)


def _lopsided(trees, rng):
    if len(trees) == 1:
        return trees[0]
    cut = rng.randrange(1, len(trees))
    return Tree.joining(_lopsided(trees[:cut], rng), _lopsided(trees[cut:], rng))


def simulate(job, ranks, threads, network, seed):
    cluster = Cluster(ranks, threads, Goal(None, 0), Settings(), TreeToolkit, network, seed)
    [finished] = cluster.run([Problem(0, job)])
    if (finished.outcome.count, finished.outcome.exhausted) != (job.tree.solutions, True):
        raise BenchmarkError(f"{ranks} ranks counted {finished.outcome.count}")
    return finished.outcome.statistics["seconds"], cluster


def _row(shape, job_seconds, costs, network, seeds):
    ranks, threads = map(int, shape.split("x"))
    runs = []
    for seed in range(seeds):
        job = long_job(job_seconds, costs, seed)
        seconds, cluster = simulate(job, ranks, threads, network, seed)
        efficiency = job.tree.seconds / seconds / (ranks * threads + 1)
        runs.append((seconds, efficiency, cluster.messages, cluster.master_seconds / cluster.now))
        print(f"{shape}, seed {seed}: {efficiency:.1%}", file=sys.stderr)
    seconds, efficiency, messages, load = map(geometric_mean, zip(*runs, strict=True))
    figures = duration(seconds), f"{efficiency:.1%}", f"{messages:,.0f}", f"{load:.0%}"
    return f"{ranks * threads:,}", f"{ranks} x {threads}", *figures


@click.command(help=__doc__)
@click.option("--shapes", default=_SHAPES, show_default=True, help="Ranks x threads.")
@click.option("--job-seconds", default=7200, show_default=True, help="Its time on one core.")
@click.option("--seeds", default=3, show_default=True)
@click.option("--whole-leaves", is_flag=True, help="Let no thread split a recorded cube.")
@click.option("--record", is_flag=True, help="Record the cube costs anew first.")
def main(shapes, job_seconds, seeds, whole_leaves, record):
    if record:
        recording.record()
    costs = recording.costs_within_a_rank()
    if not whole_leaves:
        costs = costs._replace(finest=2 * costs.step)
    network = Network(*_DELAYS, recording.message_seconds(), charge_python=True)
    method = (
        f"A count of {job_seconds:,} s on one core. Messages take "
        f"{' to '.join(map(duration, _DELAYS))}. Measured costs: {duration(network.cost)} at each "
        f"end of a message; {duration(costs.step)} to start a cube or to stop a turn, and twice "
        f"that for a steal between threads; {duration(costs.thread)} to start a thread. "
        f"{'No recorded cube is split' if whole_leaves else 'Threads can halve a recorded cube'}. "
        "The master and the workers are charged the CPU time of "
        "their real code, and the master counts as one more core. The launch is left out."
    )
    gc.disable()  # collecting the simulation's own objects is not the scheduler's time
    rows = [_row(shape, job_seconds, costs, network, seeds) for shape in shapes.split(",")]
    header = "cores", "ranks x threads", "time", "efficiency", "messages", "master busy"
    text = "\n\n".join([f"SIMULATION on {machine()}", method, markdown_table(header, rows)])
    Path(__file__).with_name("results.md").write_text(text + "\n")
    print(text)


if __name__ == "__main__":
    main()
