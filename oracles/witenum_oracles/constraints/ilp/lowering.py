"""From the constraint language to a program whose first columns are the selectors."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, repeat

from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program
from witenum_oracles.constraints.model import Model, linear_form
from witenum_oracles.constraints.model_solver import blocking
from witenum_oracles.protocols import Checkpoint, Row, Unsuitable

# HiGHS works in floating point. In a sum with a heavier weight it may miss a difference of one.
MOST_WEIGHT = 10**7

_BOOLEAN = Column("", 0.0, 1.0, True)


def lowered(base: Program | None, model: Model, sizes: range, checkpoint: Checkpoint) -> Program:
    """With a `base`, the model's constraints are added to that program's."""
    binding = [each.weights for each in model.weighted_sums if sum(each.weights) > each.high]
    if (heaviest := max(chain(*binding), default=0)) > MOST_WEIGHT:
        others = "" if base else ", or use sat or cpsat"  # No other back end takes a program.
        raise Unsuitable(
            f"a sum has a weight of {heaviest:,} times its smallest step, and the back end ilp "
            f"can't tell totals apart above {MOST_WEIGHT:,}; round the weights{others}"
        )
    base = base or Program((_BOOLEAN,) * model.elements, ())
    shift = len(base.columns) - model.elements
    rows = [*base.rows]
    for row in _rows(model):
        checkpoint()
        if shift:
            columns = tuple(each if each < model.elements else each + shift for each in row.columns)
            row = row._replace(columns=columns)
        rows.append(row)
    if sizes[0] or sizes[-1] < model.elements:
        everything = tuple(range(model.elements))
        rows.append(LinearRow("", sizes[0], sizes[-1], everything, (1.0,) * model.elements))
    return replace(base, columns=base.columns + (_BOOLEAN,) * model.helpers, rows=tuple(rows))


def clause_row(clause: Sequence[int]) -> LinearRow:
    columns = tuple([abs(each) - 1 for each in clause])
    if len(set(columns)) < len(columns):
        return _row(zip(clause, repeat(1)), low=1)
    signs = tuple([1 if each > 0 else -1 for each in clause])
    return LinearRow("", 1 - signs.count(-1), math.inf, columns, signs)


def cut_against(witness: Row, elements: int) -> LinearRow:
    return clause_row(blocking(witness, elements))


def _rows(model: Model) -> Iterator[LinearRow]:
    yield from map(clause_row, model.clauses)
    for total in model.sums:
        ones, spare = [1] * len(total.literals), len(total.literals) - total.low
        if total.when is None:
            yield _row(total.terms, total.low, total.high)
        else:
            yield from _at_most(total.literals, ones, total.high, total.when)
            yield from _at_most([-each for each in total.literals], ones, spare, total.when)
    for each in model.weighted_sums:
        yield from _at_most(each.literals, each.weights, each.high, each.when)


def _at_most(
    literals: Sequence[int], weights: Sequence[int], high: int, when: int | None
) -> Iterator[LinearRow]:
    excess = sum(weights) - high
    if excess <= 0:
        return
    terms = list(zip(literals, weights, strict=True))
    if when is not None:
        terms, high = [*terms, (when, excess)], high + excess
    yield _row(terms, high=high)


def _row(
    terms: Iterable[tuple[int, int]], low: float = -math.inf, high: float = math.inf
) -> LinearRow:
    """Bounds on the weight of the true literals."""
    weights, constant = linear_form(terms)
    return LinearRow("", low - constant, high - constant, tuple(weights), tuple(weights.values()))
