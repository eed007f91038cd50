"""One search of one problem, in indices: the loop over sizes, and its outcome."""

from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing
from typing import cast

from witenum.definition import Definition
from witenum.engine.amplification import ErrorBudget
from witenum.engine.asking import ask
from witenum.engine.listing import list_parts
from witenum.engine.meter import Limit, Meter, Stopped
from witenum.engine.minimality import Minimality
from witenum.engine.options import Options
from witenum.engine.pairing import choose_pair
from witenum.strategies.tasks import Found, Goal, Pause, Settled, Undecided
from witenum_oracles.protocols import Ability, Batch, ListingOracle, Scope
from witenum_oracles.subsets import is_inside, members, subset_of


class Search:
    def __init__(self, definition: Definition, options: Options) -> None:
        self.definition = definition
        self.options = options
        self.backend, self.strategy = choose_pair(definition, options)
        self.meter = Meter(options)
        self.budget = ErrorBudget(options.epsilon)
        self.found = 0
        self.complete = False
        self.complete_up_to: int | None = None
        self.stopped_by: Limit | None = None
        self.undecided: list[tuple[int, ...]] = []
        # The size being searched, and the share of its search that is settled, where known.
        self.size: int | None = None
        self.share: float | None = None
        self._minimality: Minimality | None = None

    @property
    def monotone(self) -> bool:
        return Ability.MONOTONE in self.backend.abilities

    @property
    def epsilon(self) -> float:
        """The chance that the result is wrong."""
        sizes = self.definition.possible_sizes
        exact = all(self.backend.rates(size).exact for size in sizes)
        return 0.0 if exact and not self.budget.shares_taken else self.options.epsilon

    def batches(self, *, counting: bool = False) -> Generator[Batch, None, None]:
        """Every witness, until a limit. No batch is empty. Call it once."""
        self.meter.start()
        with ExitStack() as resources:
            selection = self.definition.selection
            if selection.minimal and not self.monotone:
                minimality = Minimality(selection.holding, self.definition.backends[0], self.meter)
                self._minimality = resources.enter_context(closing(minimality))
            try:
                for scope in self._scopes():
                    self._check_room()
                    self.size, self.share = scope.size, None
                    yield from self._admitted(scope, counting)
                    self._settle(scope.size)
            except Stopped as stopped:
                self.stopped_by = stopped.limit
            else:
                self._settle(selection.sizes[-1])
                self.complete = not self.undecided

    def _scopes(self) -> Iterator[Scope]:
        sizes, holding = self.definition.possible_sizes, self.definition.selection.holding
        seed = self.options.seed
        if not (self._minimality and sizes):
            yield from (
                Scope(n, holding, (), seed) for n in (sizes[-1:] if self.monotone else sizes)
            )
            return
        for size in range(holding.bit_count(), sizes.stop):
            self._minimality.begin_size()
            scope = Scope(size, holding, tuple(self._minimality.found), seed)
            any_from = self.backend.any_from
            if any_from and scope.avoiding and not any_from(scope, self.meter.checkpoint):
                return
            yield scope

    def _admitted(self, scope: Scope, counting: bool) -> Iterator[Batch]:
        sifting = bool(
            self._minimality
            or self.monotone
            or self.strategy.start
            or self.definition.cautions.verify
        )
        limit = self.options.limit
        for batch in self._driven(scope, counting and not sifting):
            rows, count = batch.rows, batch.count
            if sifting:
                listed = rows if isinstance(rows, list) else map(tuple, rows.tolist())
                rows = [row for row in listed if self._is_witness(row)]
                count = len(rows)
            if limit is not None and count > limit - self.found:
                count = limit - self.found
                rows = rows[:count]
            if count:
                self.found += count
                yield Batch(count, rows, last=False)
                self._check_room()
            if batch.settled is not None:
                self._settle(batch.settled)

    def _driven(self, scope: Scope, counting: bool) -> Iterator[Batch]:
        start = self.strategy.start_monotone if self.monotone else self.strategy.start
        with closing(self.backend.build(scope, self.meter.checkpoint)) as oracle:
            if not start:
                yield from list_parts(cast(ListingOracle, oracle), self.meter, counting=counting)
                return
            goal = self._goal(scope)
            universe = self.definition.universe
            for step in ask(start(goal), oracle, self.meter, universe, goal.rates, self.budget):
                if isinstance(step, Found):
                    yield Batch(1, [tuple(members(step.witness))], last=False)
                elif isinstance(step, Settled):
                    self._settle(step.size)
                elif isinstance(step, Undecided):
                    self.undecided.append(tuple(members(step.candidate)))
                elif isinstance(step, Pause) and step.share is not None:
                    self.share = step.share

    def _goal(self, scope: Scope) -> Goal:
        options, cautions = self.options, self.definition.cautions
        elements = len(self.definition.universe)
        return Goal(
            elements=elements,
            size=scope.size,
            holding=scope.holding,
            seed=options.seed,
            slots=options.jobs,
            rates=self.backend.rates(scope.size),
            miss_chance=options.epsilon if options.guarantee == "each" else None,
            take_risk=self.budget.take,
            max_question=elements if cautions.max_question is None else cautions.max_question,
            audit=cautions.audit,
            monotone=cautions.monotone,
        )

    def _is_witness(self, row: tuple[int, ...]) -> bool:
        selection, verify = self.definition.selection, self.definition.cautions.verify
        subset = subset_of(row)
        return (
            is_inside(selection.holding, subset)
            and (not self._minimality or self._minimality.admits(subset))
            and len(row) in selection.sizes
            and (not verify or verify(subset))
        )

    def _settle(self, size: int) -> None:
        size = min([size, *(len(candidate) - 1 for candidate in self.undecided)])
        if size >= self.definition.selection.sizes.start:
            self.complete_up_to = size

    def _check_room(self) -> None:
        if self.found == self.options.limit:
            raise Stopped(Limit.WITNESSES)
