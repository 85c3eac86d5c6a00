"""What an explanation is made of."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

from gridrace.kinds import Cell, Grid, Puzzle

Difficulty = Literal["easy", "medium", "hard", "extreme"]
DIFFICULTIES: tuple[Difficulty, ...] = get_args(Difficulty)

Action = Literal["place", "remove", "shade", "unshade"]
Status = Literal["solved", "multiple", "unsolvable", "limit", "unknown"]

LAST_RESORTS = ("short contradiction", "contradiction", "exhaustive search")


def listed(things: Iterable[object], last: str = "and") -> str:
    *others, final = map(str, things)
    return f"{', '.join(others)} {last} {final}" if others else final


def hardest(difficulties: Iterable[Difficulty]) -> Difficulty:
    return max(difficulties, key=DIFFICULTIES.index, default=DIFFICULTIES[0])


class Effect(NamedTuple):
    """What a step does to some cells. `numbers` are those placed or removed."""

    action: Action
    cells: tuple[Cell, ...]
    numbers: tuple[int, ...] = ()

    def __str__(self) -> str:
        subject = f"{listed(self.cells)} {'is' if len(self.cells) == 1 else 'are'}"
        if not self.numbers:
            return f"{subject} {self.action}d"
        return f"{subject} {'not ' * (self.action == 'remove')}{listed(self.numbers, 'or')}"


class NamedEffect(Effect):
    """For a kind whose values stand for things, such as a lamp."""

    names: Mapping[int, str]

    def __str__(self) -> str:
        words = tuple(dict.fromkeys(self.names.get(number, number) for number in self.numbers))
        return str(Effect(self.action, self.cells, words))  # type: ignore[arg-type]


class Step(NamedTuple):
    """One use of a technique. `cells` are where to look; `effects` name the cells that change."""

    technique: str
    difficulty: Difficulty
    cells: tuple[Cell, ...]
    effects: tuple[Effect, ...]
    reason: str
    assumes_unique: bool = False

    def __str__(self) -> str:
        caveat = " (relies on the puzzle being unique)" * self.assumes_unique
        effects = "; ".join(map(str, self.effects))
        return f"{self.technique}{caveat}: {effects}, because {self.reason}"


@dataclass(frozen=True, eq=False)
class Explanation:
    """A walk through a puzzle. `conclusion` says in a sentence how it ended.

    `solution` and `difficulty` are None unless the steps fill the whole board. Only the kinds with
    named techniques get a difficulty.
    """

    puzzle: Puzzle
    status: Status
    steps: tuple[Step, ...]
    conclusion: str
    solution: Grid | None = None
    difficulty: Difficulty | None = None

    def __str__(self) -> str:
        width = len(str(len(self.steps)))
        lines, stuck = [], False
        for number, step in enumerate(self.steps, 1):
            if step.technique in LAST_RESORTS and not stuck:
                lines.append("The techniques run out here.")
            stuck = step.technique in LAST_RESORTS
            lines.append(f"{number:{width}}. {step}")
        return "\n".join(filter(None, [*lines, self.conclusion]))
