"""The compiled searches: a core for any model, and a kernel for 9x9 Sudoku."""
