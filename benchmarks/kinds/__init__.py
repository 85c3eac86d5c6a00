"""The kinds beyond Sudoku, Hitori and Futoshiki: their corpus, and other solvers beside them."""
