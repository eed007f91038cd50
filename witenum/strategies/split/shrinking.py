"""From a set that said yes to a minimal one.

Shuffle the set, and search for the shortest prefix that says yes. Its last element is needed, and
those after it are not. Keep that element, and search again among those before it.

An unknown is treated as a no. The result is then still a yes, but may have elements to spare, so
the list never relies on its being minimal.
"""

from random import Random

from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.packing import shuffled
from witenum.strategies.tasks import Steps
from witenum_oracles.subsets import Subset, is_inside, members, single, subset_of


class Shrinking:
    """Shrinks `yes`, but for the elements of `holding`, to a set of about the `expected` size."""

    def __init__(
        self, knowledge: Knowledge, yes: Subset, holding: Subset, expected: int, random: Random
    ) -> None:
        # `kept` and `_order` together are always a yes.
        self.kept = self._holding = holding
        self._order = shuffled(yes & ~holding, random)
        self.calls = 0
        self.abandoned = False
        self._knowledge = knowledge
        self._expected = expected
        self._first_length = len(self._order)

    def run(self, running: "list[Shrinking]") -> Steps[Subset | None]:
        """The small yes, or None if another shrinking is on its way to the same one."""
        running.append(self)
        while self._order and not self.abandoned:
            yield from self._cut_to_shortest_yes()
            if self._order and not self.abandoned:
                self.kept |= single(self._order.pop())
                others = (other.kept for other in running if other is not self)
                self.abandoned = any(is_inside(self.kept, kept) for kept in others)
        running.remove(self)
        return None if self.abandoned else self.kept

    def _cut_to_shortest_yes(self) -> Steps[None]:
        knowledge = self._knowledge
        longest_no = -1
        while longest_no + 1 < len(self._order):
            if knowledge.yeses.one_inside(self.kept | subset_of(self._order)) is not None:
                self.abandoned = True
            if self.abandoned:
                return
            cut = self._cut(longest_no)
            question = self.kept | subset_of(self._order[:cut])
            if (answer := knowledge.infer(question)) is None:
                self.calls += 1
                answer = yield from knowledge.ask_test(question)
            if not answer.yes:
                longest_no = cut
                continue
            del self._order[cut:]
            if answer.hint is not None and answer.hint | self._holding != question:
                hinted = set(members(answer.hint))
                self._order = [element for element in self._order if element in hinted]
                self.kept &= answer.hint | self._holding
                self._expected = self.kept.bit_count() + len(self._order)
                longest_no = -1

    def _cut(self, longest_no: int) -> int:
        """The length at which a prefix is as likely to say yes as no."""
        length = len(self._order)
        missing: float = self._expected - self.kept.bit_count()
        if longest_no < 0 and (missing <= 0 or self._knowledge.nos.cover(self.kept)):
            return 0
        if missing <= 0:
            # It is larger than expected. Go by how thickly the needed elements have lain so far.
            found, passed = (self.kept & ~self._holding).bit_count(), self._first_length - length
            missing = max(1, length * found / max(passed, 1))
        # The last of `missing` random positions is below x with chance (x / length) ** missing.
        halfway = (1 + (max(longest_no, 0) / length) ** missing) / 2
        cut: int = round(length * halfway ** (1 / missing))
        return min(max(cut, longest_no + 1), length - 1)
