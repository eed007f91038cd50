"""Finding and listing the witnesses of one model in one SAT solver."""

from collections.abc import Callable, Generator, Iterator, Sequence
from functools import cached_property
from heapq import nlargest
from itertools import islice

from witenum_oracles.constraints.completions import evaluated_completions
from witenum_oracles.constraints.model import Model, selectors
from witenum_oracles.constraints.model_solver import Pause, Piece, blocking
from witenum_oracles.constraints.sat.sizes import load_with_size
from witenum_oracles.constraints.sat.solver import SatSolver, SolverName
from witenum_oracles.protocols import Checkpoint, Row
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of
from witenum_oracles.work import Work

# Where the problem has no completions of its own, solves are dear, so it pays to try a few cores.
_CORES_TRIED = 4
# The work of evaluating a clause on one of them.
_WORK_PER_CLAUSE = 0.1
# One core may have as many completions as there are elements, and the limits act between batches.
_LARGEST_BATCH = 2_048
# Where the size is free, a blocking clause has every selector. More literals take more memory.
_MOST_BLOCKING_LITERALS = 2_000_000
_LEAST_CAPACITY = 64


class SatSearch:
    capacity = 32_768

    def __init__(
        self, name: SolverName, model: Model, size: int | None, checkpoint: Checkpoint
    ) -> None:
        self._model = model
        self._solver = SatSolver(name, model.variables, checkpoint)
        load_with_size(self._solver, model, size, checkpoint)
        # For each element: how many witnesses came of replacing it, when that was last tried.
        self._siblings = [model.elements] * model.elements
        # The work of trying cores that hasn't been told.
        self._evaluating = 0.0
        self.pauses_often = not self._solver.counts_natively
        self._among = model.elements if size is None else 0
        self._may_prefer_small = size is None
        if self._among:
            fitting = max(_MOST_BLOCKING_LITERALS // model.elements, _LEAST_CAPACITY)
            self.capacity = min(self.capacity, fitting)

    def add_clause(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        self._prefer_small()
        values = self._solver.solve(selectors(holding) + _negated(excluded))
        return None if values is None else subset_of(self._chosen(values))

    def solve_in_steps(self, holding: Subset, excluded: Subset) -> Work[Row | None]:
        # A long list asks about the empty set on its way, which must not slow the rest down.
        if excluded != below(self._model.elements):
            self._prefer_small()
        values = yield from self._solver.solve_in_steps(selectors(holding) + _negated(excluded))
        return None if values is None else tuple(self._chosen(values))

    def solve_all(self, piece: Piece) -> Generator[list[Row] | Pause, None, None]:
        if piece.meeting == below(self._model.elements):  # A long list is cut into slices.
            self._prefer_small()
        # The clauses added here hold only while `active` is assumed, so later questions and other
        # pieces see none of them. Blocking just the chosen elements is sound within one size.
        active = self._solver.new_variable()
        assumptions = [active, *selectors(piece.holding), *_negated(piece.excluded)]
        self._solver.add_clause([-active, *selectors(piece.meeting)])
        self._solver.add_clauses([-active, *blocking(row, self._among)] for row in piece.listed)
        try:
            while (values := (yield from self._solver.solve_in_steps(assumptions))) is not None:
                clause, rows = self._to_block(self._chosen(values), piece)
                self._solver.add_clause([-active, *clause])
                while found := list(islice(rows, _LARGEST_BATCH)):
                    piece.listed.update(found)
                    yield found
        finally:
            self._solver.add_clause([-active])

    def is_tight(self, holding: Subset) -> bool:
        """One short proof that there is no witness spares a solve for each slice."""
        return self.pauses_often and self._solver.quick_verdict(selectors(holding)) is False

    def new_work(self) -> int:
        work, self._evaluating = int(self._evaluating), 0.0
        return work + self._solver.new_work()

    def close(self) -> None:
        self._solver.close()

    @cached_property
    def _completions(self) -> Callable[[Subset], Subset] | None:
        return self._model.completions or evaluated_completions(self._model)

    def _prefer_small(self) -> None:
        """It lasts. A long list is better off without: each solve would pass all earlier ones."""
        if self._may_prefer_small:
            self._may_prefer_small = False
            self._solver.prefer(range(-self._model.elements, 0))

    def _to_block(self, chosen: list[int], piece: Piece) -> tuple[list[int], Iterator[Row]]:
        """A clause that blocks this witness, and all the piece's new witnesses that it blocks."""
        if self._among:
            return blocking(tuple(chosen), self._among), iter([tuple(chosen)])
        core, rows = self._with_siblings(subset_of(chosen), piece)
        return _negated(core & ~piece.holding), rows

    def _with_siblings(self, witness: Subset, piece: Piece) -> tuple[Subset, Iterator[Row]]:
        """A core inside the witness, and all the piece's new witnesses that hold that core."""
        met = witness & piece.meeting
        spares = members(witness & ~piece.holding & ~(met if met.bit_count() == 1 else EMPTY))
        if not (spares and self._completions):
            return witness, iter([tuple(members(witness))])
        if self._model.completions:
            core = witness ^ single(spares[-1])
            return core, _completed(core, self._completions, piece)
        tried = {}
        for spare in nlargest(_CORES_TRIED, spares[::-1], key=self._siblings.__getitem__):
            tried[spare] = list(_completed(witness ^ single(spare), self._completions, piece))
            self._siblings[spare] = len(tried[spare])
        self._evaluating += _WORK_PER_CLAUSE * len(tried) * len(self._model.clauses)
        best = max(tried, key=self._siblings.__getitem__)
        return witness ^ single(best), iter(tried[best])

    def _chosen(self, values: list[int]) -> list[int]:
        return [value - 1 for value in values[: self._model.elements] if value > 0]


def _completed(
    core: Subset, completions: Callable[[Subset], Subset], piece: Piece
) -> Iterator[Row]:
    others = members(core)
    for last in members(completions(core) & ~piece.excluded):
        if (row := tuple(sorted([*others, last]))) not in piece.listed:
            yield row


def _negated(subset: Subset) -> list[int]:
    return [-literal for literal in selectors(subset)]
