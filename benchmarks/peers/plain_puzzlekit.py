"""Hitori and Sudoku by puzzlekit, through its own entry point. It finds one solution at most."""

import numpy as np
import puzzlekit


def solutions(puzzle, limit=1):
    if limit != 1:
        raise ValueError("puzzlekit cannot look for a second solution")
    rows, columns = puzzle.shape
    grid = [[str(number or "-") for number in row] for row in puzzle.grid.tolist()]
    clues = {"num_rows": rows, "num_cols": columns, "grid": grid}
    result = puzzlekit.solve(clues, puzzle.kind, {"num_workers": 1}).solution_data
    if result["status"] == "Infeasible":
        return []
    if result["status"] not in ("Optimal", "Feasible"):
        raise TimeoutError(f"puzzlekit ended with {result['status']}")
    answer = np.array(result["solution_grid"].matrix)
    return [(answer == "x" if puzzle.kind == "hitori" else answer).astype(np.int32)]
