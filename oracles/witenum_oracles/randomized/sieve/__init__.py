"""The `sieve` back end, for paths and motifs: it proves that there is one, without finding it.

Write each walk of k vertices (for a motif, each branching walk) as a monomial, give each vertex a
random value for each of k labels, and add up the walks over all 2^k sets of labels. What is left of
a walk is the determinant of its vertices' values. In characteristic 2 that needs no signs, and it
is 0 if a vertex repeats. A label has a color, and a vertex's values for other colors are 0, which
also cancels the walks with the wrong colors. So the sum is a polynomial of degree at most 2k that
is 0 just when there is no witness; it is evaluated at a random point of GF(2^16).

The method is from Koutis and Williams, and from Björklund, Kaski and Kowalik for motifs.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from witenum_oracles.graph import Graph
from witenum_oracles.protocols import Ability, Backend, Checkpoint, Oracle, Rates, Scope
from witenum_oracles.randomized.trials import TrialOracle

# One call takes 2^k steps for each edge: hours, at this size.
LARGEST_SIEVED = 30


def sieve_backend(graph: Graph, *colors_and_labels: Sequence[int]) -> Backend:
    """For paths; or for motifs, given a color for each vertex and one for each of a witness's."""
    return Backend("sieve", Ability.INCLUSION, partial(_build, graph, colors_and_labels), _rates)


def _rates(size: int) -> Rates:
    """The Schwartz-Zippel bound."""
    from witenum_oracles.randomized.sieve.field import FIELD_SIZE

    return Rates(false_negative=2 * size / FIELD_SIZE)


def _build(graph: Graph, motif: tuple[Any, ...], scope: Scope, checkpoint: Checkpoint) -> Oracle:
    from witenum_oracles.randomized.sieve.kernel import sieve_motifs, sieve_paths

    trial = partial(sieve_motifs, *motif) if motif else sieve_paths
    return TrialOracle(graph, trial, scope, checkpoint)
