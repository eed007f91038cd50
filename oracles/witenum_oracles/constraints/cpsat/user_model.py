"""A CP-SAT model that a user built, in a form that can be pickled."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ortools.sat.python import cp_model

from witenum_oracles.constraints.cpsat.compiler import add_linear
from witenum_oracles.constraints.cpsat.costs import LinearCost, LinearTerm
from witenum_oracles.constraints.cpsat.divisibility import add_divisibility
from witenum_oracles.constraints.cpsat.schedule import Schedule, Task
from witenum_oracles.constraints.cpsat.workarounds import restate
from witenum_oracles.constraints.model import Model
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset
from witenum_oracles.work import result_of

# In protobuf's text format: a comment, the start of a message, its end, or a field and its value.
_ENTRY = re.compile(r'#.*|(\w+)\s*:?\s*\{|(\})|(\w+)\s*:\s*("(?:\\.|[^"\\])*"|\[[^]]*]|[^\s}]+)')
# An integer with more values than this may need presolve.
_NARROW = 1_000


@dataclass(frozen=True)
class UserModel:
    """As an encoding it has no constraints: its own are given to `CpSatSearch` as its base."""

    text: str
    # For each element, CP-SAT's number for its literal.
    references: tuple[int, ...]
    # The text that is solved, which has the same solutions.
    restated: str
    has_wide_integers: bool
    # It has only Booleans and linear rows, on which CP-SAT's proofs need no second opinion.
    is_simple: bool
    # The constraints of `text` that follow these stand for assumptions and the objective's domain.
    own_constraints: int = 0

    @classmethod
    def of(cls, model: Any, selectors: Mapping[Any, Any]) -> "UserModel":
        """A copy with only what decides the solutions. Raises ValueError for bad input."""
        if not isinstance(model, cp_model.CpModel):
            raise ValueError(f"expected a CP-SAT CpModel, not a {type(model).__name__}")
        references = tuple(_reference(model, *each) for each in selectors.items())
        copy = model.clone()
        proto = copy.proto
        # An objective's domain is a constraint on the sum of its terms.
        if proto.has_objective() and len(proto.objective.domain):
            add_linear(copy, _terms(proto.objective), proto.objective.domain)
        proto.clear_objective()
        proto.clear_floating_point_objective()
        proto.clear_solution_hint()
        proto.search_strategy.clear()
        proto.constraints.add().bool_and.literals.extend(list(proto.assumptions))
        proto.assumptions.clear()
        if fault := copy.validate():
            raise ValueError(f"CP-SAT finds the model invalid: {' '.join(fault.split())}")
        text = str(proto)
        is_simple = all(
            low == high or (low, high) == (0, 1) for low, high in map(_ends, proto.variables)
        )
        is_simple = is_simple and all(map(_is_linear, proto.constraints))
        restate(copy)
        if copy.validate():
            raise ValueError(
                "a product, a division or a table of the model has numbers too near 64 bits "
                "to be solved safely; give its variables narrower domains"
            )
        add_divisibility(copy)
        is_wide = any(high - low > _NARROW for low, high in map(_ends, proto.variables))
        return cls(text, references, str(proto), is_wide, is_simple, len(model.proto.constraints))

    def model(self, size: int, checkpoint: Checkpoint) -> Model:
        return Model(len(self.references))

    def schedule(self) -> Schedule:
        return Schedule(has_wide_integers=self.has_wide_integers, confirms=not self.is_simple)

    def journal_text(self) -> str:
        """What journals know it by: a value a line, however OR-Tools lays its text out."""
        lines, depth = [], 0
        for message, end, name, value in _ENTRY.findall(self.text):
            depth -= bool(end)
            values = re.findall(r"[^][,\s]+", value) if value.startswith("[") else [value]
            entries = [f"{name}: {each}" for each in values] if name else [f"{message} {{"]
            if message or end or name:
                lines += ["  " * depth + entry for entry in ([end] if end else entries)]
            depth += bool(message)
        return ascii("\n".join(lines))

    def parsed(self, *, as_given: bool = False) -> cp_model.CpModel:
        model = cp_model.CpModel()
        if not model.proto.parse_text_format(self.text if as_given else self.restated):
            raise RuntimeError("CP-SAT can't read back its own model")
        return model

    def link(self, model: cp_model.CpModel, indices: list[int]) -> None:
        """Tie a variable of its own to each element, whose literal may be negated or shared."""
        for index, reference in zip(indices, self.references, strict=True):
            model.proto.constraints.add().exactly_one.literals.extend((~index, reference))

    def check(self, chosen: Subset, checkpoint: Checkpoint) -> bool:
        """The plain check: one ordinary solve, with every element's literal given."""
        model = self.parsed()
        given = [each if chosen >> i & 1 else ~each for i, each in enumerate(self.references)]
        model.proto.constraints.add().bool_and.literals.extend(given)
        return result_of(self.schedule().solution(Task(model, {}), checkpoint)) is not None


def own_cost(model: cp_model.CpModel) -> tuple[LinearCost, bool] | None:
    """Its objective, negated if it is maximized, and whether it is. None without a finite one."""
    proto = model.proto
    scale: int | Fraction = 1
    if proto.has_floating_point_objective():
        objective: Any = proto.floating_point_objective
        maximize = objective.maximize
    elif proto.has_objective():
        objective = proto.objective
        scale = _exact(objective.scaling_factor or 1)
        maximize = scale < 0
    else:
        return None
    if not all(map(math.isfinite, [objective.offset, *objective.coeffs])):
        return None
    scale *= -1 if maximize else 1
    terms = tuple(
        LinearTerm(index, _exact(weight) * scale, *_ends(proto.variables[index]))
        for index, weight in _terms(objective)
    )
    return LinearCost(terms, scale * _exact(objective.offset)), maximize


def _terms(objective: Any) -> list[tuple[int, Any]]:
    """Each variable and its weight. In an objective, ~i stands for minus the variable i."""
    terms = zip(objective.vars, objective.coeffs, strict=True)
    return [(each, weight) if each >= 0 else (~each, -weight) for each, weight in terms]


def _ends(variable: Any) -> tuple[int, int]:
    """Its least and its greatest value. Iterating over a domain would take ten times as long."""
    domain = variable.domain
    return domain[0], domain[len(domain) - 1]


def _is_linear(constraint: Any) -> bool:
    kinds = "linear", "bool_or", "bool_and", "at_most_one", "exactly_one"
    return any(getattr(constraint, f"has_{kind}")() for kind in kinds)


def _exact(number: float) -> int | Fraction:
    """A float means what it prints as. Whole numbers stay ints, which are far quicker."""
    return int(number) if number % 1 == 0 and abs(number) < 2**53 else Fraction(str(number))


def _reference(model: cp_model.CpModel, element: Any, literal: Any) -> int:
    variable = ~literal if isinstance(literal, cp_model.NotBooleanVariable) else literal
    if not isinstance(variable, cp_model.IntVar) or not variable.is_boolean:
        raise ValueError(
            f"the selector of {element!r} is {literal!r}; "
            f"it must be a Boolean of the model, such as model.new_bool_var(...) returns"
        )
    if variable.model_proto is not model.proto:
        raise ValueError(
            f"the selector of {element!r} belongs to another model; for a clone, "
            f"use clone.get_bool_var_from_proto_index(variable.index)"
        )
    return int(literal.index)
