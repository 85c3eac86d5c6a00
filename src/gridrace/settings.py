"""How a run is configured, and which options go with which strategy."""

import math
import os
from dataclasses import dataclass, fields
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Literal, TypedDict, get_args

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

_RANGES = {"workers": (1, 4096), "threads": (1, 4096), "cubes": (1, 2**20), "seed": (0, 2**63 - 1)}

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
        settings = cls(**{name: _valid(name, value) for name, value in options.items()})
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


def require_count(name: str, value: object, least: int = 1, most: int = 2**63 - 1) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        raise OptionError(f"{flag(name)} must be a whole number from {least}, not {value!r}")
    if int(value) > most:
        raise OptionError(f"{flag(name)} may be at most {most:,}")
    return int(value)


def _valid(name: str, value: object) -> Any:
    if name not in _NAMES:
        raise OptionError(f"unknown option {name!r}")
    if value is None and name not in ("strategy", "seed"):
        return None
    if name in _RANGES:
        return require_count(name, value, *_RANGES[name])
    if name == "timeout":
        if not (isinstance(value, Real) and float(value) > 0):
            raise OptionError(f"--timeout must be a positive number of seconds, not {value!r}")
        return float(value) if math.isfinite(value) else None
    if name in CHOICES and value not in CHOICES[name]:
        raise OptionError(f"{flag(name)} must be one of {', '.join(CHOICES[name])}, not {value!r}")
    if name in ("root_pruning", "stealing") and not isinstance(value, bool):
        raise OptionError(f"{name} must be True or False, not {value!r}")
    return value
