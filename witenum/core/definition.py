"""All that the engine needs to know of a problem."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from witenum.core.arguments import whole_number
from witenum.core.objective import Exact, Objective
from witenum.core.spelling import did_you_mean
from witenum.core.trust import Trust
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum_oracles.graph import Graph, Vertices
from witenum_oracles.methods import Method
from witenum_oracles.protocols import (
    Ability,
    Backend,
    Checkpoint,
    FunctionOracle,
    Oracle,
    Rows,
    Scope,
)
from witenum_oracles.subsets import EMPTY, Subset

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Check: TypeAlias = Callable[[Subset, Checkpoint], bool]
# One for each row.
Verdicts: TypeAlias = "NDArray[np.bool_]"
RowsCheck: TypeAlias = Callable[[Vertices, Checkpoint], Verdicts]


@dataclass(frozen=True)
class Selection:
    """Which of the sets with the property are witnesses."""

    sizes: range
    holding: Subset
    minimal: bool
    excluded: Subset = EMPTY

    @classmethod
    def of(
        cls,
        universe: Universe,
        k: int | None,
        up_to: float | None,
        at_least: int | None,
        minimal: bool,
        containing: Iterable[Element],
        excluding: Iterable[Element],
    ) -> "Selection":
        """From the keywords that every problem's constructor takes."""
        if k is not None and up_to is not None:
            raise InputError("give one size, k or up_to, not both")
        if k is not None and at_least is not None:
            raise InputError("at_least goes with up_to, and not with k")
        least = 0 if at_least is None else whole_number("at_least", at_least)
        if k is not None:
            k = whole_number("k", k)
            sizes = range(k, k + 1)
        elif up_to == math.inf or (up_to is None and (minimal or at_least is not None)):
            sizes = range(least, max(least, len(universe)) + 1)
        elif up_to is not None:
            sizes = range(least, whole_number("up_to", up_to, least=least) + 1)
        else:
            raise InputError(
                "give a size: k for exactly so many elements, up_to for at most so many, "
                "or up_to=math.inf for any number"
            )
        holding, excluded = universe.subset(containing), universe.subset(excluding)
        if both := holding & excluded:
            raise InputError(f"containing and excluding both name {universe.describe(both)}")
        return cls(sizes, holding, bool(minimal), excluded)


class RowFilter(Oracle, Protocol):
    work_per_row: float

    def meets(self, rows: Vertices) -> Verdicts:
        """For sets of one size, a row each: does it meet the requirements?"""


@dataclass(frozen=True)
class Requirements:
    """What `Spec.of` asks of a witness besides. Like `containing`, it is judged after `minimal`."""

    open_filter: Callable[[Scope, Checkpoint], RowFilter]
    # Their plain check.
    check: Check
    # The back ends whose oracles know them, the best first. The others' witnesses are filtered.
    # If there are any, the plain check knows them too.
    met_by: tuple[str, ...] = ()
    # From a seed: would one of those beat filtering the witnesses of the first back end?
    solver_pays: Callable[[int, Checkpoint], bool] | None = None
    # The same as a `Model` of the constraint language, for the rankings that take one.
    model: object = None


@dataclass(frozen=True)
class NearBest:
    """The witnesses of `base` whose cost is within a share of the best one's."""

    base: "Definition"
    objective: Objective
    within: Exact


@dataclass(frozen=True)
class AttributedGraph:
    # The user's own object. It isn't copied, since few runs read its attributes.
    given: Any
    # Its edges as the problem has them: a `Digraph`, if that follows arcs.
    indexed: Graph
    # If a witness's shape may leave edges among its vertices unused: its edges less its vertices.
    spare_edges: int | None = None


@dataclass(frozen=True)
class Definition:
    universe: Universe
    selection: Selection
    # The ways to build an oracle, the best first: `auto` takes the first that fits the strategy.
    backends: tuple[Backend, ...]
    # The plain check: does this set have the property? It shares no encoding with the back ends.
    # A black box has none.
    check: Check | None
    # The evidence that a witness is one, in the user's elements. Without it, the witness itself.
    explain: Callable[[Subset], Any] | None = None
    trust: Trust = Trust()
    # What a journal knows the problem by, besides its universe: a name, and the plain data or
    # `Graph`s that decide which sets have the property. Stored journals depend on it.
    identity: tuple[Any, ...] = ("problem",)
    # Gives that without the parts of a Spec that no requirement reads.
    bare_identity: Callable[[], tuple[Any, ...]] | None = None
    # The rest only makes sampling quicker. The plain check for many sets of one size, a row each:
    check_rows: RowsCheck | None = None
    # The work of that for one row or, without it, of `check` from one checkpoint to the next.
    check_work: float = 10
    # A graph in which each witness is, in exactly one way, a vertex and some of its targets.
    regions: Callable[[], Graph] | None = None
    requirements: Requirements | None = None
    # Like the requirements, it is judged after `minimal`, but before them. No oracle knows it.
    near_best: NearBest | None = None
    # Every way to answer but a strategy on a back end, the best of each kind first.
    methods: tuple[Method, ...] = ()
    # If the witnesses' sizes form one range that starts here, so that an empty size ends them.
    gapless_from: int | None = None
    # For `best`: the model's own objective, which is no part of `identity`.
    objective: Objective | None = None
    # The user's graph, whose attributes `best` may name.
    graph: AttributedGraph | None = None
    # For a census: gives a function that counts witnesses of one size by their shapes.
    shape_counter: Callable[[], Callable[[Rows], Mapping[Any, int]]] | None = None
    # What `best` says if it needs the problem's own objective, and there is none.
    why_no_objective: str = "this problem has no objective of its own"
    # For a set that fails the plain check: what it breaks, in words.
    fault_in: Callable[[Subset], str] | None = None
    # For a witness: each named variable's value, and by how much each constraint must give.
    solution: Callable[[Subset], dict[Element, Any]] | None = None
    shortfalls: Callable[[Subset], dict[str, float]] | None = None

    @property
    def possible_sizes(self) -> range:
        """The selected sizes that a witness could have."""
        sizes = self.selection.sizes
        fewest = self.selection.holding.bit_count()
        most = len(self.universe) - self.selection.excluded.bit_count()
        return range(max(sizes.start, fewest), min(sizes.stop, most + 1))

    @property
    def checker(self) -> Backend:
        """What tells whether a set itself has the property: the check, `verify` or the test."""
        if self.check is None:
            return self.trust.verify or self.backends[0]
        return Backend("plain check", Ability.INCLUSION, partial(FunctionOracle, self.check))

    def needs_filter(self, backend: str) -> bool:
        """May its oracle take a set for a witness that fails the requirements?"""
        return self.requirements is not None and backend not in self.requirements.met_by

    def backends_named(self, name: str) -> tuple[Backend, ...]:
        """The back end of this name, or all of them for `auto`."""
        offered = [each for each in self.backends if name == "auto" or not each.only_under_auto]
        named = tuple(backend for backend in offered if name in ("auto", backend.name))
        if not named:
            choices = [backend.name for backend in offered if backend.name != "auto"]
            raise InputError(
                f"this problem has no back end {name!r}{did_you_mean(name, choices)}; "
                f"choose from auto, {', '.join(choices)}"
            )
        return named
