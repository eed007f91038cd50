"""Setting up searches for the models of some clauses."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from itertools import chain, takewhile

import numpy as np

from witenum_oracles.native import families
from witenum_oracles.native.bitsets import bitset_of
from witenum_oracles.native.clause_kernel import BARRED, ENTRIES, Clauses, Space, advance
from witenum_oracles.native.kernel import Flags, Kernel, Lists, Numbers
from witenum_oracles.protocols import Checkpoint, Scope
from witenum_oracles.subsets import members

# A search stays whole if it has fewer candidates than this, or ends within this much work.
_CANDIDATES_TO_CUT = 10**9
_WORK_TO_CUT = 5_000_000
# Every part walks the top of the tree. A larger top has more branches, which balance better.
_WORK_IN_THE_TOP = 2_000_000
_DEPTHS_TO_TRY = 16
_PARTS = 13
_NO_PART = -1
_CLAUSES_PER_CHECKPOINT = 10_000


class ClauseSearches:
    """The sets of true variables that satisfy the clauses. Element i is the variable i + 1.

    Every variable is an element: none can be projected away. The search branches on a violated
    clause and bounds how many more variables must be true, which solvers do badly. So it wins on
    dominating sets, covers and hitting sets, and on formulas with few true variables. But it learns
    nothing from a conflict, and can be exponentially slower than `sat` on a formula with negative
    literals once the size is above about 20.
    """

    kernel = Kernel(advance)

    def __init__(self, clauses: Clauses, scope: Scope, checkpoint: Checkpoint) -> None:
        self._clauses = clauses
        self._variables = len(clauses.positive_in.starts) - 1
        self._scope = scope
        self._checkpoint = checkpoint

    def part_count(self) -> int:
        return 1 if self._shared_picks is None else _PARTS

    def start(self, held: list[int], allowed: Flags, part: int, parts: int) -> Space:
        return self._space(held, allowed, part, parts, self._shared_picks if parts > 1 else None)

    @cached_property
    def _shared_picks(self) -> int | None:
        """How deep to cut, if at all. Bounds leave these trees too lopsided to guess at."""
        size, held = self._scope.size, self._scope.holding.bit_count()
        if math.comb(self._variables, size - held) < _CANDIDATES_TO_CUT:
            return None
        if self._ends_within(_WORK_TO_CUT, None):
            return None
        depths = range(held, size - 1, size // _DEPTHS_TO_TRY + 1)
        return max(takewhile(partial(self._ends_within, _WORK_IN_THE_TOP), depths), default=None)

    def _ends_within(self, work: int, shared_picks: int | None) -> bool:
        """Does the top of the tree? With no depth, that is all of it."""
        self._checkpoint()
        held, allowed = members(self._scope.holding), np.ones(self._variables, np.bool_)
        space = self._space(held, allowed, _NO_PART, 1, shared_picks)
        return self.kernel.count(space, work=work)[2]

    def _space(
        self, held: list[int], allowed: Flags, part: int, parts: int, shared_picks: int | None
    ) -> Space:
        size, clauses = self._scope.size, self._clauses
        width = np.diff(clauses.positive.members.starts).astype(np.int32)
        waiting = np.diff(clauses.negative.starts).astype(np.int32)
        negative_units = np.flatnonzero((width == 0) & (waiting == 1))
        allowed[clauses.negative.items[clauses.negative.starts[negative_units]]] = False
        armed, position = bitset_of(waiting == 0), np.zeros(len(ENTRIES), np.int64)
        position[BARRED] = self._variables - allowed.sum()
        return Space(
            clauses=clauses,
            held=np.array(held, np.int32),
            part=part,
            parts=parts,
            shared_picks=size if shared_picks is None else shared_picks,
            position=position,
            picks=np.zeros(size, np.int64),
            free=allowed,
            barred=np.argsort(allowed, kind="stable").astype(np.int32),
            width=width,
            waiting=waiting,
            armed=armed,
            unhit=np.full((size + 1, armed.shape[1]), -1, np.int64),
            violated=np.zeros_like(armed[0]),
            heights=np.zeros(size, np.int64),
            stamps=np.zeros(self._variables + 1, np.int64),
            tally=np.zeros(len(width) + 1, np.int64),
        )


def indexed(variables: int, clauses: Iterable[Sequence[int]], checkpoint: Checkpoint) -> Clauses:
    kept = []
    for number, clause in enumerate(clauses):
        if not number % _CLAUSES_PER_CHECKPOINT:
            checkpoint()
        distinct = set(clause)
        if len(set(map(abs, distinct))) == len(distinct):
            kept.append(sorted(distinct))
    lengths = np.fromiter(map(len, kept), np.int64, len(kept))
    literals = np.fromiter(chain.from_iterable(kept), np.int64, int(lengths.sum()))
    owners = np.repeat(np.arange(len(kept)), lengths)
    plain, elements = literals > 0, np.abs(literals) - 1
    narrow_first = np.argsort(np.bincount(owners[plain], minlength=len(kept)), kind="stable")
    owners = np.argsort(narrow_first)[owners]
    checkpoint()
    positive = _lists(len(kept), owners[plain], elements[plain])
    return Clauses(
        positive=families.indexed(positive, np.arange(variables), checkpoint),
        negative=_lists(len(kept), owners[~plain], elements[~plain]),
        positive_in=_lists(variables, elements[plain], owners[plain]),
        negative_in=_lists(variables, elements[~plain], owners[~plain]),
    )


def _lists(count: int, keys: Numbers, items: Numbers) -> Lists:
    starts = np.append(0, np.cumsum(np.bincount(keys, minlength=count)))
    return Lists(starts, items[np.argsort(keys, kind="stable")].astype(np.int32))
