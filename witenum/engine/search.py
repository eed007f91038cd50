"""One search of one problem, in indices: the loop over sizes, and its outcome."""

from collections.abc import Generator, Iterator
from contextlib import closing
from typing import cast

from witenum.definition import Definition
from witenum.engine.asking import ask
from witenum.engine.listing import list_parts
from witenum.engine.meter import Limit, Meter, Stopped
from witenum.engine.options import Options
from witenum.engine.pairing import choose_pair
from witenum.strategies.tasks import Goal
from witenum_oracles.protocols import Batch, InclusionOracle, ListingOracle, Scope


class Search:
    def __init__(self, definition: Definition, options: Options) -> None:
        self.definition = definition
        self.options = options
        self.backend, self.strategy = choose_pair(definition, options)
        self.meter = Meter(options)
        self.found = 0
        self.complete = False
        self.complete_up_to: int | None = None
        self.stopped_by: Limit | None = None
        self.undecided: list[tuple[int, ...]] = []

    def batches(self, *, counting: bool = False) -> Generator[Batch, None, None]:
        """Every witness, the smaller first, until a limit. No batch is empty. Call it once."""
        self.meter.start()
        sizes = self.definition.possible_sizes
        try:
            for size in sizes:
                self._check_room()
                yield from self._batches_of(size, counting)
                self.complete_up_to = size
        except Stopped as stopped:
            self.stopped_by = stopped.limit
        else:
            self.complete = True
            self.complete_up_to = self.definition.selection.sizes[-1]

    def _batches_of(self, size: int, counting: bool) -> Iterator[Batch]:
        universe, holding = self.definition.universe, self.definition.selection.holding
        with closing(self.backend.build(Scope(size, holding), self.meter.checkpoint)) as oracle:
            if self.strategy.start:
                task = self.strategy.start(Goal(len(universe), size, holding, self.options.seed))
                batches = ask(task, cast(InclusionOracle, oracle), self.meter, universe)
            else:
                batches = list_parts(cast(ListingOracle, oracle), self.meter, counting=counting)
            for batch in batches:
                if batch.count:
                    yield self._admit(batch)
                    self._check_room()

    def _admit(self, batch: Batch) -> Batch:
        limit = self.options.limit
        if limit is not None and batch.count > (room := limit - self.found):
            batch = Batch(room, batch.rows[:room], last=False)
        self.found += batch.count
        return batch

    def _check_room(self) -> None:
        if self.found == self.options.limit:
            raise Stopped(Limit.WITNESSES)
