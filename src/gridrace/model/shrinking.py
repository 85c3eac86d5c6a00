"""Finds which of many items are needed for some property, with few tries."""

from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def irreducible(items: Sequence[Item], suffice: Callable[[list[Item]], bool]) -> list[Item]:
    """Some of the items that still suffice, with none to spare. The later ones go first.

    All of them together must suffice. A prefix is doubled until it does, and then ever smaller
    chunks of it are dropped.
    """
    size = 1
    while size < len(items) and not suffice(list(items[:size])):
        size *= 2
    kept = list(items[:size])
    chunk = len(kept)
    while chunk > 1:
        chunk = (chunk + 1) // 2
        for start in reversed(range(0, len(kept), chunk)):
            if suffice(rest := kept[:start] + kept[start + chunk :]):
                kept = rest
    return kept
