"""No layout, whole or damaged, may get a verdict on another puzzle.

For a longer run, which also tells how many files were refused and why:
python -m tests.formats.test_random_layouts 100000
"""

import random
import re
import sys
from collections import Counter
from typing import NamedTuple

from gridrace.errors import InputError
from gridrace.kinds import Futoshiki
from tests.formats.layouts import DAMAGES, SIGN_DAMAGES, Scribe, random_puzzle
from tests.formats.samples import read_all


class Case(NamedTuple):
    layout: str
    damage: str | None
    text: str
    is_misread: bool
    causes: list[str]


def try_case(seed):
    rng = random.Random(seed)
    puzzle = random_puzzle(rng)
    damages = DAMAGES + SIGN_DAMAGES * isinstance(puzzle, Futoshiki)
    damage = rng.choice(damages) if seed % 2 else None
    scribe = Scribe(puzzle, rng.getrandbits(32), damage)
    text = scribe.text()
    copies = 2 if rng.random() < 0.2 and not text.startswith("<") else 1
    text = "\n".join([text] * copies)
    found = read_all(text.replace("\n", rng.choice(["\n", "\r\n"])))
    causes = [each.cause for each in found if isinstance(each, InputError)]
    verdicts = [each for each in found if not isinstance(each, InputError)]
    if damage:
        sides = [set(each.shape) for each in verdicts]
        is_misread = any(each.kind != puzzle.kind for each in verdicts)
        is_misread |= any(len(own) == 1 and own != set(puzzle.shape) for own in sides)
    else:
        is_misread = any(each != puzzle for each in verdicts)
        is_misread |= len(verdicts) > copies or (len(verdicts) < copies and not causes)
    return Case(scribe.name, damage, text, is_misread, causes)


def test_no_file_gets_a_verdict_on_another_puzzle():
    cases = list(map(try_case, range(1500)))
    assert [case.text for case in cases if case.is_misread] == []
    intact = [case for case in cases if not case.damage]
    refused = [cause for case in intact for cause in case.causes[:1]]
    assert len(refused) < len(intact) / 8
    assert [cause for cause in refused if not re.search("ambiguous|--kind", cause)] == []


def test_the_rest_of_a_refused_grid_is_no_hitori():
    rows = ["    3 2         1", "  8 9 7     6 5", "        5     8", "5               6", "  9 7"]
    rows += ["4 1 6     2 8", "3               5", " " * 17, *[" " * 16 + "4"] * 2]
    assert {type(each) for each in read_all("\n".join(rows))} == {InputError}


def test_labels_with_one_doubled_are_no_hitori():
    (refusal,) = read_all("1 2 3 4 5 5 6 7 8 9\n")
    assert "labels of columns" in refusal.cause


if __name__ == "__main__":
    tally = Counter()
    for seed in range(*map(int, sys.argv[1:])):
        case = try_case(seed)
        state = "damaged" if case.damage else "intact"
        tally[state, "misread" if case.is_misread else "refused" if case.causes else "read"] += 1
        if case.is_misread:
            print(f"misread: seed {seed}, {case.layout}, {state}")
        elif case.causes and not case.damage:
            tally["why", case.layout, re.sub(r"\d+", "N", case.causes[0])[:60]] += 1
    for key, count in sorted(tally.items()):
        print(f"{count:7}", *key)
