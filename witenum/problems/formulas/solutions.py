"""What a user may ask about one set of a formula's variables: its model, or why it has none."""

import math
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from witenum.core.inputs import Formula
from witenum.core.universe import Element
from witenum.problems.spec.weights import exact
from witenum_oracles.conflicts.formula import Clauses, GroupedFormula
from witenum_oracles.subsets import Subset, below, members

_CLAUSES_IN_A_MESSAGE = 5


@dataclass(frozen=True)
class NamedFormula:
    """A formula, and the names that the user knows some of its variables by."""

    formula: Formula
    names: Mapping[int, str]

    def spelled(self, clause: Sequence[int]) -> tuple[Any, ...]:
        names = self.names
        return tuple("-" * (v < 0) + names[abs(v)] if abs(v) in names else v for v in clause)

    def values(self, model: Sequence[int]) -> dict[Element, int]:
        true, variables = set(model), range(1, self.formula.variables + 1)
        return {self.names.get(each, each): int(each in true) for each in variables}

    def solution(self, over: Sequence[int], chosen: Subset) -> dict[Element, int]:
        """Of the models that have this witness, one that breaks the least weight."""
        from witenum_oracles.constraints.sat.cheapest import Cheapest
        from witenum_oracles.constraints.sat.solver import SatSolver

        formula = self.formula
        weights = [exact("a soft clause's weight", weight) for weight in formula.weights]
        scale = math.lcm(*(weight.denominator for weight in weights))
        with closing(SatSolver("cadical", formula.variables, lambda: None)) as solver:
            solver.add_clauses([*formula.clauses, *_units(over, chosen)])
            cheapest = Cheapest(solver)
            for clause, weight in zip(formula.soft or (), weights, strict=True):
                if weight:
                    holds = solver.new_variable()
                    solver.add_clauses([(-holds, *clause), *((holds, -each) for each in clause)])
                    cheapest.add_soft(holds if weight > 0 else -holds, abs(int(weight * scale)))
            list(cheapest.rising())
        return self.values(cheapest.found or ())

    def fault_in(self, over: Sequence[int], chosen: Subset) -> str:
        """For a set that is in no model: a clause that it breaks, or some of which it must."""
        clauses, units = self.formula.clauses, _units(over, chosen)
        noun = "clause" if self.formula.soft is None else "hard clause"

        def quoted(place: int) -> str:
            return f"{noun} {place + 1} ({' '.join(map(str, self.spelled(clauses[place])))})"

        false = {-literal for [literal] in units}
        for place, clause in enumerate(clauses):
            if false.issuperset(clause):
                return f"it breaks {quoted(place)}"
        from witenum_oracles.conflicts.monotone import MonotoneTest, shrink

        system = GroupedFormula.of(units, [[clause] for clause in clauses])
        with closing(system.open(lambda: None)) as tester:
            conflict, _ = shrink(MonotoneTest(tester, len(clauses)).ask, below(len(clauses)))
        shown = ", ".join(map(quoted, members(conflict)[:_CLAUSES_IN_A_MESSAGE]))
        more = conflict.bit_count() - _CLAUSES_IN_A_MESSAGE
        shown += f", or one of {more:,} more" if more > 0 else ""
        return f"whatever the other variables are, it breaks one of {shown}"


def _units(over: Sequence[int], chosen: Subset) -> Clauses:
    true = set(members(chosen))
    return [(variable if place in true else -variable,) for place, variable in enumerate(over)]
