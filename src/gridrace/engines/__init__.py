"""The engines. Each solves or counts any model."""

from gridrace.engines.interface import Engine
from gridrace.native_search.handover import AnyModel
from gridrace.settings import Settings


def create(name: str, model: AnyModel, settings: Settings, first_thread: int = 0) -> Engine:
    """The engine of this name. Its library is imported only now: ortools takes most of a second."""
    if name == "sat":
        from gridrace.engines.sat import SatEngine

        return SatEngine(model, settings)
    if name == "cpsat":
        from gridrace.engines.cpsat import CpSatEngine

        return CpSatEngine(model, settings)
    from gridrace.engines.native import NativeEngine

    return NativeEngine(model, settings, first_thread)
