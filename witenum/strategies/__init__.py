"""Strategies turn an oracle into a list. None of them knows a problem or a solver."""

from collections.abc import Callable
from dataclasses import dataclass

from witenum.core.trust import Trust
from witenum.strategies.brute import brute, brute_minimal
from witenum.strategies.extend import extend
from witenum.strategies.meeks import count_up_to, meeks
from witenum.strategies.split import split, split_minimal
from witenum.strategies.tasks import FirstTask, Goal, Task
from witenum_oracles.protocols import Ability, Backend


@dataclass(frozen=True)
class Strategy:
    name: str
    needs: Ability
    # The first task. `direct` has none: it is the oracle's own listing.
    start: FirstTask | None
    # The first task for a test with no size of its own, if the strategy takes one.
    start_minimal: FirstTask | None = None
    # The first task of a count up to a bound, if the strategy has its own way to do that.
    start_bounded: Callable[[Goal, int | None, float | None], Task] | None = None
    # Whether it can keep the promise of `guarantee="each"`.
    guarantees_each: bool = False
    # Whether it may miss a witness by chance, even with an exact oracle.
    takes_risks: bool = False
    # Whether `start` takes a no to clear the subsets of its question.
    infers: bool = True
    # Whether it obeys `masking` and `exhaustive_up_to`.
    limits_trust: bool = False

    def first_task(self, backend: Backend) -> FirstTask | None:
        return self.start_minimal if Ability.MINIMAL_SETS in backend.abilities else self.start

    def fits(self, backend: Backend) -> bool:
        return self.needs in backend.abilities and bool(not self.start or self.first_task(backend))

    def obeys(self, trust: Trust) -> bool:
        return self.limits_trust or not trust.is_limited


# `auto` takes the first that fits.
STRATEGIES = (
    Strategy("direct", Ability.LISTING, None),
    Strategy("split", Ability.INCLUSION, split, split_minimal, limits_trust=True),
    Strategy("extend", Ability.EXTENSION, extend),
    Strategy(
        "meeks",
        Ability.INCLUSION,
        meeks,
        start_bounded=count_up_to,
        guarantees_each=True,
        takes_risks=True,
    ),
    Strategy("brute", Ability.INCLUSION, brute, brute_minimal, infers=False, limits_trust=True),
)
