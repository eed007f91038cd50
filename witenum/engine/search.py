"""One search of one problem, in indices: the loop over sizes, and its outcome."""

from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace

from witenum.definition import Definition
from witenum.engine.amplification import ErrorBudget
from witenum.engine.asking import Asking
from witenum.engine.journal import Journal
from witenum.engine.journal.page import Page
from witenum.engine.listing import Listing, Piece
from witenum.engine.meter import Limit, Meter, Stopped
from witenum.engine.minimality import Minimality
from witenum.engine.options import Options
from witenum.engine.pairing import choose_pair
from witenum.engine.progress import display
from witenum.engine.rows import as_tuples, with_rows
from witenum.engine.sifting import sifted
from witenum.engine.workers import open_workers
from witenum.strategies.audited import audited
from witenum.strategies.tasks import Found, Goal, Pause, Settled, Undecided
from witenum_oracles.protocols import Ability, Answer, Batch, Scope
from witenum_oracles.subsets import Subset, members, subset_of


class Search:
    def __init__(self, definition: Definition, options: Options) -> None:
        self.definition = definition
        self.options = options
        self.backend, self.strategy = choose_pair(definition, options)
        self.monotone = Ability.MONOTONE in self.backend.abilities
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
        # None for `direct`. Bounded counting puts a task of its own here.
        self.first_task = self.strategy.start_monotone if self.monotone else self.strategy.start
        self._minimality: Minimality | None = None
        self._journal: Journal | None = None
        # How many more witnesses `limit` allows. Those from the journal don't count.
        self._room = options.limit

    @property
    def epsilon(self) -> float:
        """The chance that the result is wrong."""
        exact = all(self.backend.rates(size).exact for size in self.definition.possible_sizes)
        return 0.0 if exact and not self.budget.shares_taken else self.options.epsilon

    def batches(self, *, counting: bool = False) -> Generator[Batch, None, None]:
        """Every witness, until a limit. No batch is empty. Call it once."""
        self.meter.start()
        with ExitStack() as resources:
            self._open(resources)
            try:
                for scope in self._scopes():
                    self.size, self.share = scope.size, None
                    for batch in self._batches_of(scope, counting and not self._sifts):
                        if batch.count:
                            self.found += batch.count
                            yield batch
                    self._settle(scope.size)
            except Stopped as stopped:
                self.stopped_by = stopped.limit
            else:
                self._settle(self.definition.selection.sizes[-1])
                self.complete = not self.undecided

    def _open(self, resources: ExitStack) -> None:
        definition, options, salt = self.definition, self.options, 0
        if options.journal is not None:
            journal = Journal(options.journal, definition, self.backend, options, self.budget)
            self._journal, salt = resources.enter_context(closing(journal)), journal.salt
        if options.progress:
            resources.enter_context(display(self))
        workers = open_workers(self.backend, options, self.meter, salt)
        self._workers = resources.enter_context(closing(workers))
        if definition.selection.minimal and not self.monotone:
            minimality = Minimality(
                definition.selection.holding, definition.backends[0], self.meter
            )
            self._minimality = resources.enter_context(closing(minimality))

    @property
    def _sifts(self) -> bool:
        """Must each witness be looked at? If not, batches pass through whole."""
        verifies = self.definition.cautions.verify
        return bool(self.first_task or self._minimality or self.monotone or verifies)

    def _scopes(self) -> Iterator[Scope]:
        sizes, holding = self.definition.possible_sizes, self.definition.selection.holding
        if not (self._minimality and sizes):
            for size in sizes[-1:] if self.monotone else sizes:
                yield Scope(size, holding, (), self.options.seed)
            return
        for size in range(holding.bit_count(), sizes.stop):
            scope = Scope(size, holding, self._minimality.begin_size(), self.options.seed)
            any_from = self.backend.any_from
            if any_from and scope.avoiding and not any_from(scope, self.meter.checkpoint):
                return
            yield scope

    def _batches_of(self, scope: Scope, counting: bool) -> Iterator[Batch]:
        page = self._journal.page(scope.size, counting=counting) if self._journal else None
        found_before = self.found
        for batch in page.earlier() if page else ():
            if self._minimality:
                self._minimality.remember(map(subset_of, as_tuples(batch.rows)))
            yield self._in_selected_sizes(batch)
        if page and page.finished:
            return
        self._check_room()
        yield from (
            self._asked(scope, page) if self.first_task else self._listed(scope, page, counting)
        )
        if page and not self.undecided:
            page.finish(self.found - found_before)

    def _listed(self, scope: Scope, page: Page | None, counting: bool) -> Iterator[Batch]:
        listing = Listing(scope, self._workers, self.meter, counting=counting)
        finished = {}
        if self._journal and page:
            finished = page.resume(self._journal.cut(scope.size, listing.parts))
        if counting:
            yield Batch(sum(finished.values()), [], last=False)
        bundles_done = len(finished)
        with closing(listing.run(finished)) as pieces:
            for piece in pieces:
                yield from self._admitted(piece, page)
                bundles_done += piece.ends_bundle
                self.share = bundles_done / listing.bundles
                if piece.batch.settled is not None:
                    self._settle(piece.batch.settled)

    def _asked(self, scope: Scope, page: Page | None) -> Iterator[Batch]:
        assert self.first_task
        recorded, known = None, []
        if self._journal and page:
            page.resume("")
            recorded = self._journal.answers(scope.size)
            if not self._journal.retraces(scope.size, self.strategy.name):
                known = recorded.reliable()
        goal = self._goal(scope, known)
        universe = self.definition.universe
        asking = Asking(
            scope, goal.rates, universe, self._workers, self.meter, self.budget, recorded
        )
        first = self.first_task(goal)
        if goal.audit and goal.monotone and not self.monotone:
            first = audited(first, goal)
        for step in asking.run(first):
            if isinstance(step, Found):
                batch = Batch(1, [tuple(members(step.witness))], last=False)
                yield from self._admitted(Piece(batch), page)
            elif isinstance(step, Settled):
                self._settle(step.size)
            elif isinstance(step, Undecided):
                self.undecided.append(tuple(members(step.candidate)))
            elif isinstance(step, Pause) and step.share is not None:
                self.share = step.share

    def _admitted(self, piece: Piece, page: Page | None) -> Iterator[Batch]:
        """What is new and wanted in a piece, as far as `limit` allows, once it is journaled."""
        batch, whole = page.unseen(piece.batch) if page else piece.batch, True
        if self._sifts:
            batch, refuted = sifted(batch, self.definition, self._minimality)
            if self.monotone:
                # The search took them for witnesses, so it passes over the sets that hold them.
                self.undecided += [row for row in refuted if len(row) != self.size]
        shown = self._in_selected_sizes(batch)
        if self._room is not None:
            if shown.count > self._room:
                batch = shown = replace(shown, count=self._room, rows=shown.rows[: self._room])
                whole = False
            self._room -= shown.count
        if page:
            page.add(batch, piece.bundle, ends_bundle=piece.ends_bundle and whole)
        yield shown
        self._check_room()

    def _in_selected_sizes(self, batch: Batch) -> Batch:
        """Minimal sets of exactly k elements are found together with the smaller ones."""
        sizes = self.definition.selection.sizes
        if not (self._minimality or self.monotone):
            return batch
        return with_rows(batch, [row for row in as_tuples(batch.rows) if len(row) in sizes])

    def _goal(self, scope: Scope, known: list[tuple[Subset, Answer]]) -> Goal:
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
            crash_guard=cautions.crash_guard,
            known=known,
        )

    def _settle(self, size: int) -> None:
        size = min([size, *(len(candidate) - 1 for candidate in self.undecided)])
        if size >= self.definition.selection.sizes.start:
            self.complete_up_to = size

    def _check_room(self) -> None:
        if self._room == 0:
            raise Stopped(Limit.WITNESSES)
