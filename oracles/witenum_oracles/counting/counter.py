"""What a counter can be asked, and how a back end comes with one."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Protocol, TypeAlias

from witenum_oracles.protocols import Backend, Checkpoint
from witenum_oracles.subsets import Subset
from witenum_oracles.work import Work

# A witness's size, and its place among the witnesses of that size, from 0.
Rank: TypeAlias = tuple[int, int]


class Counter(Protocol):
    """For the witnesses of some sizes that hold some elements. `by_size` is asked first."""

    @property
    def head_start(self) -> int:
        """The work that is worth spending on it before listing begins."""

    def by_size(self) -> Work[dict[int, int] | None]:
        """The number of witnesses of each size, or None if the problem is too large for it."""

    def by_element(self) -> Work[list[int]]:
        """For each element, the number of witnesses that hold it."""

    def witnesses(self, ranks: list[Rank]) -> Work[list[tuple[int, ...]]]:
        """The witnesses of these ranks, in the same order. Each witness has exactly one rank."""


# From the number of elements, the sizes, the elements that every witness holds, and that none does.
OpenCounter: TypeAlias = Callable[[int, range, Subset, Subset, Checkpoint], Counter]


@dataclass(frozen=True, kw_only=True)
class BackendWithCounter(Backend):
    open_counter: OpenCounter


def with_counter(backend: Backend, open_counter: OpenCounter) -> Backend:
    recipe = {each.name: getattr(backend, each.name) for each in fields(Backend)}
    return BackendWithCounter(**recipe, open_counter=open_counter)


def combination(items: list[int], size: int, rank: int) -> list[int]:
    """Number `rank` of the ways to choose `size` of the items."""
    chosen, left = [], len(items)
    ways = math.comb(left, size)
    for item in items:
        if not size:
            break
        with_item = ways * size // left
        if rank < with_item:
            chosen.append(item)
            ways, size = with_item, size - 1
        else:
            ways, rank = ways - with_item, rank - with_item
        left -= 1
    return chosen
