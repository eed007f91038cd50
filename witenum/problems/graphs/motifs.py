"""Graph motifs: connected sets of vertices with given colors."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.problems.catalog import Flag, listed
from witenum.problems.graphs.connected_sets import encode_connected, is_connected, joining
from witenum.problems.graphs.graph_input import AnyGraph, GraphInput, vertex_values
from witenum.problems.graphs.labels import warn_of_near_misses
from witenum.problems.graphs.limits import limited
from witenum.problems.graphs.locality import ConnectedEncoding, Subgraph
from witenum.problems.problem import Problem
from witenum_oracles.constraints.backends import solver_backends
from witenum_oracles.constraints.model import Model, selector
from witenum_oracles.graph import Graph
from witenum_oracles.native import native_backend
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.randomized.sieve import LARGEST_SIEVED, sieve_backend
from witenum_oracles.subsets import Subset, members, subset_of

# Stands for each color that the motif doesn't have.
_OTHER = -1
_REPEATS = "the colors, each as often as it must occur"
_FLAGS = (
    Flag("--colors", "colors", "the vertex attribute that is the color", "COLUMN", required=True),
    Flag("--motif", "motif", _REPEATS, "A,A,B", parse=partial(str.split, sep=","), required=True),
)


@listed(
    "motif",
    "connected vertices with the given colors",
    example="--colors kind --motif a,a,b",
    flags=_FLAGS,
)
def motif(
    g: AnyGraph,
    colors: Mapping[Element, Any] | str,
    motif: Iterable[Any],
    *,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
) -> Problem:
    """Connected sets of vertices whose colors are just those of `motif`, repeats included.

    `colors` maps a vertex to its color, or names a vertex attribute. A vertex may have none.

    >>> import networkx as nx, witenum
    >>> colors = {0: "red", 1: "red", 2: "blue", 3: "red"}
    >>> sorted(witenum.witnesses(motif(nx.path_graph(4), colors, ["red", "blue"])))
    [(1, 2), (2, 3)]
    """
    wanted = _counted(motif)
    given = GraphInput.of(g, wanted.total(), None, None, False, containing, excluding)
    # From here on a color is its number, and color c must occur quotas[c] times.
    numbers = _numbered(_vertex_colors(g, given.universe, colors), list(wanted))
    graph, quotas = given.graph, tuple(wanted.values())
    usable = [vertex for vertex, color in enumerate(numbers) if color != _OTHER]
    encoding = ConnectedEncoding(graph, partial(_encode, numbers, quotas), usable=usable)
    labels = [color for color, quota in enumerate(quotas) for _ in range(quota)]
    sieve = sieve_backend(graph, numbers, labels)
    backends = (
        native_backend("motifs", graph.order, graph, numbers, labels),
        *solver_backends(encoding, "minicard"),
        limited(sieve, LARGEST_SIEVED, given.selection, graph.order),
    )
    return given.problem("motif", backends, _is_motif, numbers, quotas)


def _counted(motif: Iterable[Any]) -> Counter[Any]:
    if isinstance(motif, str) or not isinstance(motif, Iterable):
        raise InputError(f"motif must be a list of colors, such as ['a', 'a', 'b'], not {motif!r}")
    try:
        return +Counter(motif)
    except TypeError as error:
        raise InputError(f"motif must be a list of hashable colors ({error})") from None


def _vertex_colors(g: AnyGraph, universe: Universe, colors: Any) -> Sequence[Any]:
    if isinstance(colors, str):
        return vertex_values(g, colors)
    if not hasattr(colors, "items"):
        raise InputError(
            f"colors must map each vertex to its color, or name a vertex attribute; "
            f"it is a {type(colors).__name__}"
        )
    given = dict(colors.items())
    found = [given.get(vertex) for vertex in universe.elements]
    if len(universe) and all(color is None for color in found):
        raise InputError("colors has no vertex of the graph as a key")
    return found


def _numbered(colors: Sequence[Any], wanted: list[Any]) -> tuple[int, ...]:
    """Each color's place in `wanted`.

    A command line gives the motif as text, so text that is no vertex's color also stands for the
    color that is written that way.
    """
    try:
        present = dict.fromkeys(color for color in colors if color is not None)
    except TypeError as error:
        raise InputError(f"the vertices' colors must be hashable ({error})") from None
    places = {color: place for place, color in enumerate(wanted)}
    numbers = {
        color: places.get(
            color, _OTHER if str(color) in present else places.get(str(color), _OTHER)
        )
        for color in present
    }
    used = set(numbers.values())
    warn_of_near_misses("color", [c for n, c in enumerate(wanted) if n not in used], present)
    return tuple(numbers.get(color, _OTHER) for color in colors)


def _is_motif(
    graph: Graph,
    colors: Sequence[int],
    quotas: Sequence[int],
    subset: Subset,
    checkpoint: Checkpoint,
) -> bool:
    found = Counter(colors[vertex] for vertex in members(subset))
    return found == Counter(dict(enumerate(quotas))) and is_connected(graph, subset, checkpoint)


def _encode(
    colors: Sequence[int],
    quotas: Sequence[int],
    subgraph: Subgraph,
    size: int,
    checkpoint: Checkpoint,
) -> Model:
    model = encode_connected(subgraph, size, checkpoint)
    classes: list[list[int]] = [[] for _ in quotas]
    for index, vertex in enumerate(subgraph.vertices):
        if colors[vertex] == _OTHER:
            model.clauses.append((-selector(index),))
        else:
            classes[colors[vertex]].append(index)
    for vertices, quota in zip(classes, quotas, strict=True):
        model.add_sum(map(selector, vertices), low=quota, high=quota)
    if model.completions:
        model.completions = partial(_completions, subgraph, list(map(subset_of, classes)), quotas)
    return model


def _completions(
    subgraph: Subgraph, classes: list[Subset], quotas: Sequence[int], others: Subset
) -> Subset:
    shares = zip(classes, quotas, strict=True)
    short = next(vertices for vertices, quota in shares if (vertices & others).bit_count() < quota)
    return joining(subgraph, others) & short
