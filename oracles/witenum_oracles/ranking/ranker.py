"""What a ranker is asked, and what it answers. It always minimizes.

A ranker hands over witnesses in any order, with a bound on the cost of those that are still to
come. Its asker sorts them, and shows a witness once the bound proves that none is cheaper.
"""

import math
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from witenum_oracles.protocols import Checkpoint, Rows
from witenum_oracles.subsets import EMPTY, Subset

Cost: TypeAlias = int | Fraction | float

# The most that the absolute values of a request's weights add up to. It is exact as a float.
MOST_TOTAL_WEIGHT = 10**15


@dataclass(frozen=True)
class Request:
    """The sets with the property and one of `sizes` that hold `holding` and none of `excluded`."""

    sizes: range
    holding: Subset = EMPTY
    excluded: Subset = EMPTY
    # A set costs the sum of its elements' weights. None for a ranker that has its own objective.
    weights: tuple[int, ...] | None = None
    seed: int = 0
    # Witnesses that are cheaper than this are known already, and may be passed over.
    floor: Cost = -math.inf
    # The rest are only hints. The asker may drop witnesses, so a ranker goes on while it is asked.
    # About how many witnesses are wanted:
    wanted: int | None = None
    # From the best witness's cost, about the highest cost that is wanted:
    ceiling: Callable[[Cost], Cost] | None = None
    # Only for a ranker that `takes_pairs`: what two elements weigh besides, if both are chosen.
    pairs: Mapping[tuple[int, int], int] = field(default_factory=dict)


@dataclass(frozen=True)
class Step:
    """What a ranker found in a bounded amount of work. It may repeat an earlier step's witness."""

    # No witness that hasn't been handed over, by this step or before, is cheaper than this.
    bound: Cost
    # In the unit of `work.py`.
    work: int
    rows: Rows = field(default_factory=list)
    # Of each row, the least that its helpers allow. Not needed if the request has weights.
    costs: Sequence[Cost] = ()


Steps: TypeAlias = Generator[Step, None, None]


@dataclass(frozen=True)
class Ranker:
    """Its steps end once every witness has been handed over, and closing them frees its solvers.

    They may raise `GaveUp` at any time, as they must when a solver's unknown leaves a witness in
    doubt. Another method then goes on from the last bound.
    """

    # What a run calls it. If the user names a back end, only the rankers of that name serve.
    name: str
    steps: Callable[[Request, Checkpoint], Steps]
    # It takes turns with listing, and gets this much work for each unit of the listing's. With
    # infinity, nothing after it runs unless it gives up.
    share: float = math.inf
    # It hands over only minimal witnesses. The others' are filtered, if only those are selected.
    minimal: bool = False
    takes_pairs: bool = False
