"""Finding and listing the witnesses of one model in one SAT solver."""

from collections.abc import Callable, Generator, Iterator
from functools import cached_property
from itertools import islice

from witenum_oracles.constraints.completions import evaluated_completions
from witenum_oracles.constraints.model import Model, Sum, selectors
from witenum_oracles.constraints.model_solver import Piece, Row, blocking
from witenum_oracles.constraints.sat.clustering import clustered
from witenum_oracles.constraints.sat.compiler import add_sum, load
from witenum_oracles.constraints.sat.solver import Solver, SolverName
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset, members, single, subset_of

# Where the problem has no completions of its own, solves are dear, so it pays to try a few cores.
_CORES_TRIED = 4
# One core may have as many completions as there are elements, and the limits act between batches.
_LARGEST_BATCH = 2_048


class SatSearch:
    capacity = 32_768

    def __init__(
        self, name: SolverName, model: Model, size: int | None, checkpoint: Checkpoint
    ) -> None:
        self._model = model
        self._solver = Solver(name, model.variables, checkpoint)
        load(self._solver, model, checkpoint)
        if size is not None:
            add_sum(self._solver, Sum(clustered(model, checkpoint), size, size, None))

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        return self._witness(selectors(holding) + _negated(excluded))

    def solve_all(self, piece: Piece) -> Generator[list[Row], None, None]:
        # The clauses added here hold only while `active` is assumed, so later questions and other
        # pieces see none of them. Blocking just the chosen elements is sound within one size.
        active = self._solver.new_variable()
        assumptions = [active, *selectors(piece.holding), *_negated(piece.excluded)]
        self._solver.add_clause([-active, *selectors(piece.meeting)])
        self._solver.add_clauses([-active, *blocking(row)] for row in piece.listed)
        try:
            while (witness := self._witness(assumptions)) is not None:
                core, rows = self._with_siblings(witness, piece)
                self._solver.add_clause([-active, *_negated(core & ~piece.holding)])
                while found := list(islice(rows, _LARGEST_BATCH)):
                    piece.listed.update(found)
                    yield found
        finally:
            self._solver.add_clause([-active])

    def close(self) -> None:
        self._solver.close()

    @cached_property
    def _completions(self) -> Callable[[Subset], Subset] | None:
        return self._model.completions or evaluated_completions(self._model)

    def _with_siblings(self, witness: Subset, piece: Piece) -> tuple[Subset, Iterator[Row]]:
        """A core inside the witness, and all the piece's new witnesses that hold that core."""
        spares = members(witness & ~piece.holding)[::-1]
        cores = [core for spare in spares if (core := witness & ~single(spare)) & piece.meeting]
        if not (cores and self._completions):
            return witness, iter([tuple(members(witness))])
        if self._model.completions:
            return cores[0], _completed(cores[0], self._completions, piece)
        tried = {c: list(_completed(c, self._completions, piece)) for c in cores[:_CORES_TRIED]}
        best = max(tried, key=lambda core: len(tried[core]))
        return best, iter(tried[best])

    def _witness(self, assumptions: list[int]) -> Subset | None:
        values = self._solver.solve(assumptions)
        if values is None:
            return None
        return subset_of([value - 1 for value in values[: self._model.elements] if value > 0])


def _completed(
    core: Subset, completions: Callable[[Subset], Subset], piece: Piece
) -> Iterator[Row]:
    others = members(core)
    for last in members(completions(core) & ~piece.excluded):
        if (row := tuple(sorted([*others, last]))) not in piece.listed:
            yield row


def _negated(subset: Subset) -> list[int]:
    return [-literal for literal in selectors(subset)]
