from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

from gridrace import Hitori
from gridrace.engines.interface import SOLVE
from gridrace.formats.entries import Entry, SudokuBlock
from gridrace.native_search import sudoku9
from gridrace.settings import Settings
from gridrace.solving import batch

GRIDS, SOLUTIONS = (np.tile(grids, (200, 1)) for grids in sudoku9.generate(1, 0, 201))


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_blocks_and_single_puzzles_come_back_whole_and_in_order(workers):
    single = Entry("", 1, Hitori([[1, 1], [1, 2]]))
    items = [SudokuBlock("", 0, GRIDS), single, SudokuBlock("", 0, GRIDS[:70])]
    *first, between, last = batch.run_all(items, SOLVE, Settings(workers=workers))
    assert np.array_equal(np.concatenate([report.solutions for report in first]), SOLUTIONS)
    assert all(np.array_equal(GRIDS[r.block.position], r.block.grids[0]) for r in first)
    assert between.entry is single
    assert np.array_equal(last.solutions, SOLUTIONS[:70])


@pytest.mark.parametrize(("seconds_a_call", "portion"), [(1e-6, 16_384), (60, 256)])
def test_portions_follow_the_pace_of_the_kernel(seconds_a_call, portion, monkeypatch):
    clock = SimpleNamespace(monotonic=count(step=seconds_a_call).__next__)
    monkeypatch.setattr(batch, "time", clock)
    reports = batch.run_all([SudokuBlock("", 0, GRIDS)], SOLVE, Settings(workers=1))
    assert [len(report.solutions) for report in reports][:3] == [2048, portion, portion]
