"""Finding and listing the witnesses of one model in one SAT solver."""

from collections.abc import Callable, Iterator

from witenum_oracles.model import Model, Sum, selectors
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.sat import SolverName
from witenum_oracles.sat.compiler import add_sum, load
from witenum_oracles.sat.solver import Solver
from witenum_oracles.subsets import Subset, below, highest, single, singles, subset_of


class SatSearch:
    def __init__(self, name: SolverName, model: Model, size: int, checkpoint: Checkpoint) -> None:
        self._elements = model.elements
        self._completions = model.completions
        self._solver = Solver(name, model.variables, checkpoint)
        load(self._solver, model)
        add_sum(self._solver, Sum(tuple(selectors(below(model.elements))), size, size, None))

    def solve(self, holding: Subset, excluded: Subset) -> Subset | None:
        return self._witness(selectors(holding) + _negated(excluded))

    def solve_all(
        self, holding: Subset, excluded: Subset, meeting: Subset
    ) -> Iterator[list[Subset]]:
        # The clauses added here hold only while `active` is assumed, so later questions and other
        # parts see none of them. Blocking just the chosen elements is sound within one size.
        active = self._solver.new_variable()
        assumptions = [active, *selectors(holding), *_negated(excluded)]
        self._solver.add_clause([-active, *selectors(meeting)])
        cores: set[Subset] = set()
        while (witness := self._witness(assumptions)) is not None:
            blocked, found = witness, [witness]
            spare = witness & ~holding
            if self._completions and spare and holding & meeting:
                blocked = witness & ~single(highest(spare))
                found = _complete(blocked, self._completions, excluded, cores)
                cores.add(blocked)
            self._solver.add_clause([-active, *_negated(blocked & ~holding)])
            yield found
        self._solver.add_clause([-active])
        yield []

    def close(self) -> None:
        self._solver.close()

    def _witness(self, assumptions: list[int]) -> Subset | None:
        values = self._solver.solve(assumptions)
        if values is None:
            return None
        return subset_of([value - 1 for value in values[: self._elements] if value > 0])


def _negated(subset: Subset) -> list[int]:
    return [-literal for literal in selectors(subset)]


def _complete(
    core: Subset, completions: Callable[[Subset], Subset], excluded: Subset, earlier: set[Subset]
) -> list[Subset]:
    """The witnesses that hold `core`, less those that were listed under an earlier core."""
    remainders = [core & ~element for element in singles(core)]
    return [
        core | last
        for last in singles(completions(core) & ~excluded)
        if earlier.isdisjoint([remainder | last for remainder in remainders])
    ]
