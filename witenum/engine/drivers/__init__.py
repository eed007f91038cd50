"""The two ways to get a scope's witnesses out of an oracle: to ask it, or to let it list."""

from collections.abc import Callable
from typing import TypeAlias

from witenum.engine.journal.size_record import SizeRecord
from witenum.engine.search import Search
from witenum_oracles.protocols import Scope, Steps

# It takes a step for each call, also an empty one, so that another method can take a turn. The
# stages drop what is unwanted, or in the journal already.
Driver: TypeAlias = Callable[[Search, Scope, SizeRecord | None], Steps]
