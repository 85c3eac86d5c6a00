import json

import pytest

from gridrace import formats
from gridrace.kinds import Futoshiki, Hitori

TRIPLE = formats.dumps(Hitori([[1, 1, 1], [1, 2, 3]]))


def test_a_numbered_walk_ends_with_the_grade(cli):
    done = cli("explain", "-", stdin=TRIPLE)
    assert done.returncode == 0
    assert (
        "\n1. sandwich triple: r1c1 and r1c3 are shaded; r1c2 is unshaded, because" in done.stdout
    )
    assert done.stdout.endswith("Solved. Difficulty: easy.\n")


def test_next_gives_one_step(cli):
    done = cli("explain", "-", "--next", "--json", stdin=TRIPLE)
    record = json.loads(done.stdout)
    (step,) = record["steps"]
    assert (done.returncode, record["status"], record["solution"]) == (0, "limit", None)
    assert (step["technique"], step["cells"]) == ("sandwich triple", [[1, 1], [1, 2], [1, 3]])
    assert step["effects"][0] == {"action": "shade", "cells": [[1, 1], [1, 3]], "numbers": []}


@pytest.mark.parametrize(
    ("text", "options", "status", "exit_status"),
    [
        (formats.dumps(Futoshiki([[0, 0], [0, 0]])), [], "multiple", 1),
        (formats.dumps(Futoshiki([[1, 1], [0, 0]])), [], "unsolvable", 1),
        (TRIPLE, ["--timeout", "1e-9"], "unknown", 3),
        ('{"grid": [[1], [2, 3]]}', [], "error", 2),
    ],
)
def test_exit_status(cli, text, options, status, exit_status):
    done = cli("explain", "-", "--json", *options, stdin=text)
    assert (json.loads(done.stdout)["status"], done.returncode) == (status, exit_status)
