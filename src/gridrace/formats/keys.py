"""What the names of fields, attributes and parameters in other people's formats stand for."""

import re
from collections.abc import Mapping

from gridrace.errors import InputError
from gridrace.formats.hints import VARIANT, Box, Hints, with_note
from gridrace.formats.symbols import quoted

_PUZZLE = (
    r"(?i)grid|board|puzzle|sudoku|hitori|given|cell|clue|quiz|question|problem|mission|initial"
    r"|start|rows|matrix|field|value|data|input|game|task|easy|medium|hard|expert|result|item"
)
_SOLUTION = r"(?i)(?<!un)sol(ution|ved|n)|answer|output|expected|complete"
_RULE = (
    rf"{VARIANT}|region|constraint|inequalit|(?<![a-z])(signs?|[lg]t|less|greater|rules)(?![a-z])"
    r"|relation|compar|horizontal|vertical|candidate|pencil"
)
_TYPES = ("kind", "type", "variant", "mode", "game", "puzzle_type", "genre")
_NOTHING = ("false", "null", "none", "0", "[]", "classic", "standard")


def is_puzzle(key: str) -> bool:
    return bool(re.search(_PUZZLE, key)) and not is_solution(key)


def is_solution(key: str) -> bool:
    return bool(re.search(_SOLUTION, key))


def is_rule(key: str) -> bool:
    return bool(re.search(_RULE, key))


def states_rule(key: str, value: object) -> bool:
    """Whether the field holds a rule, or names a variant, that would be lost."""
    if not value or (isinstance(value, str) and value.lower() in _NOTHING):
        return False
    if isinstance(value, str) and key in _TYPES:
        return bool(re.search(f"{VARIANT}|^x$", value))
    is_prose = key == "rules" and isinstance(value, str) and not re.search(VARIANT, value)
    return is_rule(key) and not is_prose


def refuse_rules(fields: Mapping[str, object]) -> None:
    for key, value in fields.items():
        if states_rule(key, value):
            raise unknown_rule(str(value) if key in _TYPES else key)


def unknown_rule(key: str) -> InputError:
    name = quoted(re.sub(r" \d+$", "", key))
    return InputError(f"{name} may stand for more rules or clues, in a form that is not known")


def hints_in(fields: Mapping[str, object], hints: Hints) -> Hints:
    """Adds the kind and the boxes that these fields state."""
    for key in _TYPES:
        if isinstance(word := fields.get(key), str) and not hints.kind:
            hints = with_note(hints, word)
    sides = [
        [value for key, value in fields.items() if re.search(f"(?i)(box|block).?({side})", key)]
        for side in ("height|rows", "width|col")
    ]
    box = as_box([*sides[0], *sides[1]] if all(sides) else fields.get("box"))
    return hints._replace(box=box or hints.box)


def as_box(value: object) -> Box | None:
    if value is None:
        return None
    if isinstance(value, list) and len(value) == 2:
        sides = [re.fullmatch(r"([0-9]{1,4})(\.0)?", str(side)) for side in value]
        if sides[0] and sides[1]:
            return int(sides[0][1]), int(sides[1][1])
    raise InputError('"box" must be [height, width]')
