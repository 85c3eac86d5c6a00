"""Sudoku and Futoshiki as the plain lists that a solver's model is written from."""


def units(puzzle):
    """The rows, columns and boxes, as lists of cells counted in reading order."""
    size = puzzle.size
    rows = [list(range(row * size, (row + 1) * size)) for row in range(size)]
    lines = rows + [list(column) for column in zip(*rows, strict=True)]
    if puzzle.kind != "sudoku":
        return lines
    height, width = puzzle.box
    return lines + [
        [cell for row in rows[top : top + height] for cell in row[left : left + width]]
        for top in range(0, size, height)
        for left in range(0, size, width)
    ]


def signs(puzzle):
    """Pairs of a greater and a smaller cell."""
    if puzzle.kind != "futoshiki":
        return []
    size = puzzle.size
    return [(a * size + b, c * size + d) for a, b, c, d in (puzzle.inequalities - 1).tolist()]


def candidates(puzzle):
    """For each cell, its given, or else the numbers that no given in its units rules out."""
    givens = puzzle.grid.ravel().tolist()
    numbers = [{given} if given else set(range(1, puzzle.size + 1)) for given in givens]
    for unit in units(puzzle):
        taken = {givens[cell] for cell in unit}
        for cell in unit:
            if not givens[cell]:
                numbers[cell] -= taken
    return [sorted(possible) for possible in numbers]
