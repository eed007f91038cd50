"""The `color-coding` back end, for paths and cycles (Alon, Yuster and Zwick, 1995).

Color the vertices at random with k colors. A given witness gets them all with chance k! / k^k, and
a path with no color twice is found by a dynamic program over the 2^k sets of colors. In a
`Digraph` it follows the arcs. In a `Multigraph` it looks for a path of k - 1 edges.
"""

import math
from functools import partial

from witenum_oracles.graph import Graph, Multigraph, Terminals
from witenum_oracles.protocols import Ability, Backend, Checkpoint, Oracle, Rates, Scope
from witenum_oracles.randomized.trials import TrialOracle

# One call tries enough colorings to miss no more often than this. A lower rate means fewer calls
# for a no, and more colorings than it needed.
_MISS_RATE = 0.25
# Bounds the table's bytes and the steps of one pass, which a time-out can't cut short.
_MOST_WORK = 2**28


def color_coding_backend(graph: Graph | Multigraph, terminals: Terminals | None) -> Backend:
    """For the paths between the `terminals`, or else for cycles."""
    spare = int(isinstance(graph, Multigraph))
    build, rates = partial(_build, graph, terminals, spare), partial(_rates, spare)
    return Backend("color-coding", Ability.INCLUSION, build, rates)


def largest_colored(graph: Graph) -> int:
    """The largest size that this back end can take on the graph."""
    return (_MOST_WORK // (8 * graph.order + len(graph.targets) + 1)).bit_length() - 1


def _colorful_chance(size: int) -> float:
    return float(math.factorial(size) / size**size)


def _colorings_a_call(size: int) -> int:
    return 1 if size < 2 else math.ceil(math.log(_MISS_RATE) / math.log1p(-_colorful_chance(size)))


def _rates(spare: int, size: int) -> Rates:
    """The true rate where there is one witness, which has `spare` more vertices than elements."""
    size += spare
    return Rates(false_negative=(1 - _colorful_chance(size)) ** _colorings_a_call(size))


def _build(
    graph: Graph | Multigraph,
    terminals: Terminals | None,
    spare: int,
    scope: Scope,
    checkpoint: Checkpoint,
) -> Oracle:
    from witenum_oracles.randomized.color_coding.kernel import try_colorings

    trial = partial(try_colorings, terminals, spare, _colorings_a_call(scope.size + spare))
    return TrialOracle(graph, trial, scope, checkpoint)
