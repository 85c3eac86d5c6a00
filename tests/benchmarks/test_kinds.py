"""The benchmark of the kinds must notice a puzzle that is not settled as published."""

import pytest

import gridrace
from benchmarks.harness import BenchmarkError
from benchmarks.kinds.corpus import Case, require_settled, spread_over_sizes


@pytest.mark.parametrize(
    ("text", "cause"), [("1 2\n2 -", "another solution"), ("1 3\n- 1 -", "is unsolvable")]
)
def test_a_wrong_verdict_is_caught(text, cause):
    case = Case("hidato 1", "hidato", text, [[1, 2]])
    with pytest.raises(BenchmarkError, match=cause):
        require_settled(case, gridrace.check(case.puzzle()))


def test_a_sample_runs_from_the_smallest_to_the_largest():
    cases = [Case(str(size), "hidato", f"1 {size}\n{'- ' * size}") for size in (5, 2, 9, 3, 7)]
    assert [case.name for case in spread_over_sizes(cases, 3)] == ["2", "5", "9"]
