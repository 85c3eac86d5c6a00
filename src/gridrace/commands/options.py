"""The options that several commands share."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import click

from gridrace.errors import OptionError
from gridrace.kinds import KINDS
from gridrace.settings import CHOICES, flag

Function = TypeVar("Function", bound=Callable[..., Any])


def together(*decorators: Callable[[Any], Any]) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def _box(_: click.Context, __: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if match := re.fullmatch(r"(\d{1,4})x(\d{1,4})", text.lower()):
        return int(match[1]), int(match[2])
    raise click.BadParameter(f"{text!r} is not a height and a width such as 2x3")


def _names(_: click.Context, __: click.Parameter, text: str | None) -> tuple[str, ...] | None:
    return None if text is None else tuple(name.strip() for name in text.split(","))


def _choice(name: str, help: str, default: str | None = None) -> Callable[[Function], Function]:
    choices = click.Choice(CHOICES[name], case_sensitive=False)
    return click.option(flag(name), type=choices, default=default, show_default=True, help=help)


def _number(name: str, help: str) -> Callable[[Function], Function]:
    return click.option(flag(name), type=int, metavar="N", help=help)


def _switch(name: str, help: str) -> Callable[[Function], Function]:
    return click.option(f"{flag(name)}/{flag('no_' + name)}", default=None, help=help)


def chosen_format(format: str | None, as_json: bool) -> str | None:
    if as_json and format not in (None, "json"):
        raise OptionError(f"--json does not go with --to {format}")
    return "json" if as_json else format


def to(formats: Iterable[str], default: str) -> Callable[[Function], Function]:
    choices = click.Choice(formats, case_sensitive=False)
    return click.option("--to", "format", type=choices, help=f"The format.  [default: {default}]")


# A Path completes file names in the shell. It checks nothing here: an input may be a puzzle itself.
INPUT = click.Path(readable=False, allow_dash=True)
KIND = click.Choice(KINDS, case_sensitive=False)

inputs = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, type=INPUT)
box = click.option(
    "--box", metavar="HxW", callback=_box, help="Sudoku boxes, if not the most nearly square."
)
reading = together(
    click.option("--kind", type=KIND, help="The kind, where content cannot tell."),
    box,
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
output = click.option(
    "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="Write to this file."
)
workers = _number("workers", "Cores to use.  [default: all]")
timeout = click.option("--timeout", type=float, metavar="SECONDS", help="Time limit per puzzle.")
encoding = together(
    _choice("at_most_one", "SAT: how 'at most one' is encoded."),
    _choice("inequalities", "SAT: how inequalities are encoded."),
    _switch("root_pruning", "Deduce what can be deduced before the search or the encoding."),
)
cubes = _number("cubes", "Portfolio: cubes in the first split.")
solving = together(
    _choice("strategy", "How to search.", default="auto"),
    workers,
    timeout,
    click.option("--seed", type=int, default=0, metavar="N", help="Vary the engines' choices."),
    _choice("branching", "Native: what to branch on."),
    _choice("sat_solver", "SAT: the solver."),
    _choice("connectivity", "SAT and CP-SAT: how the unshaded area is kept in one piece."),
    encoding,
    _switch("stealing", "Native and portfolio: let idle workers take work from busy ones."),
    cubes,
    click.option("--engines", metavar="A,B", callback=_names, help="Portfolio: what gets a core."),
    _number("threads", "Portfolio: threads in each rank."),
    click.option(
        "--checkpoint",
        type=click.Path(dir_okay=False, path_type=Path),
        help="Portfolio: record progress in this file, and resume from it.",
    ),
)
"""The fields of `Settings`, under the same names."""
