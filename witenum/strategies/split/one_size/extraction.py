"""Getting one new witness out of a set, or learning that it has none.

Put the set in some order, and search for the shortest prefix that says yes: its last element is in
a witness. Fix that element, and repeat inside the prefix. Then ask about the result by itself.
"""

from collections.abc import Collection
from enum import Enum, auto
from math import comb

from witenum.strategies.split.one_size.prefixes import even_cut
from witenum.strategies.split.one_size.state import SearchState
from witenum.strategies.tasks import Actions, BrokenPromise, Question
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import (
    EMPTY,
    Subset,
    highest,
    is_inside,
    members,
    single,
    singles,
    subset_of,
)

# With a randomized oracle, a wrong turn only makes the confirmation fail. So the first attempts
# accept this chance of a wrong answer, and remember no such no.
UNAMPLIFIED_RISK = 0.05
_UNAMPLIFIED_ATTEMPTS = 3
# After so many unknowns in one extraction's step, smaller questions are the better bet.
_UNKNOWNS_PER_STEP = 3

NOT_MONOTONE = (
    "the test said yes to {}, but its answers on the sets inside it leave no witness there. "
    "It must say yes exactly when a set contains a witness of k elements; if it doesn't, pass "
    "monotone=False, or declare how often it errs"
)
TOO_SMALL = (
    "the test said yes to {}, which has fewer than k elements. "
    "It must say yes only when a set contains a witness of exactly k; is k too large?"
)


class Outcome(Enum):
    FOUND = auto()  # `fixed` is a witness
    UNDECIDED = auto()  # the oracle has no answer on `fixed` by itself
    CLEARED = auto()  # the question is a known no now
    DUPLICATE = auto()  # another task got to the same witness first
    STUCK = auto()  # too many unknowns
    INCONSISTENT = auto()  # the answers don't add up


