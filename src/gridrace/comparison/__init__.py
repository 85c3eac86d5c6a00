"""Runs configurations on the same puzzles, each apart from the others, and reports who wins."""
