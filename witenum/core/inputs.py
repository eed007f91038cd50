"""What a file holds once it is read. Formats make these, and problems take them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple, TypeAlias

from witenum.core.edges import EdgeList
from witenum.core.universe import Element
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.graph import Digraph, Graph

# A header alone can declare these, and each one costs memory, so they are bounded.
MOST_VERTICES = 50_000_000
MOST_VARIABLES = 10_000_000

# `read_graph` sets this Python attribute on a graph whose file declared directions, unless it was
# told what to do with them. So only a problem that could have followed them warns.
LOST_DIRECTIONS = "_witenum_lost_directions"
# And this one, if it dropped loops. Only `pattern` warns of that.
LOST_LOOPS = "_witenum_lost_loops"
# And this one, if it merged repeated edges. A problem whose elements are edges warns of that.
LOST_REPEATS = "_witenum_lost_repeats"

Weight: TypeAlias = int | float


class Kind(Enum):
    GRAPH = "a graph"
    FORMULA = "a formula"
    PROGRAM = "a linear or integer program"
    FAULT_TREE = "a fault tree"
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
    # Whether only its entries show that, as a column of types does. `pattern` only warns of those.
    directed_by_entries: bool = False
    # The edges with their directions, if those were asked for.
    arcs: Digraph | None = None
    # The attribute that `names` came from, if any.
    named_by: str | None = None
    # If asked for: the names of the edges' attributes, and the values of each edge that has some.
    edge_keys: Sequence[str] = ()
    edge_values: Mapping[tuple[int, int], Mapping[str, Any]] = field(default_factory=dict)
    # For each attribute in which the repeats of an edge differ, one such edge.
    edge_clashes: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    # Whether there were loops, which `graph` and `arcs` lack.
    has_loops: bool = False
    # And whether repeated edges were merged.
    has_repeats: bool = False
    # If asked for, in place of `edge_values`.
    edge_list: EdgeList | None = None

    def attribute(self, name: str) -> Sequence[Any]:
        """Each vertex's value, or nothing if there is no such attribute."""
        return self.attributes.get(name, self.names if name == self.named_by else ())


def repeated_edge(pairs: Iterable[tuple[int, int]], directed: bool) -> tuple[int, int] | None:
    """An edge that is there twice. An undirected graph may be written with every edge both ways."""
    uses = Counter(pair for pair in pairs if pair[0] != pair[1])
    reversed_too = [] if directed else [pair for pair in uses if pair[::-1] in uses]
    repeats = [pair for pair, times in uses.items() if times > 1]
    return next(iter(repeats + reversed_too * (len(reversed_too) < len(uses))), None)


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


class Gate(NamedTuple):
    # One of and, or, not, xor and atleast.
    operator: str
    inputs: Sequence[str | int]
    least: int = 0


@dataclass(frozen=True)
class FaultTree:
    # Each comes after its inputs. One that is nested in another has a number for its name.
    gates: Mapping[str | int, Gate]
    # The basic events, with their probabilities.
    events: Mapping[str, float | None]
    # The gates that no gate reads.
    tops: Sequence[str]


class DeclaredSets(list[tuple[str, ...]]):
    """A family of sets whose file declares the elements "1" to `size`, though some are in none."""

    def __init__(self, sets: Iterable[tuple[str, ...]], size: int) -> None:
        super().__init__(sets)
        self.size = size

    def elements(self) -> Iterator[str]:
        return map(str, range(1, self.size + 1))


# A family of sets is a list of tuples of names, and a list of elements is a list of names.
Content: TypeAlias = NamedGraph | Formula | Program | FaultTree | list[tuple[str, ...]] | list[str]
