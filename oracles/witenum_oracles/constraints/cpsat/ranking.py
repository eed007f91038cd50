"""A model as CP-SAT ranks it. OR-Tools is loaded only when that begins."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from witenum_oracles.constraints.cpsat.costs import LinearCost, LinearTerm
from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.further import RuleReader, requested_model
from witenum_oracles.constraints.ilp.methods import least_solve_work, wants_several
from witenum_oracles.constraints.model import with_sizes
from witenum_oracles.methods import Method, Request, Serves, has_no_pairs
from witenum_oracles.protocols import Checkpoint, Cost, Steps
from witenum_oracles.rules import RuleUse
from witenum_oracles.subsets import Subset
from witenum_oracles.turns import ALONE, EQUAL, HALF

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

    @property
    def bands(self) -> Method:
        """With several sizes, the encoding's model must be the same at each."""
        set_up = _STARTING_WORK if self.base else _LOADING_WORK
        row = "cost bands", "cpsat", Serves.RANKING, self._in_bands, EQUAL, set_up
        return Method(*row, can=has_no_pairs, always_under_auto=True, rule_use=RuleUse.AT_START)

    @property
    def methods(self) -> tuple[Method, ...]:
        """The bands find their first two witnesses just as the loop of cuts does."""
        loop = replace(self.bands, name="loop of cuts", start=self._with_cuts, share=ALONE)
        loop = replace(loop, rule_use=RuleUse.AS_ADDED)
        beside = replace(loop, share=HALF, pays=wants_several, work_per_witness=least_solve_work)
        return beside, replace(self.bands, share=ALONE, pays=wants_several), loop

    def least_cost(self, witness: Subset, checkpoint: Checkpoint) -> Cost:
        from witenum_oracles.constraints.cpsat.descent import least_cost

        assert self.cost
        size = witness.bit_count()
        return least_cost(
            self._open(Request(range(size, size + 1)), checkpoint), self.cost, witness
        )

    def _in_bands(self, request: Request, checkpoint: Checkpoint) -> Steps:
        from witenum_oracles.constraints.cpsat.bands import Bands

        search = self._open(request, checkpoint, takes_turns=True)
        search.target.add_constraints(RuleReader(request).new(), checkpoint)
        yield from Bands(search, self._cost_in(search, request), request).steps()

    def _with_cuts(self, request: Request, checkpoint: Checkpoint) -> Steps:
        from witenum_oracles.constraints.cpsat.descent import loop_of_cuts

        search = self._open(request, checkpoint)
        yield from loop_of_cuts(search, self._cost_in(search, request), request)

    def _cost_in(self, search: CpSatSearch, request: Request) -> LinearCost:
        weights = enumerate(request.weights or (), search.target.first)
        return self.cost or LinearCost(tuple(LinearTerm(*each) for each in weights))

    def _open(
        self, request: Request, checkpoint: Checkpoint, takes_turns: bool = False
    ) -> CpSatSearch:
        from witenum_oracles.constraints.cpsat.search import CpSatSearch

        model, sizes = requested_model(self.encoding, request, checkpoint), request.sizes
        size = None if sizes[1:] else sizes[0]
        if size is None:
            model = with_sizes(model, Request(sizes).scope)
        return CpSatSearch(self.base, model, size, checkpoint, takes_turns=takes_turns)
