"""A search as users see it: witnesses one by one, in their own elements."""

from collections.abc import Iterator
from contextlib import closing
from itertools import chain
from operator import length_hint
from typing import cast

from witenum.engine.search import Search
from witenum.universe import Witness


class _Reader:
    """Apart from `Run`, so that no cycle keeps a dropped run, and its workers, alive."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._batches = search.batches()
        self._batch: list[Witness] = []
        self._unread = iter(self._batch)
        self._dropped = 0

    @property
    def found(self) -> int:
        return self._search.found - length_hint(self._unread) - self._dropped

    def batches(self) -> Iterator[Iterator[Witness]]:
        with closing(self._batches):
            for batch in self._batches:
                self._batch = self._search.definition.universe.witnesses(batch.rows)
                self._unread = iter(self._batch)
                yield self._unread if self._search.options.timeout is None else self._in_time()

    def close(self) -> None:
        self._dropped += length_hint(self._unread)
        self._batch.clear()
        self._batches.close()

    def _in_time(self) -> Iterator[Witness]:
        """A slow reader must not outlast the time-out on one large batch."""
        for witness in self._unread:
            yield witness
            if length_hint(self._unread) and self._search.meter.out_of_time:
                self.close()


# A `chain` steps through a batch in C. A `__next__` of our own would double the cost of a witness.
class Run(chain[Witness]):
    """A lazy iterator of witnesses, each a tuple in universe order.

    A limit ends it quietly, so look at `complete` before you trust the list to be whole.
    As a context manager it frees its solvers on the way out.
    """

    _search: Search
    _reader: _Reader

    def __new__(cls, search: Search) -> "Run":
        reader = _Reader(search)
        run = cast(Run, cls.from_iterable(reader.batches()))
        run._search, run._reader = search, reader
        return run

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """End the run, and free its solvers and workers."""
        self._reader.close()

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
        return self._reader.found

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
