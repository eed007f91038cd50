"""Strategies turn an oracle into a list. None of them knows a problem or a solver."""

from collections.abc import Callable
from dataclasses import dataclass

from witenum.strategies.brute import brute
from witenum.strategies.split import split
from witenum.strategies.tasks import Goal, Task
from witenum_oracles.protocols import Ability


@dataclass(frozen=True)
class Strategy:
    name: str
    needs: Ability
    # The first task. `direct` has none: it is the oracle's own listing.
    start: Callable[[Goal], Task] | None


# `auto` takes the first that fits.
STRATEGIES = (
    Strategy("direct", Ability.LISTING, None),
    Strategy("split", Ability.INCLUSION, split),
    Strategy("brute", Ability.INCLUSION, brute),
)
