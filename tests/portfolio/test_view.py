from rich.console import Console

from gridrace.portfolio.contest import Standing
from gridrace.portfolio.team import Activity
from gridrace.portfolio.view import picture


def lines(workers, width=80, height=24):
    activities = [Activity(worker, ["sat on cubes"] * worker, 1.5) for worker in range(workers)]
    console = Console(width=width, record=True, color_system=None)
    console.print(picture([Standing(0, 3.0, 0.25, 12, 1234, activities)], height))
    return console.export_text().splitlines()


def test_it_shows_the_share_closed_the_open_cubes_and_each_worker():
    heading, idle, working = lines(2)
    assert "25.0% closed, 12 open, 1,234 found" in heading
    assert "waiting" in idle
    assert "sat on cubes" in working


def test_it_never_outgrows_the_window():
    shown = lines(100, width=30, height=10)
    assert len(shown) == 10
    assert shown[-1].strip() == "and 92 more"
