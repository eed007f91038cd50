"""The ways to get batches of witnesses out of an oracle."""

from collections.abc import Callable, Generator
from typing import Protocol, TypeAlias

from witenum.engine.journal.size_record import SizeRecord
from witenum.engine.search import Search
from witenum_oracles.protocols import Batch, Scope


class Driver(Protocol):
    """Searches one scope. The stages drop what is unwanted, or in the journal already."""

    # How many witnesses earlier runs counted, in the parts that it will pass over.
    counted_earlier: int

    def batches(self) -> Generator[Batch, None, None]:
        """A batch after each call, also an empty one, so that another route can take a turn."""


OpenDriver: TypeAlias = Callable[[Search, Scope, SizeRecord | None], Driver]
