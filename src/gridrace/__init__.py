"""A fast, self-checking solver for Hitori, Sudoku and Futoshiki.

The names in `__all__` are the library; everything else is internal. Each is imported on first use,
so that a program pays only for what it calls.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gridrace.errors import (
        GridraceError,
        InputError,
        InternalError,
        OptionError,
        OutOfTimeError,
    )
    from gridrace.formats import dumps, load, load_all, parse, parse_all
    from gridrace.generators import Generated, generate, generate_many
    from gridrace.kinds import Futoshiki, Hitori, Puzzle, Sudoku
    from gridrace.pictures import render
    from gridrace.reasoning import Explanation, explain
    from gridrace.solving.questions import (
        check,
        count,
        solutions,
        solve,
        solve_9x9,
        solve_many,
        verify,
    )
    from gridrace.solving.results import CheckResult, CountResult, SolveResult, VerifyResult

__all__ = [
    "CheckResult",
    "CountResult",
    "Explanation",
    "Futoshiki",
    "Generated",
    "GridraceError",
    "Hitori",
    "InputError",
    "InternalError",
    "OptionError",
    "OutOfTimeError",
    "Puzzle",
    "SolveResult",
    "Sudoku",
    "VerifyResult",
    "check",
    "count",
    "dumps",
    "explain",
    "generate",
    "generate_many",
    "load",
    "load_all",
    "parse",
    "parse_all",
    "render",
    "solutions",
    "solve",
    "solve_9x9",
    "solve_many",
    "verify",
]

_LIGHTEST_FIRST = (
    "errors",
    "kinds",
    "formats",
    "solving.questions",
    "reasoning",
    "generators",
    "pictures",
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module in _LIGHTEST_FIRST if name in __all__ else ():
            if public := getattr(import_module(f"gridrace.{module}"), name, None):
                globals()[name] = public
                return public
        raise AttributeError(f"module 'gridrace' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
