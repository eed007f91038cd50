"""What a file holds once it is read. Formats make these, and problems take them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, TypeAlias

from witenum.core.universe import Element
from witenum_oracles.graph import Graph

# A header alone can declare these, and each one costs memory, so they are bounded.
MOST_VERTICES = 50_000_000
MOST_VARIABLES = 10_000_000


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


# A family of sets is a list of tuples of names, and a list of elements is a list of names.
Content: TypeAlias = NamedGraph | Formula | list[tuple[str, ...]] | list[str]
