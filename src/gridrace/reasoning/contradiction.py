"""Steps by contradiction: suppose a choice, follow the routine rules, and see a rule break.

Consequences are drawn in rounds, each from what the round before established. That finds the
shallowest dead end first, and makes its depth independent of the order of the cells.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from gridrace.kinds import Puzzle
from gridrace.model.facts import fact
from gridrace.model.flat import FlatModel
from gridrace.native_search.lookahead import Lookahead
from gridrace.reasoning.board import (
    Board,
    Changed,
    DeadEnd,
    Deduction,
    Deductions,
    Rule,
    Technique,
    bits,
)

_MOST_COMPARED = 24
"""So many refutable choices are followed up, to pick the shortest story among them."""
_CELLS_FOLLOWED = 1000
"""Fewer are compared on a board so open that all of them together would cover more cells."""
_FEW_OPEN_CELLS = 100
"""With more open cells than this, ruling out one choice of several is not worth a step."""


class Refutation(NamedTuple):
    links: int
    rounds: int
    deduction: Deduction


def short_contradiction(rules: Sequence[Rule], rounds: int, board: Board, _: Changed) -> Deductions:
    """Every contradiction that shows within so many rounds."""
    for cell in board.open_cells():
        for choice in bits(board.domains[cell]):
            if not board.settled[cell] and (found := refute(board, cell, choice, rules, rounds)):
                yield found.deduction


def by_contradiction(techniques: Sequence[Technique], puzzle: Puzzle) -> Technique:
    """What follows when these techniques run out."""
    routine = [technique.rule for technique in techniques if technique.routine]
    return Technique("contradiction", "extreme", partial(_shortest, routine, puzzle.model()))


def _shortest(rules: Sequence[Rule], model: FlatModel, board: Board, _: Changed) -> Deductions:
    """One contradiction of any depth, the shortest among those compared."""
    best, cells = None, board.open_cells()
    compared = min(_MOST_COMPARED, 2 + _CELLS_FOLLOWED // (1 + len(cells)))
    for tried, (cell, choice) in enumerate(_refutable(board, model, cells), 1):
        found = refute(board, cell, choice, rules, best.rounds if best else len(cells))
        if found and (best is None or found.links < best.links):
            best = found
        if best and tried >= compared:
            break
    if best:
        yield best.deduction


def refute(
    board: Board, cell: int, choice: int, rules: Sequence[Rule], rounds: int
) -> Refutation | None:
    """Try a choice and take it back again."""
    start = mark = len(board.trail)
    applied: list[tuple[int, Deduction]] = []
    depth, applying = 0, False
    try:
        board.settle(cell, choice)
        while depth < rounds and mark < len(board.trail):
            changed, mark = board.changed_since(mark), len(board.trail)
            depth, applying = depth + 1, False
            for deduction in [found for rule in rules for found in rule(board, changed)]:
                applying = True
                applied.append((len(board.trail), deduction))
                board.apply(deduction)
    except DeadEnd as dead_end:
        links = _needed_links(board, applied, dead_end, blame_last=applying)
        board.undo(start)
        return Refutation(len(links), depth, _told(board, cell, choice, links, dead_end))
    board.undo(start)
    return None


def _refutable(board: Board, model: FlatModel, cells: list[int]) -> Iterator[tuple[int, int]]:
    """The choices that fail at once, found by the native core since most choices do not."""
    lookahead = Lookahead(replace(model, domains=np.array(board.domains, np.uint64)))
    for choices, cell in sorted((board.domains[cell].bit_count(), cell) for cell in cells):
        if choices > 2 and len(cells) > _FEW_OPEN_CELLS:
            return
        for choice in bits(board.domains[cell]):
            if lookahead.domains((fact(cell, choice.bit_length() - 1),)) is None:
                yield cell, choice


def _needed_links(
    board: Board, applied: list[tuple[int, Deduction]], dead_end: DeadEnd, blame_last: bool
) -> list[Deduction]:
    """Those of the consequences that lead to the dead end, each cut down to the part that does."""
    needed = defaultdict(int, dict.fromkeys(dead_end.cells, dead_end.about))
    links: list[Deduction] = []
    end = len(board.trail)
    for start, deduction in reversed(applied):
        used = {cell for cell, lost in board.trail[start:end] if lost & needed[cell]}
        end = start
        if blame_last:
            used, blame_last = {*used, *dead_end.cells}, False
        if used:
            settles = {cell: choice for cell, choice in deduction.settles.items() if cell in used}
            removes = {cell: lost for cell, lost in deduction.removes.items() if cell in used}
            links.append(deduction._replace(settles=settles or deduction.settles, removes=removes))
            for cell in deduction.cells:
                needed[cell] |= deduction.about
    return links[::-1]


def _told(
    board: Board, cell: int, choice: int, links: list[Deduction], dead_end: DeadEnd
) -> Deduction:
    news = filter(None, map(board.news, links))
    consequences = "; ".join(str(effect) for link in news for effect in board.effects(link))
    story = f"{consequences}; but then " if consequences else ""
    reason = f"if {board.statement(cell, choice)}, then {story}{dead_end.reason}"
    cells = [cell, *(linked for link in links for linked in (*link.settles, *link.removes))]
    cells = list(dict.fromkeys(cells))
    rest = board.domains[cell] ^ choice
    if rest.bit_count() == 1:
        return Deduction(reason, cells, settles={cell: rest})
    return Deduction(reason, cells, removes={cell: choice})
