"""Finding and listing the witnesses of one model in one SAT solver."""

from collections.abc import Callable, Generator
from functools import cached_property

from witenum_oracles.completions import evaluated_completions
from witenum_oracles.model import Model, Sum, selectors
from witenum_oracles.model_solver import Piece
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.sat import SolverName
from witenum_oracles.sat.clustering import clustered
from witenum_oracles.sat.compiler import add_sum, load
from witenum_oracles.sat.solver import Solver
from witenum_oracles.subsets import Subset, members, single, singles, subset_of

# Where the problem has no completions of its own, solves are dear, so it pays to try a few cores.
_CORES_TRIED = 4


class SatSearch:
    capacity = 16_384

    def __init__(
        self, name: SolverName, model: Model, size: int | None, checkpoint: Checkpoint
    ) -> None:
        self._model = model
        self._solver = Solver(name, model.variables, checkpoint)
        load(self._solver, model, checkpoint)
        if size is not None:
            add_sum(self._solver, Sum(clustered(model, checkpoint), size, size, None))
        self._cores_tried = 1 if model.completions else _CORES_TRIED
        self._active: int | None = None

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        return self._witness(selectors(holding) + _negated(excluded))

    def solve_all(self, piece: Piece) -> Generator[list[Subset], None, None]:
        # The clauses added here hold only while `active` is assumed, so later questions and other
        # pieces see none of them. Blocking just the chosen elements is sound within one size.
        if self._active:
            self._solver.add_clause([-self._active])
        active = self._active = self._solver.new_variable()
        free = ~piece.holding
        assumptions = [active, *selectors(piece.holding), *_negated(piece.excluded)]
        self._solver.add_clause([-active, *selectors(piece.meeting)])
        self._solver.add_clauses([-active, *_negated(each & free)] for each in piece.listed)
        while (witness := self._witness(assumptions)) is not None:
            blocked, found = self._with_siblings(witness, piece)
            self._solver.add_clause([-active, *_negated(blocked & free)])
            piece.listed.update(found)
            yield found

    def close(self) -> None:
        self._solver.close()

    @cached_property
    def _completions(self) -> Callable[[Subset], Subset] | None:
        return self._model.completions or evaluated_completions(self._model)

    def _with_siblings(self, witness: Subset, piece: Piece) -> tuple[Subset, list[Subset]]:
        """A core inside the witness, and all the piece's new witnesses that hold that core."""
        best = witness, [witness]
        if self._completions:
            for spare in members(witness & ~piece.holding)[-self._cores_tried :]:
                if (core := witness & ~single(spare)) & piece.meeting:
                    lasts = singles(self._completions(core) & ~piece.excluded)
                    found = [each for last in lasts if (each := core | last) not in piece.listed]
                    if len(found) >= len(best[1]):
                        best = core, found
        return best

    def _witness(self, assumptions: list[int]) -> Subset | None:
        values = self._solver.solve(assumptions)
        if values is None:
            return None
        return subset_of([value - 1 for value in values[: self._model.elements] if value > 0])


def _negated(subset: Subset) -> list[int]:
    return [-literal for literal in selectors(subset)]
