"""Hands a model over to the compiled core."""

from typing import assert_never

from gridrace.model.flat import AllDifferent, DistinctLabels, FlatModel, LessThan, ScatteredWalls
from gridrace.native_search import _core


def core_model(model: FlatModel) -> _core.Model:
    core = _core.Model(model.domains)
    for constraint in model.constraints:
        if isinstance(constraint, AllDifferent):
            core.all_different(*constraint)
        elif isinstance(constraint, LessThan):
            core.less_than(*constraint)
        elif isinstance(constraint, DistinctLabels):
            core.distinct_labels(*constraint)
        elif isinstance(constraint, ScatteredWalls):
            core.scattered_walls(*constraint)
        else:
            assert_never(constraint)
    return core
