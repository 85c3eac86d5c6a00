"""The `cpsat` engine: the model in OR-Tools' CP-SAT."""

import numpy as np
from numpy.typing import NDArray

# The layer under `cp_model`, which would import pandas and take seven times as long.
from ortools.sat.python import cp_model_helper as ortools

from gridrace.encoders.choices import Choices
from gridrace.encoders.cpsat import constraints_text
from gridrace.encoders.formula import TRUE
from gridrace.engines.encoded import EncodedEngine
from gridrace.engines.enumeration import Attempt, Solver
from gridrace.errors import InternalError
from gridrace.model.flat import FlatModel
from gridrace.settings import Settings

_REPEATS = 200
"""So many models cost about as much as starting the solver again."""


class CpSatEngine(EncodedEngine):
    name = "cpsat"

    @property
    def solver_type(self) -> type[Solver]:
        return _CpSatSolver


class _Collector(ortools.SolutionCallback):
    """Stops at so many answers, or when too many models have differed in their helpers alone."""

    def __init__(self, wanted: int, choices: Choices) -> None:
        super().__init__()
        self._wanted = wanted
        variables = np.abs(choices.literals[choices.answers])
        self._telling = variables[variables != TRUE] - 1
        self._answers: set[bytes] = set()
        self.models: list[NDArray[np.bool_]] = []

    @property
    def is_full(self) -> bool:
        return len(self._answers) >= self._wanted or len(self.models) >= self._wanted + _REPEATS

    def OnSolutionCallback(self) -> None:
        self.models.append(_truth(self.Response()))  # type: ignore[no-untyped-call]
        self._answers.add(self.models[-1][self._telling].tobytes())
        if self.is_full:
            self.StopSearch()


class _CpSatSolver(Solver):
    """CP-SAT starts from nothing each time, so it is asked for ever more solutions at once."""

    incremental = False
    most_blocked = 1024
    is_cpsat = True

    def __init__(self, model: FlatModel, settings: Settings) -> None:
        super().__init__(model, settings)
        self._settings = settings
        self._model = ortools.CpModelProto()
        stated = self.encoding.cpsat
        assert stated is not None
        for text in stated.text():
            self._model.merge_text_format(text)
        size = {"variables": self.encoding.formula.variables, "clauses": stated.size}
        self.statistics |= size | {"decisions": 0, "conflicts": 0}

    def attempt(self) -> Attempt:
        wanted = len(self.blocked)
        solver = ortools.SolveWrapper()
        solver.set_parameters(self._parameters(enumerate_all=wanted > 1))
        collector = _Collector(wanted, self.encoding.choices)
        if wanted > 1:
            solver.add_solution_callback(collector)
        response = solver.solve(self._current_model())  # type: ignore[no-untyped-call]
        self.statistics["decisions"] += response.num_branches
        self.statistics["conflicts"] += response.num_conflicts
        if response.status == ortools.CpSolverStatus.INFEASIBLE:
            return Attempt(exhausted=True, failed=None if self.assumptions else [])
        if response.status.name not in ("FEASIBLE", "OPTIMAL"):
            raise InternalError(f"CP-SAT ended as {response.status.name}: {response.solution_info}")
        if wanted <= 1:
            return Attempt([_truth(response)])
        complete = response.status == ortools.CpSolverStatus.OPTIMAL
        return Attempt(collector.models, exhausted=complete and not collector.is_full)

    def _current_model(self) -> ortools.CpModelProto:
        model = ortools.CpModelProto()
        model.copy_from(self._model)  # copy.copy would return the same object
        tables = [np.array([clause], np.int32) for clause in self.passing_clauses()]
        model.merge_text_format("".join(constraints_text("bool_or", tables)))
        return model

    def _parameters(self, enumerate_all: bool) -> ortools.SatParameters:
        parameters = ortools.SatParameters()
        parameters.enumerate_all_solutions = enumerate_all
        parameters.num_workers = 1 if enumerate_all else self._settings.cores
        parameters.random_seed = self._settings.seed % 2**31
        parameters.catch_sigint_signal = False
        # On pure logic with nothing to optimise, these three cost more than they bring.
        parameters.linearization_level = 0
        parameters.symmetry_level = 0
        parameters.cp_model_probing_level = 0
        # Presolving would be most of each round of cuts, and on helpers it does not pay.
        encoding = self.encoding
        has_helpers = encoding.formula.variables > encoding.choices.count
        parameters.cp_model_presolve = not (encoding.separators or has_helpers)
        if encoding.phases:  # as in CaDiCaL, for which the encodings choose their signs
            parameters.merge_text_format("initial_polarity: POLARITY_TRUE")
        return parameters


def _truth(response: ortools.CpSolverResponse) -> NDArray[np.bool_]:
    return np.fromiter(response.solution, np.int64).astype(np.bool_)
