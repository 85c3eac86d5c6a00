"""The rules that a `Sudoku` takes as its `variants`. docs/variants.md is their manual."""

from gridrace.kinds.variants.cages import Cage, Sum
from gridrace.kinds.variants.cell_marks import (
    BoxIndexer,
    Clone,
    ColumnIndexer,
    Even,
    Maximum,
    Minimum,
    Odd,
    Quadruple,
    RowIndexer,
)
from gridrace.kinds.variants.dots import XV, BlackDot, GreaterThan, WhiteDot
from gridrace.kinds.variants.lines import (
    Between,
    Entropic,
    Lockout,
    Modular,
    Nabner,
    Palindrome,
    Relation,
    Renban,
    SlowThermometer,
    Thermometer,
    Whisper,
)
from gridrace.kinds.variants.neighbours import (
    AntiKing,
    AntiKnight,
    NegativeKropki,
    NegativeXV,
    NonConsecutive,
)
from gridrace.kinds.variants.outside import LittleKiller, NumberedRoom, Sandwich, Skyscraper, XSum
from gridrace.kinds.variants.regions import Diagonal, DisjointGroups, ExtraRegion, Jigsaw, Windoku
from gridrace.kinds.variants.rule import Rule
from gridrace.kinds.variants.sum_lines import Arrow, DoubleArrow, RegionSum, Zipper

__all__ = [
    "RULES",
    "XV",
    "AntiKing",
    "AntiKnight",
    "Arrow",
    "Between",
    "BlackDot",
    "BoxIndexer",
    "Cage",
    "Clone",
    "ColumnIndexer",
    "Diagonal",
    "DisjointGroups",
    "DoubleArrow",
    "Entropic",
    "Even",
    "ExtraRegion",
    "GreaterThan",
    "Jigsaw",
    "LittleKiller",
    "Lockout",
    "Maximum",
    "Minimum",
    "Modular",
    "Nabner",
    "NegativeKropki",
    "NegativeXV",
    "NonConsecutive",
    "NumberedRoom",
    "Odd",
    "Palindrome",
    "Quadruple",
    "RegionSum",
    "Relation",
    "Renban",
    "RowIndexer",
    "Rule",
    "Sandwich",
    "Skyscraper",
    "SlowThermometer",
    "Sum",
    "Thermometer",
    "Whisper",
    "WhiteDot",
    "Windoku",
    "XSum",
    "Zipper",
]

_TYPES = [globals()[name] for name in __all__ if name not in ("RULES", "Rule")]
RULES: dict[str, type[Rule]] = {rule.kind: rule for rule in _TYPES}
"""The types of rule, by their names in JSON."""
