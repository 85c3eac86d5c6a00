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
from gridrace.portfolio.coordinator import TICK_SECONDS
from gridrace.portfolio.scheduler import Found, Letter, Scheduler
from gridrace.portfolio.worker import Worker


class Network(NamedTuple):
    """Each message is delayed by a random time, but two of one channel never swap, as in MPI."""

    least_delay: float
    most_delay: float
    cost: float = 0
    """The time that either end spends on a message."""
    charge_handling: bool = False
    """Rank 0 also spends the CPU time that unpickling and the scheduler really take."""


class Clock:
    """A worker's own time. Simulated engines wind it on."""

    def __init__(self):
        self.now = 0.0

    def __call__(self):
        return self.now


class Cluster:
    """`equip(clock, puzzle, settings)` makes a worker's workshop."""

    def __init__(self, workers, goal, settings, equip, network, seed):
        self.scheduler = Scheduler(workers, goal, settings)
        self.now = 0.0
        self.messages = 0
        self.rank_0_seconds = 0.0
        self._network = network
        self._random = random.Random(seed)
        self._clocks = [Clock() for _ in range(workers)]
        self._workers = [
            Worker(settings, partial(self._tell, worker), clock, partial(equip, clock))
            for worker, clock in enumerate(self._clocks)
        ]
        self._inboxes = [deque() for _ in range(workers)]
        self._awake = set()
        self._last_arrival = {}
        self._agenda = []
        self._tickets = count()
        self._rank_0_free = 0.0
        self._results = deque()

    def run(self, entrants, until=1e6):
        """What the scheduler has for its caller, until each puzzle is finished or time is up."""
        self.scheduler.handle(-1, messages.Launched(), 0)
        self._on_rank_0(partial(self.scheduler.submit, entrants))
        self._at(0, self._tick)
        unfinished = len(entrants)
        while unfinished and self.now < until:
            self.now, _, action, arguments = heapq.heappop(self._agenda)
            action(*arguments)
            while self._results:
                unfinished -= hasattr(self._results[0], "outcome")
                yield self._results.popleft()

    def _at(self, moment, action, *arguments):
        heapq.heappush(self._agenda, (moment, next(self._tickets), action, arguments))

    def _transmit(self, channel, moment, action, *arguments):
        self.messages += 1
        delay = self._random.uniform(self._network.least_delay, self._network.most_delay)
        arrival = max(moment + delay, self._last_arrival.get(channel, 0))
        self._last_arrival[channel] = arrival
        self._at(arrival, action, *arguments)

    def _tell(self, worker, event):
        clock = self._clocks[worker]
        clock.now += self._network.cost
        self._transmit(("from", worker), clock.now, self._hear, worker, pickle.dumps(event))

    def _hear(self, worker, event):
        self._on_rank_0(lambda now: self.scheduler.handle(worker, pickle.loads(event), now), 1)

    def _tick(self):
        self._on_rank_0(self.scheduler.tick)
        self._at(self._rank_0_free + TICK_SECONDS, self._tick)

    def _on_rank_0(self, action, received=0):
        """It does one thing at a time, and on the core of worker 0."""
        start = max(self.now, self._rank_0_free)
        cpu = time.thread_time()
        action(start)
        handling = (time.thread_time() - cpu) * self._network.charge_handling
        moment = start + handling + received * self._network.cost
        for output in self.scheduler.outputs():
            if not isinstance(output, Letter):
                self._results.append(output)
            if isinstance(output, Found):
                output = Letter(output.worker, messages.Proceed())
            if isinstance(output, Letter):
                moment += self._network.cost
                self._transmit(("to", output.worker), moment, self._deliver, *output)
        self._rank_0_free = moment
        self.rank_0_seconds += moment - start
        self._clocks[0].now += moment - start

    def _deliver(self, worker, order):
        self._inboxes[worker].append(order)
        if worker not in self._awake:
            self._awake.add(worker)
            self._at(max(self.now, self._clocks[worker].now), self._work, worker)

    def _work(self, number):
        worker, clock, inbox = self._workers[number], self._clocks[number], self._inboxes[number]
        clock.now = max(clock.now, self.now)
        while inbox:
            clock.now += self._network.cost
            worker.obey(inbox.popleft())
        if worker.busy:
            worker.step()
            self._at(clock.now, self._work, number)
        else:
            self._awake.remove(number)
