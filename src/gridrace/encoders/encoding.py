"""A model as clauses and at-most-one groups, with CP-SAT's own constraints if it is for CP-SAT."""

import math
from collections import defaultdict
from collections.abc import Callable
from importlib import import_module

import numpy as np
from numpy.typing import NDArray

from gridrace.encoders.choices import Choices
from gridrace.encoders.cpsat import CpSatModel
from gridrace.encoders.formula import Formula
from gridrace.model.facts import Clause
from gridrace.model.flat import Constraint, Domains, FlatModel
from gridrace.native_search.lookahead import Lookahead
from gridrace.settings import Settings

Separator = Callable[[NDArray[np.uint8]], list[Clause]]
"""Given a choice for every variable, helpers included: lemmas of the model that these break."""


class Encoding:
    """A formula whose solutions, read through `choices`, are those of the model.

    If some constraint is left to a separator it has more: `cuts` tells them apart.
    """

    def __init__(self, model: FlatModel, settings: Settings, for_cpsat: bool = False) -> None:
        self.model = model
        self.settings = settings
        self.formula = Formula()
        self.domains = _root_domains(model, settings)
        self.choices = Choices(self.formula, model, self.domains, settings.seed)
        self.cpsat = CpSatModel(self.formula, self.choices) if for_cpsat else None
        self.separators: list[Separator] = []
        self.phases = self.formula.phases
        self.most_rounds = math.inf
        """After so many rounds of cuts without a solution, the self-contained form is better."""
        # An empty domain has put the empty clause into the formula.
        if self.domains.all():
            for module, constraints in by_encoder(model).items():
                import_module(module).encode(self, constraints)

    @property
    def wants_cuts(self) -> bool:
        """Whether a constraint may be left out of the formula, and enforced by a separator."""
        return self.settings.connectivity != "self-contained"

    def cuts(self, choices: NDArray[np.uint8]) -> list[Clause]:
        """Lemmas of the model that this solution of the formula breaks: none if it is real."""
        return [cut for separator in self.separators for cut in separator(choices)]


def by_encoder(model: FlatModel) -> dict[str, list[Constraint]]:
    """The constraints, by the name of the module that encodes them."""
    named = defaultdict(list)
    for constraint in model.constraints:
        named[f"gridrace.encoders.constraints.{constraint.name}"].append(constraint)
    return named


def _root_domains(model: FlatModel, settings: Settings) -> Domains:
    if settings.root_pruning is False:
        return model.domains
    pruned = Lookahead(model).domains()
    return np.zeros_like(model.domains) if pruned is None else pruned
