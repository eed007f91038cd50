"""From the constraint language to a CP-SAT model, written straight into its proto for speed."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import repeat

from ortools.sat.python.cp_model import CpModel

from witenum_oracles.constraints.model import Model
from witenum_oracles.protocols import Checkpoint

_STEPS_PER_CHECKPOINT = 2_000


class Target:
    """A CP-SAT model in which the constraint language's variable 1 has the index `first`."""

    def __init__(self, model: CpModel, first: int) -> None:
        self.model = model
        self.first = first

    def copy(self) -> "Target":
        return Target(self.model.clone(), self.first)

    def load(self, model: Model, checkpoint: Checkpoint) -> None:
        variables = self.model.proto.variables
        for step in range(model.variables):
            if not step % _STEPS_PER_CHECKPOINT:
                checkpoint()
            variables.add().domain.extend((0, 1))
        self.add_constraints(model, checkpoint)

    def add_constraints(self, model: Model, checkpoint: Checkpoint) -> None:
        for step, clause in enumerate(model.clauses):
            if not step % _STEPS_PER_CHECKPOINT:
                checkpoint()
            self.add_clause(clause)
        for total in model.sums:
            checkpoint()
            self.add_linear(zip(total.literals, repeat(1)), total.low, total.high, total.when)
        for each in model.weighted_sums:
            checkpoint()
            self.add_linear(zip(each.literals, each.weights, strict=True), 0, each.high, each.when)

    def add_clause(self, clause: Sequence[int]) -> None:
        self.model.proto.constraints.add().bool_or.literals.extend(self.references(clause))

    def add_linear(
        self, terms: Iterable[tuple[int, int]], low: int, high: int, when: int | None
    ) -> None:
        """`low` <= the weight of the true literals <= `high`."""
        if low > high:
            self.add_clause([] if when is None else [-when])
            return
        weights: Counter[int] = Counter()
        constant = 0
        for literal, weight in terms:
            weights[abs(literal)] += weight if literal > 0 else -weight
            constant += 0 if literal > 0 else weight
        variables = [variable for variable, weight in weights.items() if weight]
        constraint = self.model.proto.constraints.add()
        constraint.enforcement_literal.extend(self.references([] if when is None else [when]))
        constraint.linear.vars.extend(self.references(variables))
        constraint.linear.coeffs.extend([weights[variable] for variable in variables])
        constraint.linear.domain.extend((low - constant, high - constant))

    def fix(self, variables: Iterable[int], value: int) -> None:
        domains = self.model.proto.variables
        for index in self.references(variables):
            domain = domains[index].domain
            domain[0] = domain[1] = value

    def references(self, literals: Iterable[int]) -> list[int]:
        """CP-SAT counts from 0, and writes the complement of i as -i - 1."""
        first = self.first
        return [first + each - 1 if each > 0 else each - first for each in literals]
