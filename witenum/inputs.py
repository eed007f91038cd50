"""What a file holds once it is read. Formats make these, and problems take them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from witenum.universe import Element

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph

# A header alone can declare these, and each one costs memory, so they are bounded.
MOST_VERTICES = 50_000_000
MOST_VARIABLES = 10_000_000


class Kind(Enum):
    GRAPH = "a graph"
    FORMULA = "a formula"


@dataclass(frozen=True)
class NamedGraph:
    """A graph in arrays, whose vertex i is called `names[i]`."""

    names: Sequence[Element]
    graph: Graph


@dataclass(frozen=True)
class Formula:
    """A formula in conjunctive normal form over the variables 1..`variables`."""

    variables: int
    clauses: Sequence[Sequence[int]]
    # The variables that tell two models apart, if the file names them.
    projection: tuple[int, ...] | None = None
