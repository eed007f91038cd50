"""Every witness, with the tightest row as the cost. The priced search and a solver take turns.

The first to end has met every witness. The search can tell which it has passed, so only those
that the solver was first to give are remembered.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from witenum_oracles.constraints.model_oracle import ModelRecipe
from witenum_oracles.constraints.model_solver import Row
from witenum_oracles.constraints.tight_pass import whole_listing
from witenum_oracles.priced.pricing import Relaxation
from witenum_oracles.priced.rows import LinearRows
from witenum_oracles.priced.search import BandSearch
from witenum_oracles.protocols import Batch, Checkpoint, Scope

# What the search gets before the solver starts. More delays the models that don't suit it.
_HEAD_START = 80_000
# A solver takes at least this for each witness, so that much of the search's work is free.
_CREDIT_PER_WITNESS = 50
# Once the solver is ahead by so many witnesses, it goes on alone.
_MOST_REMEMBERED = 50_000
# The first batch has one witness, and each may be this many times the last.
_BATCH_GROWTH = 8


class PricedListing:
    def __init__(
        self, rows: LinearRows, solver: ModelRecipe, scope: Scope, checkpoint: Checkpoint
    ) -> None:
        self._for_solver = solver, scope, checkpoint
        sizes = range(scope.smallest, scope.size + 1)
        self._relaxation = Relaxation(rows, sizes, scope.holding, scope.excluded, checkpoint)
        self._tightest = self._relaxation.tightest()

    def parts(self) -> Sequence[int]:
        return [0]

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        yield Batch(0, [], last=not self._tightest, work=self._relaxation.work)
        if not self._tightest:
            return
        pricing, ceiling = self._tightest
        search = BandSearch(self._relaxation, pricing, pricing.least_cost, ceiling)
        from_solver: set[Row] = set()
        credit, listed, last = _HEAD_START, 0, False
        with closing(whole_listing(*self._for_solver)) as solver_batches:
            while not last:
                is_racing = len(from_solver) < _MOST_REMEMBERED
                if credit > 0 and is_racing:
                    most = 1 + _BATCH_GROWTH * listed
                    found = search.advance(most, counting=counting and not from_solver)
                    batch = Batch(found.number, found.rows, search.ended).without(from_solver)
                    work, listed = found.work, listed + found.number
                    credit += _CREDIT_PER_WITNESS * found.number - work
                else:
                    batch = next(solver_batches)
                    work = batch.work or 0
                    batch = batch.keeping(lambda row: not search.has_passed(row))
                    from_solver.update(batch.tuples() if is_racing else ())
                    credit += work
                last = batch.last
                yield replace(batch, work=work)

    def close(self) -> None:
        """The solver lives no longer than the batches."""
