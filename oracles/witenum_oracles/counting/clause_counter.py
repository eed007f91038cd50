"""A counter for any problem that can be stated as clauses."""

from collections.abc import Callable
from contextlib import closing, suppress
from typing import TypeAlias, cast

from witenum_oracles.counting.components import Components
from witenum_oracles.counting.counter import ANY_SIZE, Rank, has_all_sizes, usual_head_start
from witenum_oracles.counting.polynomials import Numbers, Polynomials
from witenum_oracles.counting.preparation import Cnf, Prepared, prepare, with_equals_merged
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Checkpoint
from witenum_oracles.subsets import members
from witenum_oracles.work import OutOfSteps, StepLimit, Work

# The index takes about this many bits, and one product of longer polynomials would take seconds.
_MOST_INDEX_BITS = 10**9
_MOST_POLYNOMIAL_BITS = 2**23
# For longer ones than this, it pays to count all models first, which bounds the coefficients.
_LONG_POLYNOMIAL_BITS = 2**18
# If the formula's shape leaves no more components than this, the count is quick, and goes first.
_FEW_COMPONENTS = 100_000
_WORK_PER_COMPONENT = 50
# But without sizes Ganak may be far quicker. It waits only about as long as it would take to start.
_START_WITHOUT_SIZES, _START_PER_VARIABLE = 30_000, 400
# Seeking equal variables costs about this much, so the count goes without until it has spent that.
_WORK_PER_VARIABLE_TO_MERGE = 300

# It calls its checkpoint for about each clause, and may return None for too many.
Encode: TypeAlias = Callable[[Checkpoint], Cnf | None]


class ClauseCounter:
    """Without `empty`, the empty set is no witness even if it is a model."""

    _formula: Prepared
    _components: Components

    def __init__(
        self, encode: Encode, request: Request, checkpoint: Checkpoint, *, empty: bool = True
    ) -> None:
        self._encode = encode
        self._request = request
        self._sizes = range(max(request.sizes.start, not empty), request.sizes.stop)
        self._checkpoint = checkpoint
        self._counts: dict[int, int] = {}
        # If sizes aren't told apart: how many of the first models are no witnesses.
        self._surplus: int | None = None
        self.head_start = usual_head_start(request)
        self.at_least = 0

    def by_size(self) -> Work[dict[int, int] | None]:
        request = self._request
        if request.elements**2 > _MOST_INDEX_BITS:
            return None
        if not (cnf := (yield from encoded(self._encode, self._checkpoint))):
            return None
        if has_all_sizes(request, 1):
            yield self._seek_a_model(cnf)
        long_clauses = sum(len(clause) > 2 for clause in cnf.clauses)
        if cnf.variables * (cnf.variables + long_clauses) > _MOST_INDEX_BITS:
            return None
        self._surplus = None if request.by_size else cnf.surplus(request, self._sizes)
        if not (formula := (yield from prepare(cnf, request.holding, request.excluded))):
            return {}
        counting, spent = self._counted(formula), 0
        try:
            while spent < _WORK_PER_VARIABLE_TO_MERGE * cnf.variables:
                spent += (work := next(counting))
                yield work
        except StopIteration as ended:
            return cast("dict[int, int] | None", ended.value)
        if merged := (yield from with_equals_merged(cnf, formula)):
            if not (simpler := (yield from prepare(merged, request.holding, request.excluded))):
                return {}
            if 2 * simpler.most_components < formula.most_components:
                counting = self._counted(simpler)
        return (yield from counting)

    def by_element(self) -> Work[list[int]]:
        counts = [0] * self._request.elements
        if self._counts:
            formula = self._formula
            free = yield from self._components.by_element(min(self._counts) - len(formula.forced))
            known = dict.fromkeys(formula.forced, sum(self._counts.values()))
            known |= zip(formula.originals, free, strict=True)
            counts = [known.get(element, 0) for element in range(len(counts))]
        return counts

    def witnesses(self, ranks: list[Rank]) -> Work[list[tuple[int, ...]]]:
        if not ranks:
            return []
        forced, originals = self._formula.forced, self._formula.originals
        if self._surplus is None:
            ranks = [(size - len(forced), rank) for size, rank in ranks]
        else:
            ranks = [(0, rank + self._surplus) for _, rank in ranks]
        pieces = yield from self._components.witnesses(ranks)
        return [tuple(sorted(forced + [originals[each] for each in piece])) for piece in pieces]

    def _counted(self, formula: Prepared) -> Work[dict[int, int] | None]:
        self._formula = formula
        free, forced = formula.elements.bit_count(), len(formula.forced)
        if forced >= self._sizes.stop:
            return {}
        if self.head_start and formula.most_components <= _FEW_COMPONENTS:
            start = _WORK_PER_COMPONENT * formula.most_components
            longest = _START_WITHOUT_SIZES + _START_PER_VARIABLE * len(formula.originals)
            self.head_start += start if self._surplus is None else min(start, longest)
        if self._surplus is not None:
            self._components = Components(formula, Numbers(free))
            [models] = yield from self._components.by_size()
            self._counts = {ANY_SIZE: models - self._surplus} if models > self._surplus else {}
            return self._counts
        polynomials = Polynomials(free, min(self._sizes.stop - 1 - forced, free))
        if polynomials.bits > _LONG_POLYNOMIAL_BITS:
            # What has more models than the whole formula is only ever multiplied by 0.
            [models] = yield from Components(formula, Numbers(free)).by_size()
            polynomials = Polynomials(free, polynomials.degree, models)
        if polynomials.bits > _MOST_POLYNOMIAL_BITS:
            return None
        self._components = Components(formula, polynomials)
        counts = enumerate((yield from self._components.by_size()), forced)
        self._counts = {size: each for size, each in counts if each and size in self._sizes}
        return self._counts

    def _seek_a_model(self, cnf: Cnf) -> int:
        """Briefly, so that a count that is stopped can say that there is one. Returns the work."""
        from witenum_oracles.constraints.sat.solver import SatSolver

        given = [each + 1 for each in members(self._request.holding)]
        given += [-each - 1 for each in members(self._request.excluded)]
        with closing(SatSolver("cadical", cnf.variables, self._checkpoint)) as solver:
            solver.add_clauses(cnf.clauses)
            if self._sizes.start:
                solver.add_clause(range(1, cnf.elements + 1))
            self.at_least = int(bool(solver.quick_verdict(given)))
            return solver.new_work()


def encoded(encode: Encode, checkpoint: Checkpoint) -> Work[Cnf | None]:
    """An encoding can't pause, so it starts over with more steps until they are enough."""
    steps = 2_000
    while True:
        with suppress(OutOfSteps):
            return encode(StepLimit(steps, checkpoint))
        yield 4 * (steps + 1)
        steps *= 4
