"""The `ramsey` back end, for properties that every clique and every independent set has.

Any C(2k - 2, k - 1) vertices hold a clique or an independent set of k (Erdős and Szekeres, 1935),
so only smaller questions need a search. That says nothing about which vertices: extension
questions are as hard as finding a clique (Meeks, Proposition 3.1), and this oracle takes none.
"""

from dataclasses import dataclass
from functools import partial
from math import comb
from typing import cast

from witenum_oracles.protocols import (
    Ability,
    Answer,
    Backend,
    Checkpoint,
    InclusionOracle,
    Oracle,
    Scope,
)
from witenum_oracles.subsets import Subset


def ramsey_backend(exact: Backend) -> Backend:
    """`exact` answers the small questions."""
    return Backend("ramsey", Ability.INCLUSION, partial(_build, exact))


def _build(exact: Backend, scope: Scope, checkpoint: Checkpoint) -> Oracle:
    return _RamseyOracle(
        scope.size, cast(InclusionOracle, exact.build(Scope(scope.size), checkpoint))
    )


@dataclass(frozen=True)
class _RamseyOracle:
    size: int
    exact: InclusionOracle

    def contains(self, within: Subset) -> bool | Answer:
        if self.size and within.bit_count() >= comb(2 * self.size - 2, self.size - 1):
            return True
        return self.exact.contains(within)

    def close(self) -> None:
        self.exact.close()
