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


def _seeded(name, make, tuning, held_out):
    """Held out are the first seeds from 101 that took one core 0.1 to 2 s, searching by seed 99."""
    return Family(name, "check", make, tuning, held_out)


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
    _seeded("killer", partial(makers.random_killer, (2, 5), 5), [1, 3], [108, 109, 113]),
    _seeded("Kakuro", partial(makers.random_kakuro, 36, 0.04), [1, 3, 4], [101, 102, 103]),
    _seeded("KenKen", partial(makers.random_kenken, 12), [1, 3, 4], [102, 103, 104]),
    _seeded("Skyscrapers", partial(makers.random_skyscrapers, 24), [1, 2, 3], [101, 102, 103]),
    _seeded("Hidato", partial(makers.random_hidato, 13, 0.17), [2, 3, 5], [101, 104, 105]),
    _seeded("Nonogram", partial(makers.random_nonogram, 28, 0.4), [5, 6], [102, 105, 106]),
    _seeded("Star Battle", partial(makers.random_star_battle, 21, 5), [0, 2, 3], [101, 102, 103]),
    _seeded("Nurikabe", partial(makers.random_nurikabe, 32, 0.55), [1, 2], [101, 104, 106]),
    Family(
        "Heyawake",
        "solve",
        makers.packed_heyawake,
        [(11, 11, 41), (11, 11, 42), (12, 12, 48)],
        [(13, 13, 56), (14, 14, 65), (15, 15, 74)],
    ),
    Family(
        "Slitherlink",
        "check",
        partial(makers.thinned, "slitherlink", share=0.7),
        [14, 99],
        [128, 134, 258],
    ),
    Family("Masyu", "check", partial(makers.thinned, "masyu", share=0.7), [324, 355], [135, 140]),
]
