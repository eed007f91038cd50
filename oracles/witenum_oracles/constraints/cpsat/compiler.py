"""From the constraint language to a CP-SAT model, written straight into its proto for speed."""

from collections.abc import Iterable, Sequence

from ortools.sat.python.cp_model import CpModel

from witenum_oracles.constraints.model import Model, Sum, WeightedSum, linear_form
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
        for total in model.all_sums:
            checkpoint()
            self.add_sum(total)

    def add_clause(self, clause: Sequence[int]) -> None:
        self.model.proto.constraints.add().bool_or.literals.extend(self.references(clause))

    def add_sum(self, total: Sum | WeightedSum) -> None:
        when = [] if total.when is None else [total.when]
        if total.low > total.high:
            self.add_clause([-each for each in when])
            return
        coefficients, constant = linear_form(total.terms)
        terms = [(self.first + variable, each) for variable, each in coefficients.items()]
        domain = total.low - constant, total.high - constant
        add_linear(self.model, terms, domain, self.references(when))

    def fix(self, variables: Iterable[int], value: int) -> None:
        domains = self.model.proto.variables
        for index in self.references(variables):
            domain = domains[index].domain
            domain[0] = domain[1] = value

    def references(self, literals: Iterable[int]) -> list[int]:
        """CP-SAT counts from 0, and writes the complement of i as -i - 1."""
        first = self.first
        return [first + each - 1 if each > 0 else each - first for each in literals]


def add_linear(
    model: CpModel,
    terms: Sequence[tuple[int, int]],
    domain: Iterable[int],
    conditions: Iterable[int] = (),
) -> None:
    """In CP-SAT's own numbers. A term is a variable and its coefficient."""
    constraint = model.proto.constraints.add()
    constraint.enforcement_literal.extend(list(conditions))
    constraint.linear.vars.extend([variable for variable, _ in terms])
    constraint.linear.coeffs.extend([coefficient for _, coefficient in terms])
    constraint.linear.domain.extend(list(domain))
