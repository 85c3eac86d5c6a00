"""Search trees with known costs, and an engine that spends simulated time on them."""

import math
from typing import NamedTuple

import numpy as np

from gridrace.engines.interface import Engine, Outcome
from gridrace.model.flat import fact
from gridrace.portfolio.cubes import halves


class Tree(NamedTuple):
    """A leaf is a cube whose cost was recorded. It cannot be split, though a real one could."""

    seconds: float
    solutions: int
    sides: tuple = ()

    @classmethod
    def joining(cls, left, right):
        return cls(left.seconds + right.seconds, left.solutions + right.solutions, (left, right))

    def under(self, cube):
        tree = self
        for packed in cube:
            tree = tree.sides[packed & 1]
        return tree


class Job(NamedTuple):
    """Stands in for a puzzle."""

    tree: Tree
    step_seconds: float
    """What it costs to start a cube, to split one, to donate, or to take a turn."""
    grid = np.zeros((9, 9))


class TreeWorkshop:
    variables = 81

    def __init__(self, clock, job, _settings):
        self.clock = clock
        self.job = job

    def engine(self, seat):
        return (DivisibleTreeEngine if seat.engine == "native" else TreeEngine)(self)

    def split(self, cube):
        self.clock.now += self.job.step_seconds
        return fact(len(cube), 0) if self.job.tree.under(cube).sides else None


class TreeEngine(Engine):
    """It counts, and hands back no solutions."""

    name = "sat"

    def __init__(self, workshop):
        self._clock, self._job = workshop.clock, workshop.job
        self.start(())

    def start(self, cube):
        self._clock.now += self._job.step_seconds
        self._stack = [(cube, self._job.tree.under(cube))]
        self._paid = 0.0
        """Time already spent on the leaf on top of the stack."""

    def advance(self, goal, deadline=math.inf):
        clock, outcome = self._clock, Outcome(self.name)
        clock.now += self._job.step_seconds
        while self._stack:
            tree = self._stack[-1][1]
            if clock.now + tree.seconds - self._paid <= deadline:
                clock.now += tree.seconds - self._paid
                outcome.count += tree.solutions
                self._paid = 0.0
                self._stack.pop()
            elif tree.sides:
                self._branch()
            else:
                self._paid += max(0, deadline - clock.now)
                clock.now = max(clock.now, deadline)
                break
        outcome.exhausted = not self._stack
        return outcome

    def _branch(self):
        cube, tree = self._stack.pop()
        self._stack += zip(halves(cube, fact(len(cube), 0)), tree.sides, strict=True)


class DivisibleTreeEngine(TreeEngine):
    name = "native"

    def donate(self):
        self._clock.now += self._job.step_seconds
        return self._stack.pop(0)[0] if len(self._stack) > 1 else None

    def remaining(self):
        return [cube for cube, _ in self._stack]
