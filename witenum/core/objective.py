"""What `best` ranks witnesses by."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

from witenum_oracles.methods import Method
from witenum_oracles.protocols import Checkpoint, Cost
from witenum_oracles.subsets import Subset

Exact: TypeAlias = int | Fraction


@dataclass(frozen=True)
class WeightedObjective:
    """A constant, plus a weight for each element."""

    weights: tuple[Exact, ...]
    constant: Exact = 0
    maximize: bool = False
    # What two elements cost besides if both are chosen, by their indices, ascending.
    pairs: Mapping[tuple[int, int], Exact] = field(default_factory=dict)
    # Gives a warning about a witness, by its indices, whose cost may not be what the user meant.
    doubt: Callable[[Sequence[int]], str | None] | None = None
    # The weights are logarithms and are maximized. The cost is the product that they stand for.
    logarithmic: bool = False


@dataclass(frozen=True)
class ComputedObjective:
    """Any other cost, such as one that depends on helpers or on continuous variables."""

    # A witness's cost as the user sees it: the best that its helpers allow. None if it is unknown.
    cost_of: Callable[[Subset, Checkpoint], Cost | None]
    # What a journal knows it by, as plain data. With None, a journal records no costs.
    identity: tuple[Any, ...] | None
    maximize: bool = False
    # They replace the problem's rankings. Their costs are those of `cost_of`, negated if maximized.
    methods: tuple[Method, ...] = ()
    # Costs that differ by less than this share, or by less than this if they are below 1, are ties.
    tolerance: float = 0
    # Of one call of `cost_of`, in the unit of `work.py`.
    work: int = 500
    # `cost_of` is a user's function, which calls no checkpoint.
    runs_user_code: bool = False


Objective: TypeAlias = WeightedObjective | ComputedObjective
