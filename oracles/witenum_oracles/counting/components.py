"""Counting the models of clauses by their number of true elements.

Branch on a variable, propagate units, and split what is left into components that share no
variable. A component's count is a polynomial in the size, and is cached. Components multiply, and
branches add. This is the scheme of Cachet and sharpSAT, with polynomials in place of numbers.

Counts by element and the witnesses of given ranks come from a second pass, from the top down. It
branches again and looks the components up, so the cache may forget any of them.
"""

from collections.abc import Generator, Iterator
from heapq import heappop, heappush
from itertools import islice
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from witenum_oracles.counting.clause_index import Component
from witenum_oracles.counting.counter import Rank, combination
from witenum_oracles.counting.polynomials import Numbers, Polynomial, Polynomials
from witenum_oracles.counting.preparation import Prepared
from witenum_oracles.subsets import EMPTY, Subset, highest, members, single
from witenum_oracles.work import Work

# Past this the cache drops its older half. More saves recounting, and costs memory.
CACHE_BYTES = 2**29
_BYTES_PER_ENTRY = 250
# Components that wait in the second pass. With more than this, it goes depth first.
_MOST_WAITING = 100_000

# A witness that is being put together: its elements so far, and the size and rank of a piece.
_Request: TypeAlias = tuple[list[int], int, int]
Load = TypeVar("Load", int, list[_Request])


class _Branch(NamedTuple):
    # The elements that it makes true, and those that are left in no clause.
    chosen: Subset
    loose: Subset
    components: list[Component]


