"""What a file holds once it is read. Formats make these, and problems take them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, TypeAlias

from witenum.core.universe import Element
from witenum_oracles.graph import Graph

# A header alone can declare these, and each one costs memory, so they are bounded.
MOST_VERTICES = 50_000_000
MOST_VARIABLES = 10_000_000

Weight: TypeAlias = int | float


class Kind(Enum):
    GRAPH = "a graph"
    FORMULA = "a formula"
    SETS = "a family of sets"
    ELEMENTS = "a list of elements"


@dataclass(frozen=True)
class NamedGraph:
    """A graph in arrays, whose vertex i is called `names[i]`."""

    names: Sequence[Element]
    graph: Graph
    # By column or attribute name: each vertex's value, or None where it has none.
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    # Whether the file declares directed edges, which `graph` has merged.
    directed: bool = False


@dataclass(frozen=True)
class Formula:
    """A formula in conjunctive normal form over the variables 1..`variables`."""

    variables: int
    clauses: Sequence[Sequence[int]]
    # The variables that tell two models apart, if the file names them.
    projection: tuple[int, ...] | None = None
    names: Mapping[int, str] = field(default_factory=dict)
    # In a group CNF: each clause's group, where 0 is the hard part, and the number of groups.
    groups: Sequence[int] | None = None
    group_count: int = 0
    # In a weighted CNF, `clauses` are the hard ones. A model may break these, each at its weight.
    soft: Sequence[Sequence[int]] | None = None
    weights: Sequence[Weight] = ()


class DeclaredSets(list[tuple[str, ...]]):
    """A family of sets whose file declares the elements "1" to `size`, though some are in none."""

    def __init__(self, sets: Iterable[tuple[str, ...]], size: int) -> None:
        super().__init__(sets)
        self.size = size

    def elements(self) -> Iterator[str]:
        return map(str, range(1, self.size + 1))


# A family of sets is a list of tuples of names, and a list of elements is a list of names.
Content: TypeAlias = NamedGraph | Formula | list[tuple[str, ...]] | list[str]
