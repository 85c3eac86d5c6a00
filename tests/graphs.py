"""The definitions of the graph constraints in plain Python, for brute force."""

from itertools import combinations


def areas(nodes, edges):
    """The connected sets among these nodes."""
    found = {node: {node} for node in nodes}
    for one, other in edges:
        if one in found and other in found and found[one] is not found[other]:
            joined = found[one] | found[other]
            found.update(dict.fromkeys(joined, joined))
    return [area for node, area in found.items() if node == min(area)]


def chosen(truths):
    return [index for index, truth in enumerate(truths) if truth]


def is_connected(truths, edges):
    return len(areas(chosen(truths), edges)) <= 1


def is_loop(truths, edges):
    used = [edges[index] for index in chosen(truths)]
    ends = [node for edge in used for node in edge]
    return all(ends.count(node) == 2 for node in ends) and len(areas(ends, used)) == 1


def are_islands(truths, edges, sizes):
    if any(size and not truth for size, truth in zip(sizes, truths, strict=True)):
        return False
    return all(
        [sizes[node] for node in area if sizes[node]] in ([len(area)], [-1])
        for area in areas(chosen(truths), edges)
    )


def random_edges(rng, nodes, count):
    pairs = list(combinations(range(nodes), 2))
    return [tuple(rng.sample(pair, 2)) for pair in rng.sample(pairs, min(count, len(pairs)))]


def grid_edges(rows, columns):
    across = [(cell, cell + 1) for cell in range(rows * columns) if (cell + 1) % columns]
    return across + [(cell, cell + columns) for cell in range((rows - 1) * columns)]
