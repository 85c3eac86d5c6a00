import pytest

from gridrace.comparison.agreement import cross_check
from gridrace.comparison.records import Run
from tests.comparison.made_up import answered, comparison_of, refuted, timed_out


def checked(first, second):
    comparison = comparison_of(native=[[first]], sat=[[second]])
    cross_check(comparison)
    return comparison.disagreements.get(0), first.status, second.status


@pytest.mark.parametrize(
    "runs",
    [
        (answered(1, b"a"), answered(1, b"b")),
        (refuted(), refuted()),
        (refuted(), timed_out()),
        (answered(1, count=9, exhausted=True), Run("timeout", 10, count=9)),
    ],
)
def test_runs_that_can_all_be_right_agree(runs):
    assert checked(*runs)[0] is None


def test_a_checked_solution_proves_a_refutation_wrong():
    claims, *statuses = checked(answered(1), refuted())
    assert claims.startswith("native counts at least 1; sat counts exactly 0")
    assert statuses == ["answered", "wrong"]


def test_two_different_unique_solutions_prove_both_wrong():
    runs = answered(1, b"a", exhausted=True), answered(1, b"b", exhausted=True)
    assert checked(*runs)[1:] == ("wrong", "wrong")


def test_a_lower_bound_above_an_exact_count_disagrees_but_proves_nothing():
    claims, *statuses = checked(answered(1, count=9, exhausted=True), Run("timeout", 10, count=12))
    assert claims.startswith("native counts exactly 9; sat counts at least 12")
    assert statuses == ["answered", "timeout"]
