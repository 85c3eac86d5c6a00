"""Other solvers, used as a competent user would use them.

Each library peer has `solutions(puzzle, limit=1, ...)`, which returns up to `limit` grids and
none for an unsolvable puzzle. They take the clues from a `Puzzle` and nothing else from gridrace:
no model, no encoder. Their answers are unchecked; `benchmarks.harness.require_valid` checks them.
"""
