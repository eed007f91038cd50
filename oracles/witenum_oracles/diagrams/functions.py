"""Boolean functions as binary decision diagrams. This is the one module that imports OxiDD.

An operation of OxiDD can't be interrupted and doesn't tell its work. It only fails once it is out
of nodes. So each operation here is put in a form whose every step makes a node, or is linear in its
input. The capacity then bounds time as well as memory, and nodes measure the work.
"""

import math
import mmap
import os
import threading
from bisect import bisect_right, insort
from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import itemgetter
from typing import TypeAlias

from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import BooleanOperator

from witenum_oracles.work import Work

Function: TypeAlias = BCDDFunction

# OxiDD recurses on the caller's stack, by up to 200 bytes a level, and crashes if that overflows.
MOST_LEVELS = 4000
# Near its capacity OxiDD collects garbage in the background, so what fits would depend on timing.
_USABLE_SHARE = 0.85
# Its cache of results overwrites on a collision. With less room than this, an operation can redo
# lost steps exponentially often, and make no new node meanwhile.
_CACHED_PER_NODE = 2
# With its share of the tables, and some to spare.
_BYTES_PER_NODE = 100
_NODES_PER_WORK = 3
_WORK_PER_OPERATION = 3
# A manager starts a thread that stays idle here. By default its stack reserves a gigabyte, which a
# limit on the address space refuses.
_STACK_VARIABLE, _STACK_BYTES = "OXIDD_STACK_SIZE", 2**22
_environment_lock = threading.Lock()

# The least and the greatest bound on a sum that give one function, and that function.
_Span: TypeAlias = tuple[float, float, Function]


class Functions:
    """Those of one variable for each level. An operation raises MemoryError if it doesn't fit."""

    def __init__(self, levels: int, capacity: int) -> None:
        self._manager = _new_manager(capacity)
        self._manager.add_vars(levels + 1)
        self._most_nodes = int(capacity * _USABLE_SHARE)
        self._nodes = 0
        self.true, self.false = self._manager.true(), self._manager.false()
        # A spare variable below all others.
        self._switch = self._manager.var(levels)

    def variable(self, level: int) -> Function:
        return self._manager.var(level)

    def both(self, first: Function, second: Function) -> Work[Function]:
        if self._is_literal(first) or self._is_literal(second):
            result = first & second
        else:
            # `&` may visit billions of pairs of nodes, all for nothing. This makes a node for each.
            result = self._switch.ite(first, second).forall(self._switch)
        yield self._work()
        return result

    def either(self, first: Function, second: Function) -> Work[Function]:
        return ~(yield from self.both(~first, ~second))

    def all_of(self, functions: Iterable[Function]) -> Work[Function]:
        result = self.true
        # From the bottom up, so that what is built already is shared and not copied.
        for function in sorted(functions, key=top_level, reverse=True):
            result = yield from self.both(function, result)
        return result

    def exists(self, level: int, function: Function) -> Work[Function]:
        """Is the function true for some value of this variable?"""
        variable = self.variable(level)
        high = function.apply_exists(BooleanOperator.AND, variable, variable)
        low = function.apply_exists(BooleanOperator.AND, ~variable, variable)
        yield function.node_count() // _NODES_PER_WORK
        return (yield from self.either(high, low))

    def at_most(self, terms: Iterable[tuple[Function, int]], bound: int) -> Work[Function]:
        """Do the true ones weigh at most `bound`? The weights are positive.

        Many bounds on the terms from some place on give the same function, and they form a span.
        Each span is built once (Abío and others, 2012), so large weights cost no more than small.
        """
        terms = sorted(terms, key=lambda term: top_level(term[0]))
        totals = [*accumulate((weight for _, weight in reversed(terms)), initial=0)][::-1]
        spans = [[(-math.inf, -1, self.false), (total, math.inf, self.true)] for total in totals]
        pending = [(0, bound)]
        while not (whole := _span_around(spans[0], bound)):
            place, room = pending[-1]
            condition, weight = terms[place]
            if not (low := _span_around(spans[place + 1], room)):
                pending.append((place + 1, room))
            elif not (high := _span_around(spans[place + 1], room - weight)):
                pending.append((place + 1, room - weight))
            else:
                function = yield from self._choice(condition, high[2], low[2])
                span = max(low[0], high[0] + weight), min(low[1], high[1] + weight), function
                insort(spans[place], span, key=itemgetter(0))
                pending.pop()
        return whole[2]

    def _choice(self, condition: Function, high: Function, low: Function) -> Work[Function]:
        """`high` where the condition holds, and `low` elsewhere. `high` implies `low`."""
        if not self._is_literal(condition):
            return (yield from self.either(high, (yield from self.both(~condition, low))))
        result = condition.ite(high, low)
        yield self._work()
        return result

    def _is_literal(self, function: Function) -> bool:
        """Or a constant."""
        return all(child.node_level() is None for child in function.cofactors() or ())

    def _work(self) -> int:
        """Of the last operation."""
        before, self._nodes = self._nodes, self._manager.approx_num_inner_nodes()
        if self._nodes > self._most_nodes or self._manager.gc_count():
            raise MemoryError
        return _WORK_PER_OPERATION + (self._nodes - before) // _NODES_PER_WORK


def top_level(function: Function) -> int:
    """A constant lies below every variable."""
    level = function.node_level()
    return MOST_LEVELS if level is None else level


def _span_around(spans: Sequence[_Span], bound: int) -> _Span | None:
    span = spans[bisect_right(spans, bound, key=itemgetter(0)) - 1]
    return span if bound <= span[1] else None


def _new_manager(capacity: int) -> BCDDManager:
    try:  # OxiDD ends the process if the system refuses it memory, so ask first.
        mmap.mmap(-1, capacity * _BYTES_PER_NODE + 2 * _STACK_BYTES).close()
    except OSError:
        raise MemoryError from None
    with _environment_lock:
        is_ours = _STACK_VARIABLE not in os.environ
        os.environ.setdefault(_STACK_VARIABLE, str(_STACK_BYTES))
        try:
            return BCDDManager(capacity, _CACHED_PER_NODE * capacity, threads=1)
        finally:
            if is_ours:
                del os.environ[_STACK_VARIABLE]
