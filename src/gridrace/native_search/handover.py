"""Hands a model over to the compiled core."""

from gridrace.model.flat import FlatModel
from gridrace.native_search import _core


def core_model(model: FlatModel) -> _core.Model:
    core = _core.Model(model.domains, model.offsets, model.answers)
    for constraint in model.constraints:
        getattr(core, constraint.name)(*constraint.fields)
    return core
