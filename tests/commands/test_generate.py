import json
import os
import re

import pytest

from gridrace import formats
from gridrace.generators import generate_many, production
from gridrace.portfolio import deal


@pytest.mark.parametrize(
    "request_", ["sudoku --size 9", "sudoku --size 6 --box 3x2", "futoshiki --size 5 --signs 0"]
)
def test_the_default_output_pipes_into_check(cli, request_):
    made = cli("generate", *request_.split(), "--count", 3, "--seed", 1)
    checked = cli("check", "-", "--json", stdin=made.stdout)
    assert (made.returncode, made.stderr) == (0, "")
    assert [json.loads(line)["status"] for line in checked.stdout.splitlines()] == ["unique"] * 3


@pytest.mark.parametrize(("kind", "size"), [("sudoku", 9), ("futoshiki", 5), ("hitori", 6)])
def test_json_holds_what_the_library_makes_and_reads_back(cli, kind, size):
    text = cli("generate", kind, "--size", size, "--count", 3, "--seed", 7, "--json").stdout
    expected = list(generate_many(kind, size, 3, seed=7))
    assert list(formats.parse_all(text)) == [generated.puzzle for generated in expected]
    for index, (line, generated) in enumerate(zip(text.splitlines(), expected, strict=True), 1):
        record = json.loads(line)
        assert (record["index"], record["kind"], record["seed"]) == (index, kind, 7)
        assert record["solution"] == generated.solution.tolist()
        assert record["minimal"] == generated.minimal


def test_the_chosen_seed_is_reported(cli):
    arguments = "generate", "hitori", "--size", "5x8", "--to", "puzzlink"
    first = cli(*arguments)
    seed = re.search(r"--seed (\d+)", first.stderr)[1]
    assert cli(*arguments, "--seed", seed).stdout == first.stdout
    assert formats.parse(first.stdout).shape == (5, 8)


def test_threads_and_vector_paths_change_nothing(cli):
    arguments = "generate", "sudoku", "--size", 9, "--count", 2100, "--seed", 1
    alone = cli(*arguments, "--workers", 1, env=os.environ | {"GRIDRACE_VECTOR": "portable"})
    assert len(set(alone.stdout.split())) == 2100
    assert cli(*arguments, "--workers", 3).stdout == alone.stdout


def test_ranks_change_nothing(monkeypatch):
    def made(workers):
        return [g.puzzle for g in generate_many("futoshiki", 6, 9, seed=1, workers=workers)]

    launches = []
    monkeypatch.setattr(production, "_LAUNCH_SECONDS", 0)
    monkeypatch.setattr(production.portfolio, "deal", lambda *a: launches.append(a) or deal(*a))
    assert made(workers=2) == made(workers=1)
    assert len(launches) == 1


def test_a_limited_effort_says_whether_the_result_is_minimal(cli, tmp_path):
    path = tmp_path / "large.json"
    made = cli("generate", "sudoku", "--size", 16, "--effort", 1, "--seed", 1, "-o", path)
    assert re.search("at --effort 1: 1 not (proved )?minimal", made.stderr)
    assert not json.loads(path.read_text())["minimal"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--size nine", "not a side"),
        ("--size 9 --clues few", "not a number"),
        ("--size 9 --count 0", "--count"),
        ("--size 9 --json --to line", "does not go with"),
        ("--size 9 --to singles", "cannot be written"),
    ],
)
def test_bad_usage(cli, arguments, cause):
    made = cli("generate", "sudoku", *arguments.split())
    assert (made.returncode, made.stdout) == (2, "")
    assert cause in made.stderr
