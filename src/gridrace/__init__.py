"""A fast, self-checking solver for Hitori, Sudoku and Futoshiki."""
