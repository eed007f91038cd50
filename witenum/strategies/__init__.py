"""Strategies turn an oracle into a list. None of them knows a problem or a solver."""

from collections.abc import Callable
from dataclasses import dataclass

from witenum.strategies.brute import brute
from witenum.strategies.extend import extend
from witenum.strategies.meeks import meeks
from witenum.strategies.minimal import brute_minimal, split_minimal
from witenum.strategies.split import split
from witenum.strategies.tasks import Goal, Task
from witenum_oracles.protocols import Ability, Backend


@dataclass(frozen=True)
class Strategy:
    name: str
    needs: Ability
    # The first task. `direct` has none: it is the oracle's own listing.
    start: Callable[[Goal], Task] | None
    # The first task for a monotone test, if the strategy takes one.
    start_monotone: Callable[[Goal], Task] | None = None

    def fits(self, backend: Backend) -> bool:
        if self.start and not self.start_monotone and Ability.MONOTONE in backend.abilities:
            return False
        return self.needs in backend.abilities


# `auto` takes the first that fits.
STRATEGIES = (
    Strategy("direct", Ability.LISTING, None),
    Strategy("split", Ability.INCLUSION, split, split_minimal),
    Strategy("extend", Ability.EXTENSION, extend),
    Strategy("meeks", Ability.INCLUSION, meeks),
    Strategy("brute", Ability.INCLUSION, brute, brute_minimal),
)
