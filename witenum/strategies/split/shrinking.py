"""From a set that said yes to a minimal one.

Put the set in a random order, and search for the shortest prefix that says yes. Its last element is
needed, and those after it are not. Keep that element, and search again among those before it. The
order is never written down: each prefix is drawn between the longest no and the shortest yes.

It may go by the elements' own order instead. That costs scattered elements no more, and where the
needed ones are neighbors, the `gaps` between them say where to cut.

An unknown is treated as a no, which may keep an element that only made the test answer. So after an
unknown the result is shrunk again, until it stays the same. It is still a yes, but may have
elements to spare, so the list never relies on its being minimal.
"""

from bisect import bisect_left
from random import Random

from witenum.strategies.split.gaps import Gaps
from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.random_parts import random_part
from witenum.strategies.tasks import Actions
from witenum_oracles.subsets import EMPTY, Subset, below, is_inside

# Where so many elements will be kept, and this share of all, it pays to look in the earlier nos for
# needed ones first. The others can then be dropped many at a time.
_MANY, _DENSE_SHARE = 6, 1 / 8
# Two needed elements count as neighbors if their gap is at most this share of the usual one.
_NEIGHBORS_GAP = 1 / 16


class Shrinking:
    """Shrinks `yes`, but for the elements of `holding`, to a set of about the `expected` size."""

    def __init__(
        self,
        knowledge: Knowledge,
        yes: Subset,
        holding: Subset,
        expected: int,
        random: Random,
        *,
        in_order: bool = False,
    ) -> None:
        # `kept` and `_rest` together are always a yes.
        self.kept = self._holding = holding
        self._rest = yes & ~holding
        self.calls = 0
        self.abandoned = False
        self._knowledge = knowledge
        self._expected = expected
        self._random = random
        self._is_dense = expected >= max(_MANY, _DENSE_SHARE * yes.bit_count())
        self._looked_up = EMPTY
        self._first_length = self._rest.bit_count()
        self._met_unknown = self._follows_neighbor = False
        self._gaps = Gaps(self._first_length) if in_order else None

    def run(self, running: "list[Shrinking]") -> Actions[Subset | None]:
        """The small yes, or None if another shrinking is on its way to the same one."""
        running.append(self)
        while self._rest and not self.abandoned:
            start, self._met_unknown = self.kept | self._rest, False
            yield from self._keep_the_needed(running)
            if self._met_unknown and self.kept != start:
                self.kept, self._rest = self._holding, self.kept & ~self._holding
                self._expected = (self.kept | self._rest).bit_count()
                self._is_dense, self._looked_up = True, EMPTY
        running.remove(self)
        return None if self.abandoned else self.kept

    def _keep_the_needed(self, running: "list[Shrinking]") -> Actions[None]:
        while self._rest and not self.abandoned:
            if self._is_dense and (whole := self.kept | self._rest) != self._looked_up:
                self._looked_up = whole
                self.kept |= self._knowledge.nos.needed(whole)
                self._rest &= ~self.kept
            if needed := (yield from self._cut_to_shortest_yes()):
                self.kept |= needed
                self._rest ^= needed
                others = (other.kept for other in running if other is not self)
                self.abandoned = any(is_inside(self.kept, kept) for kept in others)

    def _cut_to_shortest_yes(self) -> Actions[Subset]:
        """Returns its last element, if any."""
        knowledge = self._knowledge
        no, longest_no, length = EMPTY, -1, self._rest.bit_count()
        while longest_no + 1 < self._rest.bit_count():
            self.abandoned |= knowledge.yeses.any_inside(self.kept | self._rest)
            if self.abandoned:
                break
            cut = self._cut(longest_no, length)
            if self._gaps:
                prefix = _lowest(self._rest, cut)
            else:
                prefix = no | random_part(self._rest ^ no, cut - no.bit_count(), self._random)
            question = self.kept | prefix
            if (answer := knowledge.infer(question)) is None:
                self.calls += 1
                answer = yield from knowledge.ask_test(question)
            if not answer.yes:
                self._met_unknown |= answer.unknown
                no, longest_no = prefix, cut
                continue
            self._rest = prefix
            if answer.hint is not None and answer.hint | self._holding != question:
                self._rest &= answer.hint
                self.kept &= answer.hint | self._holding
                self._expected = (self.kept | self._rest).bit_count()
                no, longest_no, length = EMPTY, -1, self._rest.bit_count()
        if self._gaps:
            gap, missing = length - self._rest.bit_count(), self._expected - self.kept.bit_count()
            self._gaps.add(gap, length)
            self._follows_neighbor = gap * max(missing, 1) <= _NEIGHBORS_GAP * length
        return EMPTY if self.abandoned else self._rest ^ no

    def _cut(self, longest_no: int, first_length: int) -> int:
        """The length at which a prefix is as likely to say yes as no."""
        length = self._rest.bit_count()
        missing: float = self._expected - self.kept.bit_count()
        # Once it is larger than expected, the gaps tell whether to ask if it is done.
        may_ask = longest_no < 0 and (missing >= 0 or not self._gaps)
        if may_ask and (missing <= 0 or self._knowledge.nos.cover(self.kept)):
            return 0
        if self._gaps and (missing <= 0 or self._follows_neighbor):
            low, high = first_length - length, first_length - longest_no
            return first_length - self._gaps.cut(low, high, first_length)
        if missing <= 0:
            # It is larger than expected. Go by how thickly the needed elements have lain so far.
            found, passed = (self.kept & ~self._holding).bit_count(), self._first_length - length
            missing = max(1, length * found / max(passed, 1))
        # The last of `missing` random positions is below x with chance (x / length) ** missing.
        halfway = (1 + (max(longest_no, 0) / length) ** missing) / 2
        cut: int = round(length * halfway ** (1 / missing))
        return min(max(cut, longest_no + 1), length - 1)


def _lowest(subset: Subset, count: int) -> Subset:
    stops = range(subset.bit_length())
    return subset & below(
        bisect_left(stops, count, key=lambda at: (subset & below(at)).bit_count())
    )
