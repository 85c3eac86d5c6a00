"""The families of the hard set. The core's search was tuned on one half and is judged on the other.

Akari and Str8ts have no family, since no puzzle of theirs is known to need much search.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from benchmarks.hard import makers
from gridrace.kinds import Puzzle


class Family(NamedTuple):
    name: str
    question: str
    """The library's `solve` or `check`."""
    make: Callable[..., Puzzle]
    tuning: list
    held_out: list
    """Both hold arguments of `make`: paths, places in the corpus, or seeds."""

    def puzzles(self, half: str) -> Iterator[tuple[str, Puzzle]]:
        for key in getattr(self, half):
            yield str(key), self.make(key)


def _file(stem):
    return makers.from_corpus(f"{stem}.txt")


PROOFS = [
    Family(
        "Sudoku, uniqueness",
        "check",
        _file,
        ["unique/sudoku-25-0"],
        ["unique/sudoku-25-1", "unique/sudoku-25-2"],
    ),
    Family(
        "Futoshiki, uniqueness",
        "check",
        _file,
        ["unique/futoshiki-20", "unique/futoshiki-24"],
        ["unique/futoshiki-28"],
    ),
    Family(
        "Futoshiki, refutation",
        "solve",
        _file,
        ["hard/futoshiki-28-0-unsolvable"],
        ["hard/futoshiki-28-1-unsolvable", "hard/futoshiki-28-2-unsolvable"],
    ),
]

FAMILIES = [
    *PROOFS,
    Family(
        "large squares",
        "solve",
        _file,
        ["hard/sudoku-36-0", "hard/futoshiki-42-0"],
        ["hard/sudoku-36-2", "hard/futoshiki-42-3"],
    ),
    Family(
        "Hitori",
        "solve",
        _file,
        ["hard/hitori-24-3", "hard/hitori-32-1"],
        ["hard/hitori-27-2", "hard/hitori-32-4"],
    ),
    Family(
        "killer", "check", partial(makers.from_corpus, "variants/hard-mathemagic.txt"), [1], [2]
    ),
    Family("Kakuro", "check", partial(makers.random_kakuro, 26, 0.06), [1], [2]),
    Family("KenKen", "check", partial(makers.random_kenken, 12), [3], [1]),
    Family("Skyscrapers", "check", partial(makers.random_skyscrapers, 24), [1], [2]),
    Family("Hidato", "check", partial(makers.random_hidato, 13, 0.17), [1], [2]),
    Family("Nonogram", "check", partial(makers.random_nonogram, 25, 0.4), [3], [1]),
    Family("Star Battle", "check", partial(makers.of_kind, "starbattle"), [7], [102]),
    Family("Slitherlink", "check", partial(makers.thinned, "slitherlink", share=0.7), [99], [128]),
    Family("Masyu", "check", partial(makers.thinned, "masyu", share=0.7), [355], [324]),
    Family("Nurikabe", "check", partial(makers.of_kind, "nurikabe"), [377], [342]),
    Family("Heyawake", "check", partial(makers.of_kind, "heyawake"), [229], [282]),
]
