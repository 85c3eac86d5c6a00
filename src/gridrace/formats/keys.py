"""What the names of fields, attributes and parameters in other people's formats stand for."""

import re
from collections.abc import Mapping

from gridrace.errors import InputError
from gridrace.formats.hints import VARIANT, Box, Hints, missing_rules, other_rules, with_note
from gridrace.formats.symbols import quoted

_PUZZLE = (
    r"(?i)grid|board|puzzle|sudoku|hitori|given|cell|clue|quiz|question|problem|mission|initial"
    r"|start|rows|matrix|field|value|data|input|game|task|easy|medium|hard|expert|result|item"
)
_SOLUTION = r"(?i)(?<!un)sol(ution|ved|n)|answer|output|expected|complete"
_RULE = (
    rf"{VARIANT}|region|constraint|ineq|(?<![a-z])(signs?|[lg]t|less|greater|rules)(?![a-z])"
    r"|relation|compar|horizontal|vertical|candidate|pencil|knight|palindrom|parity"
    r"|^((is|use)_?)?(xv|diags?|variants?)( \d+)?$"
)
_TYPES = ("kind", "type", "variant", "mode", "game", "puzzle_type", "genre")
_TITLES = ("name", "title")
_REPORT_OF_MINIMIZE = "removed"
_NOTHING = ("false", "null", "none", "0", "[]", "classic", "standard", "normal", "regular", "plain")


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
    if isinstance(value, str) and names_type(key):
        return bool(other_rules(value)) or value.lower() in ("x", "xv", "miracle")
    if isinstance(value, str) and key in ("rule", "rules"):
        return bool(other_rules(value)) or "knight" in value
    if isinstance(value, dict) and not is_puzzle(key) and not key.startswith("stat"):
        return is_rule(key) or any(map(states_rule, value, value.values()))
    return is_rule(key) or bool(re.fullmatch("(?i)(is_?)?x", key) and str(value).lower() == "true")


def names_type(key: str) -> bool:
    return key.lower() in _TYPES


def unused(fields: Mapping[str, object]) -> str | None:
    """The remark on fields that name no rule, but hold lists that could be clues."""
    names = [
        quoted(key)
        for key, value in fields.items()
        if isinstance(value, list) and not is_solution(key) and key != _REPORT_OF_MINIMIZE
        if any(not isinstance(item, str) or re.search(r"[\d<>]", item) for item in value)
    ]
    return f"these fields were not used: {', '.join(names)}" if names else None


def refuse_rules(fields: Mapping[str, object]) -> None:
    for key, value in fields.items():
        if states_rule(key, value):
            raise unknown_rule(str(value) if names_type(key) else key)


def unknown_rule(key: str) -> InputError:
    name = quoted(re.sub(r" \d+$", "", key))
    return InputError(f"{name} may stand for more rules or clues, in a form that is not known")


def hints_in(fields: Mapping[str, object], hints: Hints) -> Hints:
    """Adds the kind and the boxes that these fields state."""
    for key, word in fields.items():
        if isinstance(word, str) and names_type(key) and not hints.kind:
            noted = with_note(hints, word)
            hints = noted._replace(box=noted.box or hints.box)
    sides = [
        [value for key, value in fields.items() if re.search(f"(?i)(box|block).?({side})", key)]
        for side in ("height|rows", "width|col")
    ]
    box = as_box([*sides[0], *sides[1]] if all(sides) else fields.get("box"))
    return hints._replace(box=box or hints.box)


def titles_in(fields: Mapping[str, object]) -> list[str]:
    return [
        text for key, text in fields.items() if key.lower() in _TITLES and isinstance(text, str)
    ]


def require_plain(titles: list[str], hints: Hints) -> None:
    """Refuses a plain puzzle whose name tells of other rules, as under a title in text."""
    for title in () if hints.kind else titles:
        named = with_note(Hints(), title)
        if word := other_rules(title[:200]) or (not named.is_guessed and named.name):
            raise missing_rules(word)


def as_box(value: object) -> Box | None:
    if value is None:
        return None
    if isinstance(value, list) and len(value) == 2:
        sides = [re.fullmatch(r"([0-9]{1,4})(\.0)?", str(side)) for side in value]
        if sides[0] and sides[1]:
            return int(sides[0][1]), int(sides[1][1])
    raise InputError('"box" must be [height, width]')
