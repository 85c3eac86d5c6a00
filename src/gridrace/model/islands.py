"""Lowers areas of given sizes to flat constraints."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from gridrace.errors import ModelError
from gridrace.model.conditions import Booleans
from gridrace.model.graph_constraints import ANY_SIZE, Islands, Nodes

if TYPE_CHECKING:
    from gridrace.model.builder import Model

_LARGE_ISLAND = 17
_MOST_LAYERS = 12
_MOST_LAYER_FLAGS = 200_000


def post_islands(model: "Model", land: Booleans, sizes: NDArray[np.int64], edges: Nodes) -> None:
    if sizes.shape != land.shape:
        raise ModelError(f"sizes of shape {sizes.shape} do not fit {land!r}")
    seeds = sizes.ravel().nonzero()[0].astype(np.int32)
    if not len(seeds):
        model.add(~land)
        return
    # No island can be larger than the graph, and the size then fits 32 bits.
    wanted = np.minimum(sizes.ravel()[seeds], sizes.size + 1)
    if (least := wanted.min()) < ANY_SIZE:
        raise ModelError(f"an island's size is positive, or -1 for any size, not {least}")
    islands = Islands(land.facts.ravel(), edges, seeds, seeds, wanted.astype(np.int32))
    if model.store.sources is not None:
        _post_traced(model, islands, sizes)
    elif wanted.max() >= _LARGE_ISLAND and len(seeds) > 1:
        _post_in_layers(model, land.ravel(), islands)
    else:
        model.store.post(islands)


def _post_traced(model: "Model", islands: Islands, sizes: NDArray[np.int64]) -> None:
    """An island whose size is left out may have any, so the rule stands apart from the clues."""
    facts, edges, seeds, _, wanted = islands
    known = wanted != ANY_SIZE
    model.store.post(Islands(facts, edges, seeds, seeds[:1], np.array([ANY_SIZE], np.int32)))
    with model.clues(sizes > 0, sizes):
        model.store.post(Islands(facts, edges, seeds, seeds[known], wanted[known]), (known.sum(),))


def _post_in_layers(model: "Model", land: Booleans, islands: Islands) -> None:
    """Large islands get layers of helper variables, apart from each other and from the small ones.

    A large island reaches nearly everywhere, which hides what the others cannot reach. With layers,
    the search can also learn whose a node is before it knows the way there.
    """
    _, edges, seeds, _, sizes = islands
    is_large = (sizes >= _LARGE_ISLAND) | (sizes == ANY_SIZE)
    count = max(min(is_large.sum(), _MOST_LAYERS, _MOST_LAYER_FLAGS // land.size), 1)
    layer_of = np.where(is_large, is_large.cumsum() % count, count)
    layers = model.booleans((int(layer_of.max()) + 1, land.size))
    model.add(layers.implies(land), land.implies(layers.any(axis=0)), layers.sum(axis=0) <= 1)
    model.add((layers[:, edges] & land[edges[:, ::-1]]).implies(layers[:, edges[:, ::-1]]))
    for layer, facts in enumerate(layers.facts):
        own = layer_of == layer
        model.store.post(Islands(facts, edges, seeds[own], seeds[own], sizes[own]))
