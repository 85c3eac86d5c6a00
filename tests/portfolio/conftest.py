import pytest

from gridrace.portfolio.mpi import cleanup


@pytest.fixture
def empty_sudoku(tmp_path):
    """Writes an empty grid of the given side, with these clues in its first row."""

    def write(side, *first_row):
        rows = [[*first_row, *[0] * (side - len(first_row))], *[[0] * side] * (side - 1)]
        path = tmp_path / f"sudoku-{side}-{len(first_row)}.txt"
        path.write_text(f"{side}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows))
        return path

    return write


@pytest.fixture
def tidy_shared_memory():
    """MPICH leaves a file behind when a rank is killed in MPI_Init."""
    earlier = cleanup.shared_memory()
    yield
    cleanup.remove_shared_memory(earlier, killed=[])
