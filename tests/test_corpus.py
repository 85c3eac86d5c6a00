"""The published counts, on a sample. `python -m benchmarks.answers` runs them all."""

import pytest

from benchmarks.answers import expectations, mismatches


@pytest.mark.parametrize(
    ("strategy", "stride"), [("auto", 1), ("sat", 7), ("cpsat", 11), ("portfolio", 13)]
)
def test_published_counts_hold(corpus, strategy, stride):
    rows = [row for row in expectations(corpus) if not row.is_heavy][::stride]
    assert len(rows) > 4
    assert [fault for row in rows for fault in mismatches(row, strategy, sample=5)] == []
