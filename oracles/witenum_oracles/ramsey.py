"""The `ramsey` back end, for properties that every clique and every independent set has.

Any C(2k - 2, k - 1) vertices hold a clique or an independent set of k (Erdős and Szekeres, 1935),
so only smaller questions need a search. That says nothing about which vertices: extension
questions are as hard as finding a clique (Meeks, Proposition 3.1), and this oracle takes none.
"""

from functools import partial
from math import comb
from typing import Any

from witenum_oracles.protocols import Ability, Backend, Checkpoint, Scope
from witenum_oracles.subsets import Subset


def ramsey_backend(exact: Backend) -> Backend:
    """`exact` answers the small questions."""
    return Backend("ramsey", Ability.INCLUSION, partial(_RamseyOracle, exact))


class _RamseyOracle:
    def __init__(self, exact: Backend, scope: Scope, checkpoint: Checkpoint) -> None:
        self._size = scope.size
        self._exact: Any = exact.build(Scope(scope.size), checkpoint)

    def contains(self, within: Subset) -> Any:
        large = self._size and within.bit_count() >= comb(2 * self._size - 2, self._size - 1)
        return large or self._exact.contains(within)

    def close(self) -> None:
        self._exact.close()
