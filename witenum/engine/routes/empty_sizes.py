"""Going through the sizes upward, less those that the back end's bounds rule out.

A bound can cost more than the sizes that it saves. So the search pays for the bounds' steps, with
the work that it has spent since its last witness.
"""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import replace

from witenum.engine.gate import Callee
from witenum.engine.routes.rival import ANSWER_WORK
from witenum.engine.search import Search
from witenum_oracles.protocols import Batch, BoundSteps, Scope, SizeBound

# With this many sizes left, the bounds get as much work as the search. With fewer they can save
# less, and get less.
_MANY_SIZES = 32
# The least that it takes to set up the search of a size.
_WORK_PER_SIZE = 300


def skipping_empty_sizes(
    search: Search,
    sizes: range,
    scope_of: Callable[[int], Scope | None],
    list_size: Callable[[Scope], Generator[Batch, None, None]],
) -> Generator[Batch, None, None]:
    """The batches of each size. `scope_of` gives None if it knows that no witness is left."""
    size = sizes.start
    with closing(_Bounds(search, sizes)) as bounds:
        while size in sizes:
            scope = scope_of(size)
            following = bounds.first_open(scope) if scope else sizes.stop
            if scope and following == size:
                yield from bounds.beside(scope, list_size(scope))
                following += 1
            elif search.journal:
                search.journal.finish_empty(range(size, following))
            search.state.settle(following - 1)
            size = following


class _Bounds:
    def __init__(self, search: Search, sizes: range) -> None:
        self._search = search
        self._sizes = sizes
        self._start = search.plan.backend.size_bounds if len(sizes) > 1 else None
        self._gate = search.local_gate(Callee(search.plan.backend, Scope(0)))
        self._steps: BoundSteps | None = None
        self._known = SizeBound(set_up=_WORK_PER_SIZE)
        self._credit = 0.0

    def first_open(self, scope: Scope) -> int:
        """The first size, from the scope's on, that isn't ruled out; or the end of the sizes."""
        if self._start and not (self._steps or self._known.no_gaps):
            left = replace(scope, smallest=scope.size, size=self._sizes[-1])
            self._steps = self._start(left, self._gate.checkpoint)
        while self._steps and self._credit >= 0 and self._first(scope.size) in self._sizes:
            steps = self._steps
            if (step := self._gate.prepare(lambda slot: next(steps, None))) is None:  # noqa: B023
                break
            self._learn(step)
        return self._first(scope.size)

    def beside(
        self, scope: Scope, batches: Generator[Batch, None, None]
    ) -> Generator[Batch, None, None]:
        """A size's batches. Until its first witness the bounds take turns, and may cut it short."""
        search, options = self._search, self._search.plan.options
        # Other workers would go on with their jobs.
        can_stop = options.jobs == 1 and options.executor is None
        share = min((self._sizes.stop - scope.size - 1) / _MANY_SIZES, 1)
        with closing(batches):
            work_before = self._work() - self._known.set_up
            for batch in batches:
                self._credit += share * (self._work() - work_before)
                yield batch
                if batch.count:
                    self.close()
                    yield from batches
                    return
                if can_stop and self.first_open(scope) > scope.size:
                    break
                work_before = self._work()
            else:
                if self._known.no_gaps and self._misses_nothing():
                    self._learn(SizeBound(high=scope.size))
                return
        if search.journal:
            search.journal.finish_empty(range(scope.size, scope.size + 1))

    def close(self) -> None:
        """What is known stays true. The next steps start afresh, on the sizes that are left."""
        if self._steps:
            self._steps.close()
        self._steps, self._credit = None, 0

    def _first(self, size: int) -> int:
        first = max(size, self._known.low)
        return int(first) if first <= min(self._known.high, self._sizes[-1]) else self._sizes.stop

    def _learn(self, step: SizeBound | int) -> None:
        if isinstance(step, int):
            self._credit -= step
            return
        known = self._known
        low, high = max(known.low, step.low), min(known.high, step.high)
        no_gaps, set_up = known.no_gaps or step.no_gaps, max(known.set_up, step.set_up)
        self._known = SizeBound(low, high, no_gaps, set_up)

    def _work(self) -> int:
        state = self._search.state
        return ANSWER_WORK * state.meter.calls if self._search.plan.first_task else state.work

    def _misses_nothing(self) -> bool:
        """Does a search without a witness show that no set of its size has the property?"""
        plan, state = self._search.plan, self._search.state
        is_sure = plan.rates.exact and not plan.strategy.takes_risks
        return is_sure and not (plan.needs_filter or state.undecided)
