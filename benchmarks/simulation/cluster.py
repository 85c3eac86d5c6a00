"""A simulated cluster. Only time, the network and the engines are made up."""

import heapq
import pickle
import random
import time
from collections import deque
from functools import partial
from itertools import count
from typing import NamedTuple

from gridrace.portfolio import messages
from gridrace.portfolio.cube_pool import Bundle
from gridrace.portfolio.master.scheduler import Finished, Outgoing, Scheduler, Streamed
from gridrace.portfolio.master.thread import TICK_SECONDS
from gridrace.portfolio.worker.worker import Worker


class Network(NamedTuple):
    """Each message is delayed by a random time, but two of one channel never swap, as in MPI."""

    least_delay: float
    most_delay: float
    cost: float = 0
    """The time that either end spends on a message."""
    charge_python: bool = False
    """The master and the workers also spend the CPU time that their code really takes."""
    launch: float = 0
    """Every rank but the first joins at a random time up to this."""


class Running(BaseException):
    """From an engine that an order may interrupt, so that its end is not yet known.

    The rank goes through its `slices`, each a moment in time, and then repeats the call.
    """

    def __init__(self, slices):
        self.slices = slices


class Rank:
    """The host of one worker. Simulated engines wind its clock on."""

    def __init__(self, cluster, number, threads, settings, equip):
        self.settings, self.threads = settings, threads
        self.now = 0.0
        self._cluster, self._number, self._equip = cluster, number, equip
        self._free_at = 0.0
        self._cpu = None
        self._worker = Worker(self)

    def clock(self):
        return self.now

    def tell(self, event):
        message = pickle.dumps(event)
        self._charge()
        self.now += self._cluster.network.cost
        self._cluster.transmit(
            ("from", self._number), self.now, self._cluster.hear, self._number, message
        )

    def toolkit(self, model):
        return self._equip(self, model, self.settings)

    def run(self, action, done):
        self._charge()
        self._cluster.at(self.now, self._perform, action, done)

    def later(self, action):
        self._cluster.at(self.now, self._in_worker_thread, action)

    def receive(self, order):
        self._in_worker_thread(partial(self._worker.obey, order), self._cluster.network.cost)

    def _perform(self, action, done):
        began = self.now = self._cluster.now
        self._attempt(action, done, began)

    def _attempt(self, action, done, began):
        self.now = began
        try:
            result = partial(_give, action())
        except Running as running:
            self._cluster.at(self.now, self._wind_on, running.slices, action, done, began)
            return
        except Exception as error:
            result = partial(_raise, error)
        self._cluster.at(self.now, self._in_worker_thread, partial(done, result, self.now - began))

    def _wind_on(self, slices, *turn):
        if (moment := next(slices, None)) is None:
            self._attempt(*turn)
        else:
            self._cluster.at(moment, self._wind_on, slices, *turn)

    def _in_worker_thread(self, action, cost=0):
        self.now = max(self._cluster.now, self._free_at) + cost
        self._cpu = time.thread_time()
        action()
        self._charge()
        self._free_at, self._cpu = self.now, None

    def _charge(self):
        if self._cpu is not None and self._cluster.network.charge_python:
            cpu = time.thread_time()
            self.now += cpu - self._cpu
            self._cpu = cpu


class Cluster:
    """`equip(rank, model, settings)` makes a worker's toolkit."""

    def __init__(self, ranks, threads, goal, settings, equip, network, seed):
        self.scheduler = Scheduler(ranks, threads, goal, settings)
        self.network = network
        self.now = 0.0
        self.messages = 0
        self.master_seconds = 0.0
        self._random = random.Random(seed)
        self._ranks = [Rank(self, number, threads, settings, equip) for number in range(ranks)]
        self._last_arrival = {}
        self._agenda = []
        self._tickets = count()
        self._master_free = 0.0
        self._results = deque()

    def run(self, problems, until=1e6):
        """What the scheduler has for its caller, until each problem is finished or time is up."""
        for number in range(len(self._ranks)):
            delay = self._random.uniform(0, self.network.launch) if number else 0
            self.at(delay, self.hear, number, pickle.dumps(messages.Joined()))
        self.at(0, self._on_master, partial(self.scheduler.submit, problems))
        self.at(0, self._tick)
        unfinished = len(problems)
        while unfinished and self.now < until:
            self.now, _, action, arguments = heapq.heappop(self._agenda)
            action(*arguments)
            while self._results:
                unfinished -= isinstance(self._results[0], Finished)
                yield self._results.popleft()

    def at(self, moment, action, *arguments):
        heapq.heappush(self._agenda, (moment, next(self._tickets), action, arguments))

    def transmit(self, channel, moment, action, *arguments):
        self.messages += 1
        delay = self._random.uniform(self.network.least_delay, self.network.most_delay)
        arrival = max(moment + delay, self._last_arrival.get(channel, 0))
        self._last_arrival[channel] = arrival
        self.at(arrival, action, *arguments)

    def hear(self, rank, event):
        self._on_master(lambda now: self.scheduler.handle(rank, pickle.loads(event), now), 1)

    def _tick(self):
        self._on_master(self.scheduler.tick)
        self.at(self._master_free + TICK_SECONDS, self._tick)

    def _on_master(self, action, received=0):
        """It does one thing at a time."""
        start = max(self.now, self._master_free)
        cpu = time.thread_time()
        action(start)
        outputs = self.scheduler.outputs()
        # A made-up model is large and a real one small, so only cubes are charged for packing.
        pickle.dumps([each for each in outputs if isinstance(getattr(each, "order", 0), Bundle)])
        handling = (time.thread_time() - cpu) * self.network.charge_python
        moment = start + handling + received * self.network.cost
        for output in outputs:
            if not isinstance(output, Outgoing):
                self._results.append(output)
            if isinstance(output, Streamed):
                output = Outgoing(output.rank, messages.Proceed())
            if isinstance(output, Outgoing):
                moment += self.network.cost
                receive = self._ranks[output.rank].receive
                self.transmit(("to", output.rank), moment, receive, output.order)
        self._master_free = moment
        self.master_seconds += moment - start


def _give(value):
    return value


def _raise(error):
    raise error
