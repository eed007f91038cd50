"""Setting up searches for minimal hitting sets."""

import math
from functools import cached_property

import numpy as np

from witenum_oracles.graph import Graph
from witenum_oracles.native import families
from witenum_oracles.native.bitsets import bitset_of
from witenum_oracles.native.hitting_kernel import (
    BARRED,
    BRANCHES,
    ENTRIES,
    UNOPENED,
    Space,
    advance,
)
from witenum_oracles.native.kernel import Flags, Kernel, Lists, Numbers
from witenum_oracles.native.oracle import as_flags
from witenum_oracles.protocols import Checkpoint, Scope
from witenum_oracles.subsets import members

# A search that can go deeper than this first follows a known minimal hitting set. Otherwise an
# early pick may doom a branch long before that shows, and no witness ever comes.
_DEPTH_TO_GUIDE = 100
# A search stays whole if it has fewer candidates than this.
_CANDIDATES_TO_CUT = 10**9
# Every part walks the top of the tree. A larger top has more branches, which balance better.
_WORK_IN_THE_TOP = 500_000
_BRANCHES_WANTED = 200
_PARTS = 13
_NO_PART = -1


class HittingSearches:
    """With `rivals`, only the witnesses that are independent sets of that graph."""

    kernel = Kernel(advance, mixes_sizes=True)

    def __init__(
        self,
        sets: families.Sets,
        scope: Scope,
        checkpoint: Checkpoint,
        rivals: Graph | None = None,
    ) -> None:
        elements = len(sets.order)
        self._scope = scope
        self._checkpoint = checkpoint
        self._allowed = ~as_flags(scope.excluded, elements)
        self._sets = len(sets.lists.starts) - 1
        self._deepest = min(scope.size, elements, self._sets)
        self._family = sets.family
        if not rivals and self._deepest > _DEPTH_TO_GUIDE:
            order = self._guided(sets.lists, sets.order)
            self._family = families.indexed(sets.lists, order, checkpoint)
        rivals = rivals or Graph.from_edges(elements, [], [])
        self._rivals = Lists(rivals.starts, rivals.targets)

    def part_count(self) -> int:
        return 1 if self._shared_picks is None else _PARTS

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space | None:
        return self._space(held, allowed, part, parts, self._shared_picks if parts > 1 else None)

    def _guided(self, sets: Lists, order: Numbers) -> Numbers:
        """The order, with the elements of one minimal hitting set first."""
        # Held elements are likelier to be in it if they are dropped last.
        held = as_flags(self._scope.holding, len(order))
        dropping = _with_first(held, order)[::-1]
        guide = families.one_minimal_hitting_set(sets, self._allowed, dropping, self._checkpoint)
        return _with_first(guide, order)

    @cached_property
    def _shared_picks(self) -> int | None:
        """How deep to cut, if at all: where the tree first has enough branches."""
        elements, held = len(self._allowed), members(self._scope.holding)
        if math.comb(elements, min(self._deepest, elements // 2, 30)) < _CANDIDATES_TO_CUT:
            return None
        depth = len(held)
        while depth < self._deepest - 1:
            self._checkpoint()
            space = self._space(held, self._allowed.copy(), _NO_PART, 1, depth)
            if not (space and self.kernel.count(space, work=_WORK_IN_THE_TOP)[2]):
                return None
            if (branches := space.position[BRANCHES]) >= _BRANCHES_WANTED:
                return depth
            if not branches:
                return None
            depth += 1 + depth // 4
        return None

    def _space(
        self, held: list[int], allowed: Flags, part: int, parts: int, shared_picks: int | None
    ) -> Space | None:
        family, sets, elements, depths = self._family, self._sets, len(allowed), self._deepest + 1
        starts = family.members.starts
        if not allowed.all():
            starts = np.append(0, np.cumsum(allowed[family.members.items]))[starts]
        width = np.diff(starts).astype(np.int32)
        if len(held) > sets or not width.all():
            return None
        position = np.zeros(len(ENTRIES), np.int64)
        position[BARRED] = elements - np.count_nonzero(allowed)
        unhit = bitset_of(np.ones(sets, np.bool_))
        return Space(
            family=family,
            rivals=self._rivals,
            held=np.array(held, np.int32),
            smallest=self._scope.smallest,
            size=min(self._scope.size, elements),
            part=part,
            parts=parts,
            shared_picks=elements if shared_picks is None else shared_picks,
            position=position,
            free=allowed,
            barred=np.zeros(elements, np.int32),
            width=width,
            unhit=unhit[0],
            hit_once=np.zeros_like(unhit[0]),
            watched=np.zeros_like(unhit),
            first_hits=np.zeros_like(family.masks),
            second_hits=np.zeros_like(family.masks),
            watches=np.zeros(elements, np.int32),
            watchers=np.zeros(sets, np.int32),
            picks=np.zeros(depths, np.int64),
            unhit_counts=np.full(depths, sets, np.int64),
            first_words=np.zeros(depths, np.int64),
            heights=np.zeros(depths, np.int64),
            cursors=np.full(depths, UNOPENED, np.int64),
            stops=np.zeros(depths, np.int64),
            bound_due=np.zeros(depths, np.int64),
            stamps=np.zeros(elements + 1, np.int64),
            tally=np.zeros(sets + 1, np.int64),
        )


def _with_first(wanted: Flags, order: Numbers) -> Numbers:
    return order[np.argsort(~wanted[order], kind="stable")]
