"""Reading a user's CP-SAT model as linear rows, if its only variables are selectors or fixed."""

from collections.abc import Iterable
from itertools import repeat
from typing import Any

from witenum_oracles.constraints.cpsat.user_model import UserModel
from witenum_oracles.constraints.model import selector
from witenum_oracles.priced.rows import LinearRows
from witenum_oracles.protocols import Checkpoint, GaveUp


def user_rows(model: UserModel, size: int, checkpoint: Checkpoint) -> LinearRows:
    """For `partial`, as a `ReadRows`."""
    proto = model.parsed(as_given=True).proto
    rows = LinearRows(len(model.references))
    # From CP-SAT's number for a literal, which is i or ~i, to ours; or to its value if it is fixed.
    literals: dict[int, int] = {}
    constants: dict[int, int] = {}
    for element, reference in enumerate(model.references):
        if reference in literals:
            rows.add([(literals[reference], 1), (selector(element), -1)], 0, 0)
        literals |= {reference: selector(element), ~reference: -selector(element)}
    for index, variable in enumerate(proto.variables):
        low, high = min(variable.domain), max(variable.domain)
        if index in literals:
            rows.add([(literals[index], 1)], low, high)
        elif low == high:
            constants |= {index: low, ~index: 1 - low}
        else:
            raise GaveUp
    for constraint in proto.constraints:
        checkpoint()
        if all(constants.get(each, True) for each in constraint.enforcement_literal):
            references, weights, low, high = _as_sum(constraint)
            terms = list(zip(references, weights, strict=False))
            constant = sum(weight * constants.get(each, 0) for each, weight in terms)
            weighted = [(literals[each], weight) for each, weight in terms if each in literals]
            when = [literals[each] for each in constraint.enforcement_literal if each in literals]
            rows.add(weighted, low - constant, high - constant, when)
    return rows


def _as_sum(constraint: Any) -> tuple[Iterable[int], Iterable[int], int, int]:
    """Its literals, their weights, and the least and the most that the true ones may weigh."""
    if constraint.has_linear() and len(constraint.linear.domain) == 2:
        low, high = constraint.linear.domain
        return constraint.linear.vars, constraint.linear.coeffs, low, high
    if constraint.has_bool_or():
        return constraint.bool_or.literals, repeat(1), 1, len(constraint.bool_or.literals)
    if constraint.has_bool_and():
        return [~each for each in constraint.bool_and.literals], repeat(1), 0, 0
    if constraint.has_at_most_one():
        return constraint.at_most_one.literals, repeat(1), 0, 1
    if constraint.has_exactly_one():
        return constraint.exactly_one.literals, repeat(1), 1, 1
    raise GaveUp
