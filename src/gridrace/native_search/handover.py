"""Hands a model over to the compiled core."""

from gridrace.model.flat import FlatModel
from gridrace.native_search import _core


def core_model(model: FlatModel) -> _core.Model:
    # The core passes over absent variables itself.
    answers = model.answers if model.answer.is_wide else model.answer.variables.ravel()
    core = _core.Model(model.domains, model.offsets, answers)
    for constraint in model.constraints:
        getattr(core, constraint.name)(*constraint.fields)
    return core
