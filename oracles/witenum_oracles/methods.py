"""A method is one way to answer a request. Each problem has a table of them.

docs/methods.md lists them all, and docs/architecture.md says how to add one.
"""

import math
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import partial
from importlib import import_module
from typing import Any, Literal, TypeAlias

from witenum_oracles.protocols import Checkpoint, Cost, ListingOracle, Row, Scope, Step
from witenum_oracles.rules import Rule, RuleUse
from witenum_oracles.subsets import EMPTY, Subset
from witenum_oracles.turns import ALONE, EQUAL, MAJOR

# The most that the absolute values of a request's weights add up to. It is exact as a float.
MOST_TOTAL_WEIGHT = 10**15


@dataclass(frozen=True)
class Request:
    """What is asked of a method: the witnesses of `sizes` with `holding` and without `excluded`."""

    sizes: range
    holding: Subset = EMPTY
    excluded: Subset = EMPTY
    seed: int = 0
    # The size of the universe.
    elements: int = 0
    minimal: bool = False
    # About how many witnesses are wanted. Some may be dropped, so a method goes on while asked.
    limit: int | None = None

    # For a listing: smaller first, as they are met, or None if the reader waits for all of them.
    order: Literal["size", "any"] | None = None
    # The number of witnesses is enough.
    counting: bool = False
    # Where an earlier run stopped, as one of its steps told.
    position: bytes = b""
    # For size bounds: minimal witnesses that are known, whose supersets don't count.
    avoiding: tuple[Subset, ...] = ()

    # For totals: count the witnesses by their elements or shapes, or draw so many at random.
    by_element: bool = False
    by_shape: bool = False
    draws: int | None = None
    # Without this, the counts of all sizes may come as one.
    by_size: bool = True
    # If one number is enough and a method may go by the clock: the share by which it may be off,
    # but for a chance of `risk`.
    error: float | None = None
    risk: float = 0.0

    # For a ranking: a set costs the sum of its weights. None is for the model's own objective.
    weights: tuple[int, ...] | None = None
    # What two elements weigh besides, if both are chosen.
    pairs: Mapping[tuple[int, int], int] = field(default_factory=dict)
    # Witnesses that are cheaper than this are known already, and may be passed over.
    floor: Cost = -math.inf
    # The start of the list, as a journal holds it. These may be passed over too.
    known: Sequence[Row] = ()
    # A hint: from the best witness's cost, about the highest cost that is wanted.
    ceiling: Callable[[Cost], Cost] | None = None
    # Only witnesses that meet these are wanted: a `Model` of the requirements of a `Spec.of`, and
    # rules, to which more may be added between two steps.
    further: Any = None
    rules: Sequence[Rule] = ()
    # Each witness that is wanted adds a rule, which forbids it and those like it.
    adds_rules: bool = False
    # All weights are 0, and it is enough to give some with and some without each element.
    for_backbone: bool = False

    @property
    def scope(self) -> Scope:
        sizes = self.sizes
        return Scope(sizes[-1], self.holding, self.avoiding, self.seed, self.excluded, sizes[0])

    @property
    def is_bounded(self) -> bool:
        """May a set be too large?"""
        return self.sizes[-1] < self.elements - self.excluded.bit_count()


class Serves(Enum):
    """What a method's steps give. Each kind has its own collector in the engine.

    A method that ends has answered the request. One that can't raises `GaveUp`.
    """

    # Exactly the request's witnesses, each once, in any order. It gives up only before the first.
    LISTING = "listing"
    # The same, smaller witnesses first, with a `bound` on each step.
    ASCENDING = "listing in order"
    # The same, asked for one size after another.
    ONE_SIZE = "listing by size"
    # Only a `bound` on the witnesses' sizes, or their `largest`.
    SIZES = "size bounds"
    # Sets with the property, perhaps twice, with a `bound` on the cost of all others. It minimizes.
    RANKING = "ranking"
    # Nothing but work, until it returns the `Totals`.
    TOTALS = "totals"


@dataclass(frozen=True)
class Totals:
    """What a method knows of the witnesses without a list of them."""

    # Of each size that has any.
    by_size: dict[int, int]
    # These only if the request asks for them.
    by_element: list[int] | None = None
    sample: list[tuple[int, ...]] | None = None
    by_shape: Mapping[Any, int] | None = None
    # The counts are only within the request's `error`.
    is_estimate: bool = False


Start: TypeAlias = Callable[[Request, Checkpoint], Generator[Step, None, Any] | ListingOracle]
RequestTest: TypeAlias = Callable[[Request], bool]


def always(request: Request) -> bool:
    return True


@dataclass(frozen=True)
class Method:
    """A row of a problem's table. It must be picklable, since a listing may run in a worker."""

    name: str
    # What it runs on. `auto` takes the rows of its first back end, and a user those of a named one.
    backend: str
    serves: Serves
    # Gives its steps, and closing them frees its solvers. A listing that can be cut into parts,
    # for several jobs to share, gives a `ListingOracle` instead.
    start: Start
    share: float = EQUAL
    # About the work of loading it, which the other methods get to do first.
    set_up: int = 0
    # The work that is worth spending on it before any other begins.
    head_start: Callable[[Request], int] | None = None
    # For a loop: the least work that a witness takes it. While another lists faster, it waits.
    work_per_witness: Callable[[Request], float] | None = None
    # Whether its witnesses are the minimal ones; None if it does as the request says. A ranking
    # serves minimal sets either way, since its witnesses can be filtered.
    minimal: bool | None = False
    # Whether it answers a request rightly, and whether it is worth running for that request.
    can: RequestTest = always
    pays: RequestTest = always
    # `auto` takes it whichever back end is first.
    always_under_auto: bool = False
    # On its own back end, it would repeat the strategy's search.
    only_beside_another_backend: bool = False
    rule_use: RuleUse = RuleUse.NONE


def lazily(module: str, function: str, *arguments: Any) -> Callable[..., Any]:
    """Like `partial`, for a function whose module loads a heavy library."""
    return partial(_call, module, function, *arguments)


def _call(module: str, function: str, *arguments: Any) -> Any:
    return getattr(import_module(module), function)(*arguments)


def has_no_pairs(request: Request) -> bool:
    return not request.pairs


def needs_no_sorting(request: Request) -> bool:
    return request.order != "size" or len(request.sizes) == 1


def pass_and_by_size(by_size: str, one_pass: Method) -> tuple[Method, ...]:
    """The rows of a search that lists one size, or all at once, quicker than any other method.

    Where smaller witnesses must come first, the pass takes turns with the search size by size.
    """
    return (
        replace(one_pass, share=ALONE, pays=needs_no_sorting),
        replace(one_pass, name=by_size, serves=Serves.ONE_SIZE),
        replace(one_pass, share=MAJOR),
    )
