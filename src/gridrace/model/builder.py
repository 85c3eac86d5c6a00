"""`Model`: what a kind states its rules to."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from math import prod
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridrace.errors import ModelError
from gridrace.model._places import padded_lists
from gridrace.model.arrays import Array, whole_numbers
from gridrace.model.cells import AnyClue
from gridrace.model.clues import Label, as_clue, as_clues
from gridrace.model.conditions import Booleans, Condition, Flags, Truth, as_condition
from gridrace.model.constraints import AllDifferent, DistinctLabels, RunLengths, ScatteredWalls
from gridrace.model.flat import ABSENT, FlatModel, Layout, Mask, Variables
from gridrace.model.numbers import Integers, Sum
from gridrace.model.store import Setting, Store, rows_of
from gridrace.model.variables import (
    absent_as_in,
    as_integers,
    distinct,
    new_integers,
    repeats,
    stack,
)

if TYPE_CHECKING:
    from gridrace.model.automata import Automata

Answer = TypeVar("Answer", Booleans, Integers, Condition, Sum)
Shape = int | tuple[int, ...] | None

_SINGLE = Array, np.ndarray, str
_UNNAMED = nullcontext()
_LABELS = 1 << 24


class Model:
    """Variables and constraints on a board of the given shape.

    Expressions are arrays, and a constraint on an array holds for each of its entries.
    """

    def __init__(self, shape: tuple[int, int], traced: bool = False, trusted: bool = False) -> None:
        self.shape = shape
        self._ignores_clues = trusted and not traced
        """Clues matter only to a trace. The rules of a user are still checked against them."""
        self.store = Store(traced)
        self._answer: Layout | None = None
        self._named: object = None
        self._newest: tuple[object, Layout] | None = None
        """The variables made last. They usually become the answer, and need no checks for that."""

    def booleans(self, shape: Shape = None, *, where: ArrayLike | None = None) -> Booleans:
        """One for each cell, unless a shape is given. Outside `where`, they are false."""
        store = self.store
        flags = store.flags(*self._extent(shape, where))
        booleans = Flags(store, flags) if where is None else Booleans.of_flags(store, flags)
        self._newest = booleans, Layout(flags, 0, 2)
        return booleans

    def integers(
        self,
        low: int,
        high: int,
        shape: Shape = None,
        *,
        where: ArrayLike | None = None,
        given: ArrayLike | None = None,
    ) -> Integers:
        """From `low` to `high`, both included; absent outside `where`.

        `given` is a grid of clues, with 0 for a cell that is open.
        """
        shape, present = self._extent(shape, where)
        givens = None if given is None else np.asarray(given)
        if givens is not None and (givens.shape != shape or givens.dtype.kind not in "iu"):
            raise ModelError(f"`given` must be whole numbers in the shape {shape}")
        numbers, unmet = new_integers(self.store, low, high, shape, present, givens)
        if unmet is not None:
            with self.clues(unmet != 0, unmet):
                self.add(numbers[unmet != 0] == unmet[unmet != 0])
        self._newest = numbers, numbers.layout
        return numbers

    @overload
    def answer(self, cells: Answer) -> Answer: ...
    @overload
    def answer(self) -> Any: ...
    def answer(self, cells: Any = None) -> Any:
        """Names what a solution shows in each cell. All other variables are helpers.

        With no argument it gives what was named, to a kind that adds rules to its parent's.
        """
        if cells is None:
            self.flatten()
            return self._named
        if self._answer is not None:
            raise ModelError("`model.answer` was called twice; a solution is one grid")
        if self._newest is not None and self._newest[0] is cells:
            layout = self._newest[1]
        else:
            layout = distinct(self._integers(cells, "answer")).layout
        if (shape := layout.variables.shape) != self.shape:
            raise ModelError(f"the answer has the shape {shape}, the board {self.shape}")
        self._named, self._answer = cells, layout
        return cells

    def add(self, *conditions: Truth | Iterable[Condition]) -> None:
        """Requires each condition to hold."""
        for condition in conditions:
            if not isinstance(condition, _SINGLE) and isinstance(condition, Iterable):
                self.add(*condition)
            else:
                as_condition(self.store, condition).require(unless=None)

    def all_different(self, *groups: Integers | Sum | Sequence[Integers]) -> None:
        """No value repeats along the last axis of each array. Absent cells take no part."""
        for group in groups:
            if isinstance(group, Condition):
                raise ModelError("`model.all_different` needs integers; count Booleans with .sum()")
        arrays = [self._lines(group, "all_different") for group in groups]
        sizes = {(array.shape[-1], array.layout.is_wide) for array in arrays}
        if len(sizes) == 1 < len(arrays) and self.store.clue_rows is None and not sizes.pop()[1]:
            tables = [rows_of(array.layout.variables) for array in arrays]
            self.store.post(AllDifferent(np.concatenate(tables)))
            return
        for array in arrays:
            if array.layout.is_wide:
                from gridrace.model.wide import all_different

                all_different(array)
            else:
                self.store.post(AllDifferent(rows_of(array.layout.variables)), array.shape[:-1])

    def table(
        self,
        tuples: Integers | Condition | Sequence[Integers | Condition],
        allowed: ArrayLike | Callable[..., Any],
    ) -> None:
        """The values along the last axis are a row of `allowed`.

        A list of arrays stands for the columns. In place of rows, a function can say which are
        allowed: it gets a numpy array for each column, as in `lambda a, b: abs(a - b) > 4`.
        """
        from gridrace.model.tables import post_table

        columns = tuples if isinstance(tuples, Sequence) else None
        if columns is None:
            lines = self._array(tuples, "table")
            columns = [lines[..., index] for index in range(lines.shape[-1])]
        post_table([self._integers(column, "table") for column in columns], allowed)

    def regular(self, lines: Integers | Condition, automaton: "Automata") -> None:
        """The automaton accepts the values along the last axis. It passes over absent cells.

        A list has an automaton for each line of a table, or None for a line that is free.
        """
        from gridrace.model.automata import post_regular

        post_regular(self._lines(lines, "regular"), automaton)

    def run_lengths(self, lines: Condition, lengths: Sequence[Sequence[int]]) -> None:
        """In each line of a table, the runs of true cells have these lengths, in this order."""
        flags = self._flags(lines, "run_lengths")
        if flags.shape[:-1] != (len(lengths),):
            raise ModelError(f"{len(lengths)} lists of runs do not fit {lines!r}")
        if (table := padded_lists(lengths, flags.shape[1])) is None:
            raise ModelError(
                f"the lengths of runs must be whole numbers from 1 to {flags.shape[1]}"
            )
        self.store.post(RunLengths(flags, table), flags.shape[:-1])

    def distinct_labels(self, labels: NDArray[np.int32], unless: Condition) -> None:
        """No label but 0 repeats along the last axis, not counting those where `unless` holds."""
        flags = self._flags(unless, "distinct_labels")
        if getattr(labels, "dtype", None) != np.int32:
            labels = whole_numbers(labels, "labels").clip(-1, _LABELS).astype(np.int32)
        if np.count_nonzero(labels.view(np.uint32) >= _LABELS):
            raise ModelError(f"labels must be from 0 to {_LABELS - 1:,}")
        if labels.shape != flags.shape or not labels.ndim:
            raise ModelError(f"labels of shape {labels.shape} do not fit {unless!r}")
        self.store.post(DistinctLabels(rows_of(flags), rows_of(labels)), flags.shape[:-1])

    def scattered_walls(self, walls: Condition) -> None:
        """The walls share no side, and the other cells form one connected area."""
        flags = self._flags(walls, "scattered_walls")
        if flags.ndim != 2:
            raise ModelError(f"`model.scattered_walls` needs a grid, not {walls!r}")
        if any(isinstance(each, ScatteredWalls) for each in self.store.constraints):
            # The core has room for one grid of walls.
            from gridrace.model.geometry import pairs

            self.add(~pairs(walls).all(axis=-1), ~walls.all())
            self.connected(~walls)
            return
        # On a board one cell wide, a single wall can cut the area or be all of it: the two cases
        # that the loop rule misses.
        if 1 in flags.shape:
            barred = flags.ravel()[1:-1] if flags.size > 1 else flags.ravel()
            if self.store.sources is None:
                self.store.turn_off(barred)
            else:
                self.add(~Booleans.of_flags(self.store, barred))
        self.store.post(ScatteredWalls(flags))

    def connected(
        self, nodes: Condition, edges: ArrayLike | None = None, used: Condition | None = None
    ) -> None:
        """The true nodes, if there are any, are connected: on a grid, through the sides of cells.

        `edges` are pairs of nodes, which count from 0 in reading order. With a condition for each
        in `used`, only the edges where it holds connect, and their ends must be true.
        """
        from gridrace.model.graphs import post_connected

        post_connected(self._booleans(nodes), edges, None if used is None else self._booleans(used))

    def loop(self, used: Condition, edges: ArrayLike) -> None:
        """The edges in use, each a pair of nodes, form one loop that meets no node twice."""
        from gridrace.model.graphs import post_loop

        post_loop(self._booleans(used), edges)

    def loop_around(self, inside: Condition) -> Booleans:
        """The outline of the true cells is one loop.

        Returns whether it runs along each cell's sides: up, right, down and left on a last axis.
        """
        from gridrace.model.graphs import post_loop_around

        return post_loop_around(self._booleans(inside))

    def loop_through(self, pieces: Integers) -> Booleans:
        """One loop runs through cells. A cell's number adds 1 up, 2 right, 4 down and 8 left.

        Returns whether it leaves each cell in these four directions, on a last axis.
        """
        from gridrace.model.graphs import post_loop_through

        if isinstance(pieces, Condition):
            raise ModelError("`model.loop_through` needs integers from 0 to 12, not Booleans")
        return post_loop_through(self._integers(pieces, "loop_through"))

    def islands(self, land: Condition, sizes: ArrayLike, edges: ArrayLike | None = None) -> None:
        """Each connected area of land holds exactly one of the sizes, and has that many nodes.

        `sizes` has 0 for no number, and -1 for an island of any size. Each other is a clue.
        """
        from gridrace.model.graphs import edges_among
        from gridrace.model.islands import post_islands

        nodes = self._booleans(land)
        ends = edges_among(nodes, edges, "islands")
        post_islands(self, nodes, whole_numbers(sizes, "sizes"), ends)

    @property
    def takes_implied(self) -> bool:
        """Whether constraints that only speed up the search are wanted.

        They are not where clues are left out or explained, since they may rest on any clue.
        """
        return self.store.sources is None

    def rule(self, name: str) -> AbstractContextManager[None]:
        """Names the constraints of a `with` block, for `verify` and `explain`."""
        return _UNNAMED if self.store.sources is None else Setting(self.store, rule=name)

    def clue(self, clue: AnyClue | str) -> AbstractContextManager[None]:
        """The constraints of a `with` block are this clue, which `check` can name in a conflict."""
        return Setting(self.store, clues=(as_clue(clue),), clue_rows=None)

    def clues(
        self, clues: Sequence[Any] | NDArray[Any], label: Label = "clue"
    ) -> AbstractContextManager[None]:
        """As `clue`, for constraints with an entry for each of many clues along their first axis.

        A mask stands for a clue in each of its cells: a number of the grid `label`, or so named.
        If `label` is a function, it makes the clue for each item, and only when clues are needed.
        """
        if self._ignores_clues:
            return _UNNAMED
        is_mask = isinstance(clues, np.ndarray) and not callable(label)
        count = int(np.count_nonzero(clues)) if is_mask else len(clues)
        if self.store.sources is None:
            return Setting(self.store, clue_rows=count)
        return Setting(self.store, clues=as_clues(clues, label), clue_rows=count)

    def refuse_unused(self, returned: object) -> None:
        """Conditions that `rules` returns or yields would be dropped, and the answers wrong."""
        if returned is not self._named and isinstance(returned, Iterable):
            raise ModelError("what `rules` returns or yields has no effect: pass it to `model.add`")

    def flatten(self) -> FlatModel:
        if self._answer is None:
            raise ModelError("the rules never call `model.answer`, so a solution would be empty")
        store = self.store
        return FlatModel(store.domains, store.offsets, store.constraints, self._answer)

    def _extent(self, shape: Shape, where: ArrayLike | None) -> tuple[tuple[int, ...], Mask | None]:
        present = None if where is None else np.asarray(where)
        if shape is None:
            shape = self.shape if present is None else present.shape
        else:
            shape = shape if isinstance(shape, tuple) else (shape,)
            if not all(isinstance(side, (int, np.integer)) and side >= 0 for side in shape):
                raise ModelError(
                    "a shape is whole numbers; a mask goes in as `where=`, and clues as `given=`"
                )
        if present is not None and (present.dtype != np.bool_ or present.shape != shape):
            raise ModelError(f"`where` must be true or false in the shape {shape}")
        self.store.require_room(prod(shape))
        return shape, present

    def _integers(self, given: object, method: str) -> Integers:
        if isinstance(given, (list, tuple)) and given:
            given = stack(given)
        if not isinstance(given, Array):
            raise ModelError(f"`model.{method}` needs the model's variables, not {given!r:.60}")
        if given.store is not self.store:
            raise ModelError("variables of two models are mixed; make them anew in each `rules`")
        return as_integers(given)

    def _array(self, given: object, method: str) -> Integers:
        numbers = self._integers(given, method)
        if not numbers.shape:
            raise ModelError(f"`model.{method}` needs an array or a list, not a single variable")
        return numbers

    def _lines(self, given: object, method: str) -> Integers:
        """For constraints that pass over absent entries."""
        numbers = self._array(given, method)
        return numbers if numbers is given else absent_as_in(numbers, given)

    def _booleans(self, given: Condition) -> Booleans:
        return as_condition(self.store, given).booleans

    def _flags(self, given: Condition, method: str) -> Variables:
        """A variable of its own for every entry."""
        booleans = self._booleans(given)
        flags = booleans.flags()
        if isinstance(booleans, Flags):
            return flags
        return booleans.copied() if flags.min(initial=0) == ABSENT or repeats(flags) else flags
