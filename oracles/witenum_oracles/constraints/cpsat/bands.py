"""The best witnesses first, by having CP-SAT list one band of costs after another.

Listing a band costs far less than a search for the optimum with a cut for each of its witnesses.
So only the first two are found that way, which gives a width, and the next one after an empty band.
"""

from collections.abc import Generator
from contextlib import closing
from heapq import heappop, heappush

from witenum_oracles.constraints.cpsat.costs import LinearCost
from witenum_oracles.constraints.cpsat.descent import descent, least_cost, restrict
from witenum_oracles.constraints.cpsat.search import CpSatSearch
from witenum_oracles.constraints.model import selectors
from witenum_oracles.constraints.model_solver import Pause, Piece, Pieces, blocking
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Cost, Row, Step, Steps
from witenum_oracles.subsets import EMPTY, below, subset_of

# A band is halved once the list has this many witnesses, plus this many times those before it.
# More wastes work on a band that is too wide, and fewer starts over more often.
_FIRST_WITNESSES = 8
_GROWTH = 5


class Bands:
    """Without weights, a witness has many costs, and the least must be sought for each."""

    def __init__(self, search: CpSatSearch, cost: LinearCost, request: Request) -> None:
        self._search = search
        self._cost = cost
        self._request = request
        self._everything = below(search.elements)
        # Every witness below this level has been handed over.
        self._floor = cost.level_below(request.floor)
        self._count = 0
        # Those that were handed over, and that a later band could hold.
        self._known: set[Row] = set()
        # A heap of the negated costs of the cheapest, as many as are wanted.
        self._cheapest: list[Cost] = []

    def steps(self) -> Steps:
        request, search = self._request, self._search
        if not request.holding and search.solve(EMPTY, self._everything) is not None:
            yield self._step([()])
        search.add_clause(selectors(self._everything))
        if self._floor not in self._cost.levels or not (yield from self._skip_to_a_witness()):
            return
        first, width, count = self._floor, 0, 0
        if request.ceiling:
            ceiling = request.ceiling(self._cost.least_at(first))
            width = max(self._cost.level_below(ceiling) - first, 0)
        while self._floor in self._cost.levels:
            if not count:
                if not (yield from self._skip_to_a_witness()):
                    return
                width = max(width, self._floor - first)
            before = self._count
            width = yield from self._list_band(width)
            count = self._count - before
            width += width + 1 if count < before else 0

    def _skip_to_a_witness(self) -> Generator[Step, None, bool]:
        """Raise the floor to the cheapest witness that isn't known. False if there is none."""
        search = self._within(self._cost.levels[-1])
        for row in self._known:
            search.add_clause(blocking(row, search.among))
        request, best = self._request, None
        better = descent(search, self._cost, request.holding, request.excluded, self._floor)
        with closing(better):
            for values in better:
                best = values or best
                # Without weights, each one on the way would take a solve for its cost.
                yield self._step([search.row_in(values)] if values and request.weights else [])
        if best:
            yield self._step([search.row_in(best)])
            yield self._raised_to(self._cost.level_of(best))
        return bool(best)

    def _list_band(self, width: int) -> Generator[Step, None, int]:
        """A band with too many witnesses is narrowed, so this returns the width that it had."""
        request = self._request
        while True:
            ceiling = min(self._floor + width, self._highest_wanted())
            most = _FIRST_WITNESSES + _GROWTH * self._count
            piece = Piece(request.holding, request.excluded, self._everything, self._known.copy())
            with closing(Pieces(piece).listed_by(self._within(ceiling))) as listed:
                for number, found in enumerate(listed):
                    yield self._step([], found) if isinstance(found, Pause) else self._step(found)
                    # Ties are proven as they come, however many there are.
                    if self._count > most and ceiling > self._floor:
                        width = (ceiling - self._floor) // 2
                        break
                    if number >= _FIRST_WITNESSES and self._highest_wanted() < ceiling:
                        break
                else:
                    yield self._raised_to(ceiling + 1)
                    return width

    def _highest_wanted(self) -> int:
        """Once enough witnesses are known, only cheaper ones than the last of those matter."""
        wanted = self._request.limit
        if wanted and len(self._cheapest) >= wanted:
            level = self._cost.level_below(-self._cheapest[0])
            if level > self._floor:
                return level - 1
        return self._cost.levels[-1]

    def _within(self, ceiling: int) -> CpSatSearch:
        search = self._search.copy()
        constraint = search.target.model.proto.constraints.add()
        restrict(constraint.linear, self._cost, self._floor, ceiling)
        return search

    def _raised_to(self, floor: int) -> Step:
        self._floor = floor
        if weights := self._request.weights:
            least = self._cost.least_at(floor)
            self._known = {row for row in self._known if sum(weights[e] for e in row) >= least}
        return self._step([])

    def _step(self, rows: list[Row], work: int = 0) -> Step:
        rows = [row for row in rows if row not in self._known]
        self._known.update(rows)
        self._count += len(rows)
        if (weights := self._request.weights) is None:
            with self._search.schedule.aside():
                costs = [least_cost(self._search, self._cost, subset_of(row)) for row in rows]
        else:
            costs = [sum(weights[element] for element in row) for row in rows]
        for cost in costs:
            heappush(self._cheapest, -cost)
            if len(self._cheapest) > (self._request.limit or 0):
                heappop(self._cheapest)
        bound = self._cost.least_at(self._floor)
        return Step(work + self._search.new_work(), rows, bound=bound, costs=costs)
