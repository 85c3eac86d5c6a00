"""Which engines get the cores. The tables follow the figures of benchmarks/portfolio.py."""

from dataclasses import replace
from typing import NamedTuple, get_args

from gridrace.engines.interface import Goal
from gridrace.errors import OptionError
from gridrace.settings import Branching, SatSolver, Settings


class Seat(NamedTuple):
    """One engine on one worker. The seats of a worker take turns."""

    engine: str
    on_cubes: bool = False
    share: float = 1
    """Its part of the worker's time, relative to the other seats that have work."""
    after: float = 0
    """It gets no turn until the worker's other seats have had this many seconds."""
    sat_solver: SatSolver | None = None
    branching: Branching | None = None
    seed: int = 0

    def __str__(self) -> str:
        variant = self.sat_solver or self.branching
        name = f"{self.engine} ({variant})" if variant else self.engine
        return f"{name} on {'cubes' if self.on_cubes else 'the whole'}"

    def settings(self, run: Settings) -> Settings:
        return replace(
            run, workers=1, seed=self.seed, sat_solver=self.sat_solver, branching=self.branching
        )


Row = tuple[Seat, ...]
"""The seats of one worker."""


class Table(NamedTuple):
    alone: Row
    """For a worker that has a puzzle to itself."""
    first: tuple[Row, ...]
    """For the first workers of a team."""
    then: tuple[Row, ...]
    """For all further workers, in rotation."""


_NATIVE = Seat("native")
_NATIVE_CUBES = Seat("native", on_cubes=True)
_SAT_CUBES = Seat("sat", on_cubes=True)

_SAT_ASIDE = _SAT_CUBES._replace(share=0.03)
_NATIVE_ASIDE = _NATIVE._replace(share=0.03)

# The native core is several times quicker than any other engine, and on cubes it halves a
# refutation where a second seed hardly shortens it. The rest are a hedge, growing with the team.
SOLVING = Table(
    alone=(_SAT_ASIDE, _NATIVE),
    first=(
        (_SAT_ASIDE, _NATIVE_CUBES),
        (_NATIVE_ASIDE, _NATIVE_CUBES),
        (_NATIVE_CUBES,),
        (_NATIVE,),
        (_NATIVE_CUBES,),
        (_SAT_CUBES,),
        (_NATIVE_CUBES,),
        (Seat("sat", sat_solver="kissat"),),
        *[(_NATIVE_CUBES,)] * 7,
        (Seat("cpsat", after=2), _NATIVE_ASIDE),
    ),
    then=((_NATIVE,), *[(_NATIVE_CUBES,)] * 6, (_SAT_CUBES,)),
)

# SAT is there for the count that turns out to be a hard refutation.
_COUNTING_WITH_SAT = (_NATIVE_CUBES, Seat("sat", share=0.02, after=2))
COUNTING = Table(alone=_COUNTING_WITH_SAT, first=((_NATIVE_CUBES,),), then=(_COUNTING_WITH_SAT,))

STREAMING = Table(alone=(_NATIVE_CUBES,), first=(), then=((_NATIVE_CUBES,),))

_FEW_SOLUTIONS = 16
_ENGINES = ("native", "sat", "cpsat")
_SEEDS = 2**31


class Lineup:
    def __init__(self, goal: Goal, settings: Settings) -> None:
        self._settings = settings
        self._counting = goal.limit is None or goal.limit > _FEW_SOLUTIONS
        # A stream has no way to tell which solutions of a whole-problem engine are new.
        self._streaming = goal.limit is None and goal.keep > _FEW_SOLUTIONS
        self._named = None if settings.engines is None else self._parse_all(settings.engines)

    def seats(self, place: int, team: int) -> Row:
        """The seats of the worker at this place, from 0, in a team of this size."""
        row = self._row(place, team)
        return tuple(self._tailored(seat, 8 * place + offset) for offset, seat in enumerate(row))

    def _row(self, place: int, team: int) -> Row:
        if self._named:
            return self._named[place::team] or (self._named[place % len(self._named)],)
        table = STREAMING if self._streaming else COUNTING if self._counting else SOLVING
        if team == 1:
            return table.alone
        if place < len(table.first):
            return table.first[place]
        return table.then[(place - len(table.first)) % len(table.then)]

    def _tailored(self, seat: Seat, number: int) -> Seat:
        """The user's choices beat the table's, and no two seats search alike."""
        run = self._settings
        if seat.engine == "native" and run.branching:
            seat = seat._replace(branching=run.branching)
        if seat.engine == "sat" and run.sat_solver and not (self._named and seat.sat_solver):
            seat = seat._replace(sat_solver=run.sat_solver)
        return seat._replace(seed=(run.seed + 7919 * number) % _SEEDS)

    def _parse_all(self, names: object) -> Row:
        if not isinstance(names, tuple | list) or not names:
            raise OptionError(f"--engines must be a list such as native,sat, not {names!r}")
        return tuple(self._parse(str(name)) for name in names)

    def _parse(self, text: str) -> Seat:
        name, colon, scope = text.partition(":")
        solvers: tuple[SatSolver, ...] = get_args(SatSolver)
        solver = next((solver for solver in solvers if solver == name), None)
        if not (solver or name in _ENGINES) or (colon and scope not in ("cubes", "whole")):
            raise OptionError(
                f"--engines does not know {text!r}: give any of {', '.join(_ENGINES + solvers)}, "
                "each with :cubes or :whole after it if you wish"
            )
        if self._streaming and scope == "whole":
            raise OptionError(f"--engines {text} cannot list all solutions: that takes cubes")
        wants_cubes = self._counting or self._settings.cubes is not None
        by_default = wants_cubes or name not in ("native", "cpsat", "kissat")
        on_cubes = scope == "cubes" if scope else by_default
        return Seat("sat" if solver else name, on_cubes, sat_solver=solver)
