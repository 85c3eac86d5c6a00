"""How a run is configured, and which options go with which strategy."""

import math
import os
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Literal, TypedDict, get_args

from gridrace.errors import OptionError

Strategy = Literal["auto", "native", "sat", "cpsat", "portfolio"]
SatSolver = Literal["cadical", "kissat", "glucose", "maplechrono", "minisat"]
AtMostOne = Literal["pairwise", "sequential", "ladder"]
InequalityEncoding = Literal["direct", "order"]
Connectivity = Literal["lazy", "self-contained"]
Branching = Literal["reading", "fewest", "weighted"]

CHOICES: dict[str, tuple[str, ...]] = {
    "strategy": get_args(Strategy),
    "sat_solver": get_args(SatSolver),
    "at_most_one": get_args(AtMostOne),
    "inequalities": get_args(InequalityEncoding),
    "connectivity": get_args(Connectivity),
    "branching": get_args(Branching),
}

# An option that is not listed applies to every strategy.
_APPLIES_TO = {
    "sat_solver": ("sat", "portfolio"),
    "at_most_one": ("sat", "portfolio"),
    "inequalities": ("sat", "portfolio"),
    "connectivity": ("sat", "cpsat", "portfolio"),
    "branching": ("native", "portfolio"),
    "root_pruning": ("native", "sat", "cpsat", "portfolio"),
    "stealing": ("native", "portfolio"),
    "cubes": ("portfolio",),
    "engines": ("portfolio",),
    "threads": ("portfolio",),
    "checkpoint": ("auto", "portfolio"),
}


class Options(TypedDict, total=False):
    """The keyword arguments of the solving functions: the fields of `Settings`."""

    strategy: Strategy
    workers: int | None
    timeout: float | None
    seed: int
    sat_solver: SatSolver | None
    at_most_one: AtMostOne | None
    inequalities: InequalityEncoding | None
    connectivity: Connectivity | None
    branching: Branching | None
    root_pruning: bool | None
    stealing: bool | None
    cubes: int | None
    engines: tuple[str, ...] | None
    threads: int | None
    checkpoint: str | Path | None


@dataclass(frozen=True)
class Settings:
    """The options of a run. None leaves the choice to the engine."""

    strategy: Strategy = "auto"
    workers: int | None = None
    timeout: float | None = None
    seed: int = 0
    sat_solver: SatSolver | None = None
    at_most_one: AtMostOne | None = None
    inequalities: InequalityEncoding | None = None
    connectivity: Connectivity | None = None
    branching: Branching | None = None
    root_pruning: bool | None = None
    stealing: bool | None = None
    cubes: int | None = None
    engines: tuple[str, ...] | None = None
    threads: int | None = None
    checkpoint: str | Path | None = None

    @classmethod
    def of(cls, options: Options) -> "Settings":
        """Settings from a user's options. One that is invalid or does not apply is refused."""
        for name, value in options.items():
            _require_valid(name, value)
        settings = cls(**options)
        for name, value in options.items():
            strategies = _APPLIES_TO.get(name)
            if value is not None and strategies and settings.strategy not in strategies:
                raise OptionError(
                    f"{flag(name)} does not apply to --strategy {settings.strategy}; "
                    f"it needs {' or '.join(strategies)}"
                )
        return settings

    @property
    def cores(self) -> int:
        return self.workers or available_cores()


_NAMES = frozenset(field.name for field in fields(Settings))


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def require_count(name: str, value: object, least: int = 1) -> None:
    if not isinstance(value, int) or not least <= value < 2**63:
        raise OptionError(f"{flag(name)} must be a whole number from {least}, not {value!r}")


def _require_valid(name: str, value: object) -> None:
    if name not in _NAMES:
        raise OptionError(f"unknown option {name!r}")
    if value is None and name not in ("strategy", "seed"):
        return
    if name in CHOICES and value not in CHOICES[name]:
        raise OptionError(f"{flag(name)} must be one of {', '.join(CHOICES[name])}, not {value!r}")
    if name in ("workers", "cubes", "threads", "seed"):
        require_count(name, value, least=0 if name == "seed" else 1)
    if name == "timeout" and not (isinstance(value, int | float) and 0 < value <= math.inf):
        raise OptionError(f"--timeout must be a positive number of seconds, not {value!r}")
