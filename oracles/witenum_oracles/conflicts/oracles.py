"""Conflicts and repairs: as monotone tests with hints, and as listings, the smallest first."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cached_property
from itertools import islice, product

from witenum_oracles.conflicts.formula import Clauses, GroupedFormula
from witenum_oracles.conflicts.groups import GroupSolver
from witenum_oracles.constraints.sat.cheapest import Cheapest
from witenum_oracles.constraints.sat.solver import Solver
from witenum_oracles.protocols import Answer, Batch, Checkpoint, Scope
from witenum_oracles.subsets import Subset, members, singles, subset_of

# One conflict can stand for astronomically many, so they are handed over a few at a time.
_ROWS_PER_BATCH = 256


class _Oracle:
    def __init__(self, formula: GroupedFormula, scope: Scope, checkpoint: Checkpoint) -> None:
        self._formula = formula
        self._scope = scope
        self._checkpoint = checkpoint
        self._solvers = ExitStack()

    def parts(self) -> Sequence[int]:
        return [0]

    def close(self) -> None:
        self._solvers.close()

    def _new_solver(self, formula: GroupedFormula) -> GroupSolver:
        return self._solvers.enter_context(closing(GroupSolver(formula, self._checkpoint)))

    @cached_property
    def _solver(self) -> GroupSolver:
        return self._new_solver(self._formula)


class Conflicts(_Oracle):
    def contains(self, within: Subset) -> Answer:
        solver = self._solver
        if (core := solver.conflict_in(within)) is not None:
            return Answer(True, core)
        return Answer(False, solver.everything & ~solver.repair_outside(within))

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        """A conflict is a minimal set that meets every repair (Reiter, 1987).

        A second solver proposes a smallest set that meets the repairs seen so far, and holds no
        known conflict. Either it is a conflict, or it leads to a repair that it misses.
        """
        groups, copies, held = self._merged()
        solver = self._new_solver(replace(self._formula, groups=groups))
        proposer = self._solvers.enter_context(closing(Solver("cadical", 0, self._checkpoint)))
        cheapest = Cheapest(proposer)
        # Only the groups that have been in a repair get a variable, which is true if it is chosen.
        variables: dict[int, int] = {}
        while not cheapest.exhausted and cheapest.cost + held.bit_count() <= self._scope.size:
            if (model := cheapest.step()) is None:
                yield Batch(0, [], last=False, settled=cheapest.cost + held.bit_count() - 1)
                continue
            picked = [group for group, variable in variables.items() if model[variable - 1] > 0]
            chosen = subset_of(picked) | held
            if solver.conflict_in(chosen) is None:
                repair = members(solver.repair_outside(chosen))
                for group in repair:
                    if group not in variables:
                        variables[group] = proposer.new_variable()
                        cheapest.add_soft(-variables[group])
                proposer.add_clause([variables[group] for group in repair])
                continue
            proposer.add_clause([-variables[group] for group in picked])
            if all(solver.conflict_in(chosen & ~group) is None for group in singles(held)):
                choices = product(*(copies[group] for group in members(chosen)))
                while rows := [tuple(sorted(row)) for row in islice(choices, _ROWS_PER_BATCH)]:
                    yield Batch(len(rows), rows, last=False)
        yield Batch(0, [], last=True)

    def _merged(self) -> tuple[list[Clauses], list[list[int]], Subset]:
        """The different groups, the copies of each that a conflict may take, and the held ones."""
        classes = defaultdict(list)
        for group, clauses in enumerate(self._formula.groups):
            classes[tuple([tuple(sorted(clause)) for clause in clauses])].append(group)
        holding = set(members(self._scope.holding))
        copies, held = list(classes.values()), []
        groups = [self._formula.groups[each[0]] for each in copies]
        for index, each in enumerate(copies):
            if wanted := holding.intersection(each):
                # A conflict never holds two copies.
                copies[index] = list(wanted) if len(wanted) == 1 else []
                held.append(index)
        return groups, copies, subset_of(held)


class Repairs(_Oracle):
    def contains(self, within: Subset) -> Answer:
        solver = self._solver
        if (core := solver.conflict_in(solver.everything & ~within)) is not None:
            return Answer(False, solver.everything & ~core)
        return Answer(True, solver.broken_by(solver.model, within))

    def batches(self, part: int, *, counting: bool) -> Iterator[Batch]:
        """Take a model that breaks the fewest groups, rule out their supersets, and repeat."""
        held = self._scope.holding
        solver = self._new_solver(self._formula)
        cheapest, free = Cheapest(solver), solver.everything & ~held
        for switch in solver.switches(free):
            cheapest.add_soft(switch)
        while not cheapest.exhausted and cheapest.cost + held.bit_count() <= self._scope.size:
            if (model := cheapest.step()) is None:
                yield Batch(0, [], last=False, settled=cheapest.cost + held.bit_count() - 1)
                continue
            repair = solver.switched_off(model) | held
            solver.add_clause(solver.switches(repair & free))
            if all(self.contains(repair & ~group).no for group in singles(held)):
                yield Batch(1, [tuple(members(repair))], last=False)
        yield Batch(0, [], last=True)
