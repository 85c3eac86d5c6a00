"""What the first release stored and promised. It wrote the files in released/."""

import inspect
import shutil
from pathlib import Path

import pytest

import gridrace

STORED = Path(__file__).with_name("released")
COUNTS = {"sudoku": 940_032, "hitori": 405_447, "futoshiki": 292_608}


@pytest.mark.parametrize("kind", COUNTS)
def test_json_of_version_1_is_read_and_written_unchanged(kind):
    text = (STORED / f"{kind}.json").read_text()
    assert gridrace.dumps(gridrace.parse(text), "json").strip() == text.strip()


@pytest.mark.parametrize("kind", COUNTS)
def test_a_count_that_was_cut_short_resumes_exactly(kind, tmp_path):
    checkpoint = shutil.copy(STORED / f"{kind}.ckpt", tmp_path)
    assert '"open":[[' in Path(checkpoint).read_text()
    result = gridrace.count(gridrace.load(STORED / f"{kind}.json"), checkpoint=checkpoint)
    assert (result.status, result.count) == ("complete", COUNTS[kind])


@pytest.mark.parametrize(
    ("name", "leading"),
    [
        ("Hitori", "(grid"),
        ("Sudoku", "(grid, box=None"),
        ("Futoshiki", "(grid, inequalities=()"),
    ],
)
def test_the_first_kinds_keep_their_parameters(name, leading):
    assert str(inspect.signature(getattr(gridrace, name))).startswith(leading)
