"""Counting the sets that meet a few linear rows with small numbers, by a table of partial sums.

The elements are decided one after another. A state is the rows' sums so far, packed into one
integer, and all ways to arrive at one state have the same ways to go on.
"""

import math
from collections import defaultdict
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from witenum_oracles.counting.counter import ANY_SIZE, Rank, has_all_sizes, usual_head_start
from witenum_oracles.counting.polynomials import Numbers, Polynomial, Polynomials
from witenum_oracles.methods import Request
from witenum_oracles.priced.rows import LinearRows, ReadRows, span
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import below
from witenum_oracles.work import Work

# It isn't begun if it may need more memory. A state takes so much besides its count.
_MOST_BYTES, _BYTES_PER_STATE = 2**29, 100
# With no more states than this the table is quick, and goes first.
_FEW_STATES = 300_000
_STATES_PER_PAUSE = 10_000
# The state after a choice that breaks a row, and its place. Each list of counts ends with its 0.
_BROKEN = -1


class _Term(NamedTuple):
    """An element in one row. If its coefficient is negative, leaving it out adds to the sum."""

    coefficient: int
    # The place of the row's sum in a state.
    shift: int
    mask: int
    # After this element: the sums with which the row can still hold, and those with which it must.
    possible: range
    safe: range

    def applied(self, states: list[int], chosen: bool) -> list[int]:
        """All safe sums become one."""
        coefficient, shift, mask, possible, safe = self
        added, changes = max(coefficient if chosen else -coefficient, 0), {}
        for old in {state >> shift & mask for state in states}:
            if old + added in possible:
                changes[old] = (safe[0] - old if old + added in safe else added) << shift
        return [
            state + changes[old]
            if state != _BROKEN and (old := state >> shift & mask) in changes
            else _BROKEN
            for state in states
        ]


# For each state before an element: the place of the next state without that element, and with it.
_Moves: TypeAlias = tuple[list[int], list[int]]


class SumTable:
    at_least = 0

    def __init__(self, read_rows: ReadRows, request: Request, checkpoint: Checkpoint) -> None:
        self._read_rows = read_rows
        self._request = request
        self._checkpoint = checkpoint
        self.head_start = usual_head_start(request)
        self._terms: defaultdict[int, list[_Term]] = defaultdict(list)
        self._moves: dict[int, _Moves] = {}
        # For each element and each state before it, the ways to go on. The last is for the end.
        self._ways: list[list[Polynomial]] = []

    def by_size(self) -> Work[dict[int, int] | None]:
        request = self._request
        rows = self._read_rows(request.sizes[-1], self._checkpoint)
        yield rows.terms
        if any(low > high for low, high in rows.limits.values()):
            return {}
        is_sized = request.by_size or not has_all_sizes(request)
        if is_sized and rows.elements * request.sizes[-1] > _MOST_BYTES:
            return None
        self._algebra = algebra = (
            Polynomials(rows.elements, request.sizes[-1]) if is_sized else Numbers(rows.elements)
        )
        # Short rows first, so that few are open at a time.
        named = [element for terms in sorted(rows.limits, key=len) for element, _ in terms]
        order = list(dict.fromkeys([*named, *range(rows.elements)]))
        states, most_states = [0], self._lay_out(rows, order)
        if most_states * (_BYTES_PER_STATE + algebra.bits // 8) > _MOST_BYTES:
            return None
        self.head_start += min(2 * most_states, _FEW_STATES)
        for element in order:
            states = yield from self._decide(element, states)
        self._ways = [[1] * len(states) + [0]]
        for without, within in reversed(self._moves.values()):
            later, grown = self._ways[0], algebra.grown
            ways = [
                later[low] + grown(later[high]) for low, high in zip(without, within, strict=True)
            ]
            self._ways.insert(0, [*ways, 0])
            yield 1 + len(ways) * (1_000 + algebra.bits) // 4_000
        counts = algebra.coefficients(self._ways[0][0])
        if not is_sized:
            return {ANY_SIZE: counts[0]} if counts[0] else {}
        return {size: each for size, each in enumerate(counts) if each and size in request.sizes}

    def by_element(self) -> Work[list[int]]:
        algebra, counts = self._algebra, [0] * self._request.elements
        arriving = [1]
        for (element, moves), later in zip(self._moves.items(), self._ways[1:], strict=True):
            following, holding = [0] * len(later), 0
            for ways, low, high in zip(arriving, *moves, strict=False):
                following[low] += ways
                following[high] += (grown := algebra.grown(ways))
                holding += algebra.product(grown, later[high])
                yield 1 + algebra.take_work()
            counts[element] = algebra.total(holding, self._request.sizes.start)
            arriving = following
        return counts

    def witnesses(self, ranks: list[Rank]) -> Work[list[tuple[int, ...]]]:
        """Those without an element come before those with it."""
        witnesses = []
        for size, rank in ranks:
            chosen: list[int] = []
            place = 0
            for (element, moves), later in zip(self._moves.items(), self._ways[1:], strict=True):
                lacking = self._algebra.coefficient(later[moves[0][place]], size - len(chosen))
                place = moves[rank >= lacking][place]
                if rank >= lacking:
                    rank -= lacking
                    chosen.append(element)
            witnesses.append(tuple(sorted(chosen)))
            yield len(self._moves)
        return witnesses

    def _lay_out(self, rows: LinearRows, order: list[int]) -> int:
        """Give each element its terms. Returns a bound on the number of states."""
        places = {element: place for place, element in enumerate(order)}
        # For each place, the logarithm of the factor by which the states may grow there.
        growth, shift = [0.0] * len(order), 0
        for terms, (low, high) in rows.limits.items():
            self._checkpoint()
            least, most = span(terms)
            low, high, whole = low - least, high - least, most - least
            rest, sums = whole, 1
            for element, coefficient in sorted(terms, key=lambda term: places[term[0]]):
                rest -= abs(coefficient)
                possible = range(max(low - rest, 0), min(high, whole - rest) + 1)
                safe = range(low, high - rest + 1)
                mask = below(whole.bit_length())
                self._terms[element].append(_Term(coefficient, shift, mask, possible, safe))
                unsafe = possible.stop - possible.start - max(safe.stop - safe.start - 1, 0)
                before, sums = sums, max(min(2 * sums, unsafe), 1)
                growth[places[element]] += math.log2(sums / before)
            shift += whole.bit_length()
        levels = enumerate(accumulate(growth), 1)
        return sum(int(2 ** min(level, decided, 60)) + 1 for decided, level in levels)

    def _decide(self, element: int, states: list[int]) -> Work[list[int]]:
        """Note where each state goes. Returns the states after the element."""
        places = {_BROKEN: _BROKEN}
        moves: _Moves = [], []
        forbidden = self._request.holding >> element & 1, self._request.excluded >> element & 1
        for start in range(0, len(states), _STATES_PER_PAUSE):
            for chosen in (False, True):
                moved = states[start : start + _STATES_PER_PAUSE]
                for term in self._terms[element]:
                    moved = term.applied(moved, chosen)
                    yield 1 + len(moved) // 5
                moved = [_BROKEN] * len(moved) if forbidden[chosen] else moved
                moves[chosen].extend([places.setdefault(each, len(places) - 1) for each in moved])
        self._moves[element] = moves
        return list(places)[1:]
