"""A search as users see it: witnesses one by one, in their own elements."""

from collections.abc import Iterator
from operator import length_hint

from witenum.engine.search import Search
from witenum.universe import Witness


class Run:
    """A lazy iterator of witnesses, each a tuple in universe order.

    A limit ends it quietly, so look at `complete` before you trust the list to be whole.
    As a context manager it frees its solvers on the way out.
    """

    def __init__(self, search: Search) -> None:
        self._search = search
        self._batches = search.batches()
        self._ready: Iterator[Witness] = iter(())
        self._dropped = 0
        self._timed = search.options.timeout is not None

    def __iter__(self) -> "Run":
        return self

    def __next__(self) -> Witness:
        # A slow reader must not outlast the time-out on one large batch.
        if self._timed and length_hint(self._ready) and self._search.meter.out_of_time:
            self.close()
        for witness in self._ready:
            return witness
        self._ready = iter(self._search.definition.universe.witnesses(next(self._batches).rows))
        return next(self._ready)

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """End the run and free its solvers."""
        self._dropped += length_hint(self._ready)
        self._ready = iter(())
        self._batches.close()

    @property
    def complete(self) -> bool:
        """Whether the search reached its end, so that every witness has been yielded."""
        return self._search.complete

    @property
    def complete_up_to(self) -> int | None:
        """The largest size whose witnesses have all been yielded, if any."""
        return self._search.complete_up_to

    @property
    def found(self) -> int:
        """How many witnesses have been yielded."""
        return self._search.found - length_hint(self._ready) - self._dropped

    @property
    def oracle_calls(self) -> int:
        return self._search.meter.calls

    @property
    def undecided(self) -> list[Witness]:
        """The candidates on which the oracle had no answer."""
        return self._search.definition.universe.witnesses(self._search.undecided)

    @property
    def strategy(self) -> str:
        return self._search.strategy.name

    @property
    def backend(self) -> str:
        return self._search.backend.name

    def __repr__(self) -> str:
        state = "complete" if self.complete else "incomplete"
        return f"<Run: {self.found} found in {self.oracle_calls} oracle calls, {state}>"
