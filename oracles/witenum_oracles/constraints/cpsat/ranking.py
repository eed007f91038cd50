"""A model as CP-SAT ranks it. OR-Tools is loaded only when that begins."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from witenum_oracles.constraints.cpsat.costs import LinearCost, LinearTerm
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.further import requested_model
from witenum_oracles.constraints.model import with_sizes
from witenum_oracles.methods import Method, Request, Serves, has_no_pairs
from witenum_oracles.protocols import Checkpoint, Cost, Steps
from witenum_oracles.rules import RuleUse
from witenum_oracles.subsets import Subset
from witenum_oracles.turns import ALONE

if TYPE_CHECKING:
    from witenum_oracles.constraints.cpsat.search import CpSatSearch
    from witenum_oracles.constraints.cpsat.user_model import UserModel

# The work of importing OR-Tools or, where the user has done so, of the first few solves.
_LOADING_WORK = 200_000
_STARTING_WORK = 30_000


@dataclass(frozen=True)
class RankedModel:
    encoding: Encoding
    base: UserModel | None = None
    # On the variables of `base`, or else of the model, from 0. Without it, a request has weights.
    cost: LinearCost | None = None
    # Its steps are short even in a long proof, which then takes longer.
    takes_turns: bool = False

    @property
    def method(self) -> Method:
        set_up = _STARTING_WORK if self.base else _LOADING_WORK
        row = "cost bands", "cpsat", Serves.RANKING, self.steps, ALONE, set_up
        return Method(*row, can=has_no_pairs, always_under_auto=True, rule_use=RuleUse.AT_START)

    def steps(self, request: Request, checkpoint: Checkpoint) -> Steps:
        """With several sizes, the encoding's model must be the same at each."""
        from witenum_oracles.constraints.cpsat.bands import Bands

        search = self._open(request, checkpoint)
        weights = enumerate(request.weights or (), search.target.first)
        cost = self.cost or LinearCost(tuple(LinearTerm(*each) for each in weights))
        yield from Bands(search, cost, request).steps()

    def least_cost(self, witness: Subset, checkpoint: Checkpoint) -> Cost:
        from witenum_oracles.constraints.cpsat.bands import least_cost

        assert self.cost
        size = witness.bit_count()
        return least_cost(
            self._open(Request(range(size, size + 1)), checkpoint), self.cost, witness
        )

    def _open(self, request: Request, checkpoint: Checkpoint) -> CpSatSearch:
        from witenum_oracles.constraints.cpsat.search import CpSatSearch

        model, sizes = requested_model(self.encoding, request, checkpoint), request.sizes
        size = None if sizes[1:] else sizes[0]
        if size is None:
            model = with_sizes(model, Request(sizes).scope)
        return CpSatSearch(self.base, model, size, checkpoint, takes_turns=self.takes_turns)