class Extraction:
    """A search of `question`, which holds no known witness."""

    def __init__(
        self, question: Subset, state: SearchState, others: Collection["Extraction"]
    ) -> None:
        self.question = question
        self.fixed = EMPTY
        # The first element that was fixed. Other tasks leave it out of their questions.
        self.claim = EMPTY
        # The smallest set known to be a yes. It holds `fixed` and `_free`.
        self.yes: Subset | None = None
        self.calls = 0
        self._state = state
        self._size = state.goal.size
        self._others = others
        self._free = question
        self._last_yes: Subset | None = None
        self._unamplified = self._ignoring_nos = False

    def run(self) -> Actions[Outcome]:
        rates = self._state.goal.rates
        for _ in range(0 if rates.exact else _UNAMPLIFIED_ATTEMPTS):
            self._unamplified = True
            if (outcome := (yield from self._attempt())) is not Outcome.INCONSISTENT:
                return outcome
            if rates.false_positive:
                self.yes = None
        # A remembered no may be false too, however unlikely, and would mislead every attempt.
        self._unamplified, self._ignoring_nos = False, not rates.exact
        if (outcome := (yield from self._attempt())) is Outcome.INCONSISTENT:
            raise BrokenPromise(NOT_MONOTONE, self.yes or self.question)
        return outcome

    def _attempt(self) -> Actions[Outcome]:
        self.fixed, self._free = EMPTY, self.question if self.yes is None else self.yes
        while (missing := self._size - self.fixed.bit_count()) < self._free.bit_count() or (
            self.yes is None
        ):
            if outcome := (yield from self._narrow(missing)):
                return outcome
            if self._is_duplicate():
                return Outcome.DUPLICATE
        # No answer has shown that the free elements are needed: only the size says so.
        unproven, self.fixed = self._free, self.fixed | self._free
        return (yield from self._confirm(unproven))

    def _narrow(self, missing: int) -> Actions[Outcome | None]:
        """Fix one more element, or at least leave fewer free ones."""
        order, low = self._arrange(missing)
        opening, high = self.yes is None, len(order)
        if low >= high and not opening:
            return Outcome.INCONSISTENT
        density, known_no = self._state.density, low
        unknown: set[int] = set()
        prefix = self.fixed | subset_of(order[:low])
        while high - low > (0 if self.yes is None else 1):
            chance = density.chance_within if opening and density.estimated else None
            cut = even_cut(low, high, missing, chance, sure=self.yes is not None)
            while cut in unknown:
                cut = (low + cut) // 2
            if cut == low or len(unknown) == _UNKNOWNS_PER_STEP:
                return Outcome.STUCK
            longer = prefix | subset_of(order[low:cut])
            risk = UNAMPLIFIED_RISK if self._unamplified and longer != self.question else None
            answer = yield from self._send(Question(longer, false_no=risk, false_yes=risk))
            if answer.unknown:
                unknown.add(cut)
            elif answer.no:
                if opening:
                    density.passed(comb(cut, missing) - comb(low, missing))
                low, prefix = cut, longer
            elif self.yes == longer:
                high = cut
            else:  # A hint got further than this search.
                assert self.yes is not None
                self.fixed &= self.yes
                self._free = self.yes & ~self.fixed
                return None
        if self.yes is None:
            self._state.nos.add(prefix)
            return Outcome.CLEARED
        if low > known_no and not self._unamplified:
            self._state.nos.add(prefix)
        if opening:
            density.passed((comb(high, missing) - comb(low, missing)) // 2)
            density.hit()
        self._free = subset_of(order[:high])
        if high > missing:
            self.fixed |= single(order[low])
            self.claim = self.claim or self.fixed
            self._free = self._free & ~self.fixed if missing > 1 else EMPTY
        return None

    def _arrange(self, missing: int) -> tuple[list[int], int]:
        """The free elements in search order, and the length of a prefix that is a known no."""
        nos = [] if self._ignoring_nos else self._state.nos.around(self.fixed)
        overlaps = [no & self._free for no in nos]
        cleared = EMPTY
        if missing == 1:
            for overlap in overlaps:
                cleared |= overlap
        else:
            cleared = max(overlaps, key=int.bit_count, default=EMPTY)
        first, rest = members(cleared), members(self._free & ~cleared)
        self._state.random.shuffle(rest)
        return first + rest, max(len(first), missing - 1)

    def _confirm(self, unproven: Subset) -> Actions[Outcome]:
        witness = self.fixed
        if witness in self._state.reported:
            return Outcome.DUPLICATE
        if not self._ignoring_nos and self._state.nos.cover(witness):
            return Outcome.INCONSISTENT
        if witness != self._last_yes or (
            self._unamplified and self._state.goal.rates.false_positive
        ):
            risk = UNAMPLIFIED_RISK if self._unamplified else None
            answer = yield from self._send(Question(witness, false_no=risk))
            if not answer.yes:
                return Outcome.UNDECIDED if answer.unknown else Outcome.INCONSISTENT
        for element in singles(EMPTY if self._state.goal.rates.false_positive else unproven):
            # A yes would raise, since the set is too small; a wrong no costs nothing.
            yield from self._send(Question(witness & ~element, false_no=UNAMPLIFIED_RISK))
        return Outcome.FOUND

    def _is_duplicate(self) -> bool:
        if not self.fixed:
            return False
        elsewhere = (other.fixed for other in self._others if other is not self)
        if any(is_inside(self.fixed, fixed) for fixed in elsewhere):
            return True
        known = self._state.knowledge.avoided.holding(highest(self.fixed))
        within = self.fixed | self._free
        return any(is_inside(self.fixed, each) and is_inside(each, within) for each in known)

    def _send(self, question: Question) -> Actions[Answer]:
        self.calls += 1
        answer = yield question
        if answer.yes:
            self._last_yes = question.within
            self.yes = question.within if answer.hint is None else answer.hint
            if self.yes.bit_count() < self._size:
                raise BrokenPromise(TOO_SMALL, self.yes)
        elif answer.hint is not None:
            self._state.knowledge.add_no(answer.hint)
        return answer