class Components:
    """Sizes and elements are those of the prepared formula, without its forced elements."""

    def __init__(self, formula: Prepared, polynomials: Polynomials) -> None:
        self._formula = formula
        self._index = formula.index
        self._polynomials = polynomials
        self._cache: dict[Component, Polynomial] = {}
        self._cache_bytes = 0

    def by_size(self) -> Work[list[int]]:
        return self._polynomials.coefficients((yield from self._count(self._index.whole)))

    def by_element(self, smallest: int) -> Work[list[int]]:
        """Of the models of at least this size.

        A component's load counts the ways to set the elements outside it and arrive at it.
        """
        algebra, counts = self._polynomials, [0] * len(self._formula.originals)
        waiting = _Waiting(self._index.whole, 1)
        for component, outside in waiting:
            for branch in self._branches(component):
                if not (factors := (yield from self._factors(branch))):
                    continue
                tails = algebra.tails(factors)
                chosen, loose = branch.chosen.bit_count(), branch.loose.bit_count()
                for elements, forced in ((branch.chosen, 0), (branch.loose, 1)):
                    if elements:
                        own = algebra.subsets(chosen + forced, loose - forced)
                        models = algebra.product(algebra.product(outside, own), tails[1])
                        total = algebra.total(models, smallest)
                        for element in members(elements):
                            counts[element] += total
                before = outside
                for place, inner in enumerate(branch.components):
                    before = algebra.product(before, factors[place])
                    around = algebra.product(before, tails[place + 2])
                    if around and inner.variables & self._formula.elements:
                        waiting.add(inner, around)
                    yield self._take_work()
        return counts

    def witnesses(self, ranks: list[Rank]) -> Work[list[list[int]]]:
        """Models are ranked by branch, then by the size and rank of each factor's piece.

        With `Numbers` every size is 0, and the empty set comes first if it is a model.
        """
        witnesses: list[list[int]] = [[] for _ in ranks]
        first = [(each, *rank) for each, rank in zip(witnesses, ranks, strict=True)]
        waiting = _Waiting(self._index.whole, first)
        for component, requests in waiting:
            for branch in self._branches(component):
                if requests and (factors := (yield from self._factors(branch))):
                    requests = yield from self._serve(requests, branch, factors, waiting)
        return witnesses

    def _serve(
        self,
        requests: list[_Request],
        branch: _Branch,
        factors: list[Polynomial],
        waiting: "_Waiting[list[_Request]]",
    ) -> Work[list[_Request]]:
        """Cut up the requests that fall into this branch; return the rest, ranked for the next."""
        unpacked = self._polynomials.coefficients
        own = list(map(unpacked, factors))
        tails = list(map(unpacked, self._polynomials.tails(factors)))
        chosen, loose, others = members(branch.chosen), members(branch.loose), []
        is_sized = not isinstance(self._polynomials, Numbers)
        for witness, size, rank in requests:
            if rank >= (here := tails[0][size] if size < len(tails[0]) else 0):
                others.append((witness, size, rank - here))
                continue
            for place, (counts, rest) in enumerate(zip(own, tails[1:], strict=True)):
                piece = max(size - len(rest) + 1, 0)
                while rank >= (ways := counts[piece] * rest[size - piece]):
                    piece, rank = piece + 1, rank - ways
                size -= piece
                piece_rank, rank = divmod(rank, rest[size])
                if not place and is_sized:
                    witness += chosen + combination(loose, piece - len(chosen), piece_rank)
                elif not place:
                    witness += chosen + [loose[each] for each in members(piece_rank)]
                elif piece or not is_sized:
                    waiting.add(branch.components[place - 1], [(witness, piece, piece_rank)])
            yield self._take_work() + 2 * len(own)
        return others

    def _factors(self, branch: _Branch) -> Work[list[Polynomial]]:
        """The branch's own polynomial and then its components', or nothing if one of them is 0."""
        factors = [self._own(branch)]
        for component in branch.components:
            if factors[-1]:
                factors.append((yield from self._count(component)))
        return factors if factors[-1] else []

    def _count(self, top: Component) -> Work[Polynomial]:
        """With a stack of its own, since the branching may be thousands of levels deep."""
        if (count := self._cache.get(top)) is not None:
            return count
        stack = [(top, self._add_branches(top))]
        while stack:
            component, adding = stack[-1]
            try:
                needed = next(adding) if count is None else adding.send(count)
            except StopIteration as added:
                count = added.value
                self._remember(stack.pop()[0], added.value)
            else:
                count = None
                stack.append((needed, self._add_branches(needed)))
            yield self._take_work()
        return self._cache[component]

    def _add_branches(self, component: Component) -> Generator[Component, Polynomial, Polynomial]:
        """Yields each component that the cache lacks, and is sent its count."""
        total = 0
        for branch in self._branches(component):
            count = self._own(branch)
            for inner in branch.components:
                if not count:
                    break
                known = self._cache.get(inner)
                count = self._polynomials.product(count, (yield inner) if known is None else known)
            total += count
            # Hidden helpers tell no models apart, so one way to set them is enough.
            if total and not component.variables & self._formula.visible:
                break
        return total

    def _branches(self, component: Component) -> Iterator[_Branch]:
        elements = self._formula.elements
        if self._formula.is_tangled and (visible := component.variables & self._formula.visible):
            variable = single(self._index.busiest(component, visible))
        else:
            variable = single(highest(component.variables)) if component.variables else EMPTY
        for true, false in [(EMPTY, variable), (variable, EMPTY)][: 1 + bool(variable)]:
            if propagated := self._index.propagate(component, true, false):
                chosen = propagated[0] & elements
                if chosen.bit_count() <= self._polynomials.degree:
                    loose, components = self._index.split(propagated[1])
                    yield _Branch(chosen, loose & elements, components)

    def _own(self, branch: _Branch) -> Polynomial:
        return self._polynomials.subsets(branch.chosen.bit_count(), branch.loose.bit_count())

    def _remember(self, component: Component, count: Polynomial) -> None:
        if self._cache_bytes > CACHE_BYTES:
            self._cache = dict(islice(self._cache.items(), len(self._cache) // 2, None))
            self._cache_bytes = sum(_bytes(*entry) for entry in self._cache.items())
        self._cache[component] = count
        self._cache_bytes += _bytes(component, count)

    def _take_work(self) -> int:
        return 5 + self._index.take_work() + self._polynomials.take_work()


def _bytes(component: Component, count: Polynomial) -> int:
    bits = component.variables.bit_length() + component.clauses.bit_length() + count.bit_length()
    return _BYTES_PER_ENTRY + bits // 7


class _Waiting(Generic[Load]):
    """Components with their loads, the largest first, so that all loads of one are added up."""

    def __init__(self, top: Component, load: Load) -> None:
        self._loads: dict[Component, Load] = {}
        self._queue: list[tuple[int, Component]] = []
        self._overflow: list[tuple[Component, Load]] = [(top, load)]

    def add(self, component: Component, load: Load) -> None:
        if component in self._loads:
            self._loads[component] += load
        elif len(self._loads) < _MOST_WAITING:
            self._loads[component] = load
            heappush(self._queue, (-component.variables.bit_count(), component))
        else:
            self._overflow.append((component, load))

    def __iter__(self) -> Iterator[tuple[Component, Load]]:
        while self._overflow or self._queue:
            if self._overflow:
                yield self._overflow.pop()
            else:
                _, component = heappop(self._queue)
                yield component, self._loads.pop(component)
