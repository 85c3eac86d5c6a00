"""The formats in which setters keep variant Sudokus."""
