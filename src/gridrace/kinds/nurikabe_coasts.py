"""Implied constraints for a Nurikabe of a few large islands, where the sea barely goes round.

A connected sea of n cells has at least n - 1 adjacent pairs, so its runs in all rows and columns
number at most n + 1. Yet every island needs a bounding box that holds it, and a run of sea parts it
from the next in each line. A search on cells alone would try every coastline to find that out.
"""

import numpy as np

from gridrace.kinds.grids import Grid
from gridrace.model import Booleans, Model, blocks, pairs, stack


def bound_coasts(model: Model, sea: Booleans, grid: Grid) -> None:
    sizes = grid[grid != 0]
    sea_size = grid.size - int(sizes.sum())
    owner = model.booleans((*grid.shape, len(sizes)))
    model.add(owner.sum(axis=-1) + sea == 1, sea.sum() == sea_size)
    model.add(pairs(owner).implies(pairs(owner)[..., ::-1] | pairs(sea)[:, None, ::-1]))
    for island, place in enumerate(map(tuple, np.argwhere(grid))):
        alone = np.zeros_like(grid)
        alone[place] = grid[place]
        model.islands(owner[..., island], alone)

    # Two islands that met at a corner and both touched the rim would cut the sea in two.
    rim = np.ones(grid.shape, np.bool_)
    rim[1:-1, 1:-1] = False
    at_rim = owner[rim].any(axis=0)
    diagonals = np.array([[0, 3], [1, 2]])
    land_to_rim = blocks((owner & at_rim).any(axis=-1), 2, 2)[:, diagonals]
    model.add((~land_to_rim).any(axis=-1) | (~blocks(sea, 2, 2)[:, diagonals[::-1]]).any(axis=-1))

    # `stack` makes a variable of each sum, so that the search can learn about it.
    extents, runs_in_all, sea_on_rim = [], [], []
    for lines, owners in (sea, owner), (sea.T, owner.swapaxes(0, 1)):
        is_in = owners.any(axis=1)
        model.add((is_in[:-2] & is_in[2:]).implies(is_in[1:-1]))
        runs = stack([(lines[:, 1:] & ~lines[:, :-1]).sum(axis=1) + lines[:, 0]])
        ends = lines[:, 0] + lines[:, -1]
        model.add(is_in.sum(axis=1) + ends <= runs[:, 0] + 1)
        model.add((is_in & ~at_rim).implies(runs >= 2))
        extents.append(is_in.sum(axis=0))
        runs_in_all.append(runs.sum())
        sea_on_rim.append(ends.sum())
    box = stack(extents)
    for island, size in enumerate(sizes.tolist()):
        model.table(box[island], lambda height, width, size=size: height * width >= size)
    model.add(stack(runs_in_all).sum() <= sea_size + 1)
    model.add(box.sum() + stack(sea_on_rim).sum() <= sea_size + 1 + sum(grid.shape))
