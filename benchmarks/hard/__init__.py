"""The hard set: puzzles of many kinds on which the search itself is the work."""
