"""Costs that are worked out for one witness at a time, by a user's function or by a solver."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from witenum.core.objective import ComputedObjective, Exact
from witenum.engine.best.cost_order import CostOrder, Entry
from witenum.engine.best.keys import plain
from witenum.engine.best.restrictions import RowTest
from witenum.engine.gate import Callee
from witenum.engine.search import Search
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Ability, Backend, Cost, FunctionOracle, Row, Rows, Scope, Step
from witenum_oracles.rules import Rule
from witenum_oracles.subsets import subset_of
from witenum_oracles.work import Work

# Costs are worked out for about this much work at a time, so that other methods get their turns.
_WORK_PER_TURN = 2_000


class ComputedKeys:
    are_all_equal = False

    def __init__(self, objective: ComputedObjective, search: Search) -> None:
        self._objective = objective
        self._sign = -1 if objective.maximize else 1
        self._undecided = search.state.undecided
        build = partial(FunctionOracle, objective.cost_of)
        backend = Backend("cost", Ability.INCLUSION, build, runs_user_code=objective.runs_user_code)
        self._gate = search.local_gate(Callee(backend, Scope(0), "the cost"))
        self.identity = objective.identity and (objective.identity, objective.maximize)

    def key(self, row: Row) -> Cost | None:
        return next((key for key, _ in self._entries([row])), None)

    def rule(self, highest: Cost, subject: str) -> Rule | None:
        return None

    def cost(self, key: Cost) -> Cost:
        return self._sign * key

    def ceiling(self, within: Exact, best: Cost) -> Cost:
        """A float means what it prints as, so 1.1 is within a tenth of 1."""
        if abs(best) == math.inf:
            return best
        exact = Fraction(str(best) if isinstance(best, float) else best)
        highest = exact + within * abs(exact)
        if self._objective.tolerance:
            return float(highest) + self.margin(highest)
        nearest = plain(highest)
        return nearest if nearest > highest else highest

    def enter(self, rows: Rows, order: CostOrder) -> Work[None]:
        listed = rows if isinstance(rows, list) else list(map(tuple, rows.tolist()))
        at_once = 1 + _WORK_PER_TURN // self._objective.work
        for start in range(0, len(listed), at_once):
            some = listed[start : start + at_once]
            order.add(self._entries(order.admitted(some)))
            yield len(some) * self._objective.work

    def enter_ranked(self, step: Step, order: CostOrder, passes: RowTest | None) -> int:
        rows = step.rows if isinstance(step.rows, list) else map(tuple, step.rows.tolist())
        order.add(zip(step.costs, rows, strict=True), passes)
        return len(step.rows)

    def least_of_size(self, smallest: int) -> Cost:
        return -math.inf

    def least_of_undecided(self, row: Row, *, with_supersets: bool) -> Cost:
        return -math.inf

    def request(self, request: Request) -> Request:
        return replace(request, floor=request.floor - self.margin(request.floor))

    def bound(self, bound: Cost) -> Cost:
        return bound

    def margin(self, key: Cost) -> float:
        tolerance = self._objective.tolerance
        return tolerance * max(1, abs(float(key))) if tolerance and math.isfinite(key) else 0

    def _entries(self, rows: list[Row]) -> list[Entry]:
        entries = []
        for row, cost in zip(rows, self._gate.prepare(partial(_costs, rows)), strict=True):
            if cost is None:
                self._undecided[row] = "the solver couldn't tell its cost"
            else:
                entries.append((self._sign * cost, row))
        return entries


def _costs(rows: list[Row], slot: Any) -> list[Cost | None]:
    slot.checkpoint()
    cost_of = slot.oracle(Scope(0)).contains
    return [cost_of(subset_of(row)) for row in rows]
