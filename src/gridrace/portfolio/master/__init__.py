"""The master: it deals puzzles and cubes to ranks, and passes clauses between them."""
