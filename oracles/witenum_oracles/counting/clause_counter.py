"""A counter for any problem that can be stated as clauses."""

import math
from collections.abc import Callable
from itertools import count

from witenum_oracles.counting.components import Components
from witenum_oracles.counting.counter import Rank
from witenum_oracles.counting.polynomials import Polynomials, Totals
from witenum_oracles.counting.preparation import Cnf, Prepared, prepare
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import Subset
from witenum_oracles.work import OutOfSteps, StepLimit, Work

# The index takes about this many bits, and one product of longer polynomials would take seconds.
_MOST_INDEX_BITS = 10**9
_MOST_POLYNOMIAL_BITS = 2**23
# For longer ones than this, it pays to count all models first, which bounds the coefficients.
_LONG_POLYNOMIAL_BITS = 2**18
# The more candidates there are, the likelier it is that listing never ends. Each doubling beyond so
# many earns this much of a head start, which is lost if listing is quick after all.
_FEW_CANDIDATES = 2**20
_WORK_PER_DOUBLING = 400
# If the formula's shape leaves no more components than this, the count is quick, and goes first.
_FEW_COMPONENTS = 100_000
_WORK_PER_COMPONENT = 50


class ClauseCounter:
    """`encode` calls its checkpoint for about each clause, and may return None for too many.

    Without `empty`, the empty set is no witness even if it is a model.
    """

    _formula: Prepared
    _components: Components

    def __init__(
        self,
        encode: Callable[[Checkpoint], Cnf | None],
        elements: int,
        sizes: range,
        holding: Subset,
        excluded: Subset,
        checkpoint: Checkpoint,
        *,
        empty: bool = True,
    ) -> None:
        self._encode = encode
        self._elements = elements
        self._sizes = range(max(sizes.start, not empty), sizes.stop)
        self._holding = holding
        self._excluded = excluded
        self._checkpoint = checkpoint
        self._counts: dict[int, int] = {}
        held = holding.bit_count()
        free = elements - held - excluded.bit_count()
        commonest = min(max(free // 2, sizes.start - held), sizes.stop - 1 - held)
        # Choosing more than 30 would only take longer to compute.
        candidates = math.comb(free, max(min(commonest, free - commonest, 30), 0))
        self.head_start = _WORK_PER_DOUBLING * (candidates // _FEW_CANDIDATES).bit_length()

    def by_size(self) -> Work[dict[int, int] | None]:
        if self._elements**2 > _MOST_INDEX_BITS or not (cnf := (yield from self._encoded())):
            return None
        long_clauses = sum(len(clause) > 2 for clause in cnf.clauses)
        if cnf.variables * (cnf.variables + long_clauses) > _MOST_INDEX_BITS:
            return None
        formula = yield from prepare(cnf, self._holding, self._excluded)
        if not formula or (forced := len(formula.forced)) >= self._sizes.stop:
            return {}
        free = formula.elements.bit_count()
        polynomials = Polynomials(free, min(self._sizes.stop - 1 - forced, free))
        if self.head_start and formula.most_components <= _FEW_COMPONENTS:
            self.head_start += _WORK_PER_COMPONENT * formula.most_components
        if polynomials.bits > _LONG_POLYNOMIAL_BITS:
            # What has more models than the whole formula is only ever multiplied by 0.
            [models] = yield from Components(formula, Totals(free)).by_size()
            polynomials = Polynomials(free, polynomials.degree, models)
        if polynomials.bits > _MOST_POLYNOMIAL_BITS:
            return None
        self._formula, self._components = formula, Components(formula, polynomials)
        counts = enumerate((yield from self._components.by_size()), forced)
        self._counts = {size: each for size, each in counts if each and size in self._sizes}
        return self._counts

    def by_element(self) -> Work[list[int]]:
        counts = [0] * self._elements
        if self._counts:
            formula = self._formula
            free = yield from self._components.by_element(min(self._counts) - len(formula.forced))
            known = dict.fromkeys(formula.forced, sum(self._counts.values()))
            known |= zip(formula.originals, free, strict=True)
            counts = [known.get(element, 0) for element in range(self._elements)]
        return counts

    def witnesses(self, ranks: list[Rank]) -> Work[list[tuple[int, ...]]]:
        if not ranks:
            return []
        forced, originals = self._formula.forced, self._formula.originals
        pieces = yield from self._components.witnesses([(s - len(forced), r) for s, r in ranks])
        return [tuple(sorted(forced + [originals[each] for each in piece])) for piece in pieces]

    def _encoded(self) -> Work[Cnf | None]:
        """An encoding can't pause, so it starts over with more steps until they are enough."""
        for attempt in count():
            limit = StepLimit(2_000 * 4**attempt, self._checkpoint)
            try:
                cnf = self._encode(limit)
            except OutOfSteps:
                yield 4 * limit.steps
            else:
                break
        return cnf
