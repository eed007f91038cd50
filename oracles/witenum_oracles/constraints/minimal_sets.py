"""The minimal witnesses of a model, in any order, on one solver whose size is free.

Find a solution, shrink it until none lies inside it, and block its supersets (as MARCO does, by
Liffiton and others, 2016). Shrinking asks for any smaller solution inside, not for one with an
element less, so the property needn't be monotone.
"""

from collections.abc import Iterator, Sequence

from witenum_oracles.constraints.derivation import Derivation
from witenum_oracles.constraints.free_size import FreeSize, in_batches
from witenum_oracles.constraints.model_solver import Pause, Row, blocking
from witenum_oracles.protocols import Batch, Checkpoint, Scope
from witenum_oracles.subsets import EMPTY, below, members, subset_of
from witenum_oracles.work import Work


class MinimalSets:
    def __init__(self, free: FreeSize, scope: Scope, checkpoint: Checkpoint) -> None:
        self._solver = free.solver
        self._everything = below(free.model.elements)
        self._scope = scope
        self._derivation = Derivation(free.model, checkpoint)

    def parts(self) -> Sequence[int]:
        return [0]

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        return in_batches(self._solver, self._witnesses())

    def close(self) -> None:
        self._solver.close()

    def _witnesses(self) -> Iterator[list[Row] | Pause]:
        """Minimal is judged first, so shrinking may drop held elements. That set isn't shown."""
        scope, held = self._scope, set(members(self._scope.holding))
        while (found := (yield from self._solver.solve_in_steps(scope.holding, EMPTY))) is not None:
            row = yield from self._shrink(found)
            yield [row] if len(row) >= scope.smallest and held.issubset(row) else []

    def _shrink(self, found: Row) -> Work[Row]:
        """A minimal solution inside this one, whose supersets are then blocked.

        Blocking each solution on the way is what makes the next one smaller. A solver that gives
        up one element at a time is asked to give up twice as many at each step.
        """
        solver, dropped = self._solver, 0
        while True:
            needed, is_minimal = self._derivation.choices(found)
            solver.add_clause(blocking(tuple(needed) if is_minimal else found))
            if is_minimal:
                return found
            outside, smaller = self._everything & ~subset_of(found), None
            if dropped > 1:
                tried = subset_of(found[-dropped:]) & ~subset_of(needed)
                smaller = yield from solver.solve_in_steps(EMPTY, outside | tried)
            dropped = 1 + 2 * dropped if smaller is not None or dropped <= 1 else 0
            if smaller is None:
                smaller = yield from solver.solve_in_steps(EMPTY, outside)
            if smaller is None:
                return found
            found = smaller
