"""Tells where in the user's own code an error arose."""

from collections.abc import Container
from traceback import walk_tb

from gridrace.errors import ModelError


def last_line(error: BaseException, modules: Container[str] | None = None) -> str | None:
    """As `file:line`, the last in these modules. By default, in any but gridrace and numpy."""
    place = None
    for frame, line in walk_tb(error.__traceback__):
        module, file = frame.f_globals.get("__name__", ""), frame.f_code.co_filename
        is_library = module.startswith(("gridrace.", "numpy"))
        if not is_library and (modules is None or module in modules):
            place = f"{file}:{line}"
    return place


def cause_of(error: BaseException) -> str:
    return str(error) if isinstance(error, ModelError) else f"{type(error).__name__}: {error}"
