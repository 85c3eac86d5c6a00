"""Each constraint of a model as clauses and at-most-one groups."""

import numpy as np

from gridrace.encoders import connectivity
from gridrace.encoders.choices import Choices, unpacked
from gridrace.encoders.formula import FALSE, TRUE, Formula, Literals
from gridrace.errors import OptionError
from gridrace.model.constraints import AllDifferent, DistinctLabels, LessThan, ScatteredWalls
from gridrace.model.flat import Assignment, Clause, Domains, FlatModel, Variables
from gridrace.native_search.lookahead import Lookahead
from gridrace.settings import Settings


class Encoding:
    """A formula whose solutions, read through `choices`, are those of the model.

    Under lazy connectivity it has more: `cuts` tells them apart.
    """

    def __init__(self, model: FlatModel, settings: Settings) -> None:
        self._model = model
        self._settings = settings
        self._lazy_grids: list[Variables] = []
        self.formula = Formula()
        width = max(2, int(model.domains.max()).bit_length())
        self.choices = Choices(self.formula, _root_domains(model, settings), width, settings.seed)
        self.flags_off: list[int] = []
        """A good first guess for a solver: few walls are least likely to cut the area."""
        for constraint in model.constraints:
            match constraint:
                case AllDifferent():
                    self._all_different(constraint)
                case LessThan():
                    self._less_than(constraint)
                case DistinctLabels():
                    self._distinct_labels(constraint)
                case ScatteredWalls():
                    self._scattered_walls(constraint)
                case _:
                    raise OptionError(f"no encoding is known for {constraint.name}")

    @property
    def is_lazy(self) -> bool:
        return bool(self._lazy_grids)

    def cuts(self, assignment: Assignment) -> list[Clause]:
        """Lemmas of the model that this solution of the formula breaks: none if it is real."""
        return [cut for grid in self._lazy_grids for cut in connectivity.cuts(grid, assignment)]

    def _all_different(self, constraint: AllDifferent) -> None:
        groups = constraint.groups
        size, width = groups.shape[1], self.choices.width
        takers = self.choices.literals[groups].swapaxes(1, 2).reshape(-1, size)
        self.formula.add_at_most_one(takers)
        # With no choice to spare, each must be taken: this is what finds hidden singles.
        offered = np.bitwise_or.reduce(self._model.domains[groups], axis=1)
        needed = unpacked(offered, width) & (np.bitwise_count(offered) <= size)[:, None]
        self.formula.add_at_least_one(takers[needed.ravel()])

    def _less_than(self, constraint: LessThan) -> None:
        if self._settings.inequalities == "order":
            at_least = self._order_literals(np.concatenate([*constraint]))
            self.formula.add(-at_least[constraint.smaller, :-1], at_least[constraint.larger, 1:])
        else:
            smaller, larger = (self.choices.literals[side] for side in constraint)
            for choice in range(self.choices.width):
                self._require_support(smaller[:, choice], larger[:, choice + 1 :])
                self._require_support(larger[:, choice], smaller[:, :choice])

    def _require_support(self, chosen: Literals, partners: Literals) -> None:
        self.formula.add_at_least_one(np.column_stack((-chosen, partners)))

    def _order_literals(self, variables: Variables) -> Literals:
        """For these variables, `[variable, k]` is true when the choice is k or higher."""
        count, width = self.choices.literals.shape
        compared = np.flatnonzero(np.bincount(variables, minlength=count))
        makes = self.choices.literals[compared]
        possible = makes != FALSE
        lower = np.cumsum(possible, axis=1) - possible
        at_least = np.full((len(compared), width + 1), FALSE, np.int32)
        for choice in reversed(range(width)):
            made, above = makes[:, choice], at_least[:, choice + 1]
            inner = possible[:, choice] & (lower[:, choice] > 0) & (above != FALSE)
            at_least[:, choice] = np.select(
                [inner, lower[:, choice] == 0, possible[:, choice]],
                [self.formula.new_variables(inner), np.int32(TRUE), made],
                above,
            )
        made, here, above = makes[possible], at_least[:, :-1][possible], at_least[:, 1:][possible]
        self.formula.add(-above, here)
        self.formula.add(-made, here)
        self.formula.add(-made, -above)
        self.formula.add(made, -here, above)
        table = np.full((count, width + 1), FALSE, np.int32)
        table[compared] = at_least
        return table

    def _distinct_labels(self, constraint: DistinctLabels) -> None:
        flags, labels = constraint
        rows, places = np.nonzero(labels)
        keys = rows * (int(labels.max()) + 1) + labels[rows, places]
        order = np.argsort(keys, kind="stable")
        off = self.choices.literals[flags[rows, places][order], 0]
        starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        sizes = np.diff(starts, append=len(keys))
        for size in sorted(set(sizes.tolist()) - {1}):
            self.formula.add_at_most_one(off[starts[sizes == size, None] + np.arange(size)])

    def _scattered_walls(self, constraint: ScatteredWalls) -> None:
        off = self.choices.literals[constraint.flags, 0]
        self.flags_off += off[np.abs(off) != TRUE].tolist()
        self.formula.add(off[:-1], off[1:])
        self.formula.add(off[:, :-1], off[:, 1:])
        connectivity.forbid_enclosed_cells(self.formula, -off)
        if self._settings.connectivity == "self-contained":
            connectivity.forbid_loops(self.formula, -off)
        else:
            self._lazy_grids.append(constraint.flags)


def _root_domains(model: FlatModel, settings: Settings) -> Domains:
    if settings.root_pruning is False:
        return model.domains
    pruned = Lookahead(model).domains()
    return np.zeros_like(model.domains) if pruned is None else pruned
