"""From a set that said no to a maximal one, where that is worth its calls.

A no with a share p of the elements holds about p ** s of the sets of s elements. For large s, only
a no that lacks few elements settles much.
"""

from math import log
from random import Random

from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.random_parts import random_part
from witenum.strategies.tasks import Actions, Goal, Task
from witenum_oracles.set_index import SupersetIndex
from witenum_oracles.subsets import Subset, members, single

# The guess before the first growth. Less tries one sooner, also on tests where it is a waste.
_FIRST_CALLS = 30
# An element that this share of the minimal sets need is likely to be needed again.
_COMMON_SHARE = 0.25
# Beyond so many elements, a walk among small nos can take minutes at any size.
_MANY_ELEMENTS = 2000


class Growth:
    def __init__(self, goal: Goal, knowledge: Knowledge, random: Random) -> None:
        self.abandoned = False
        self._goal = goal
        self._knowledge = knowledge
        self._random = random
        self._grown = SupersetIndex(goal.elements)
        # Running means: how large a no has become, and the calls that it took.
        self._size: float = min(goal.max_question, goal.universe.bit_count())
        self._calls: float = _FIRST_CALLS
        # The calls of shrinking that `after_shrinking` hasn't matched yet.
        self._credit = 0
        self._nos_since_growth = 0

    def after_no(self, no: Subset, candidate_size: int, *, is_large: bool) -> Task:
        """Grow it, if it would then hold more large candidates than as many nos of its size.

        Among many elements, also once nos as they come have taken more calls than a growth does.
        """
        self._nos_since_growth += 1
        gain = candidate_size * log(max(self._size, 1) / max(no.bit_count(), 1))
        is_overdue = self._goal.elements > _MANY_ELEMENTS and self._nos_since_growth > self._calls
        if (is_large and gain > log(1 + self._calls)) or (is_overdue and gain > 1):
            self._nos_since_growth = 0
            yield from self._grow(no)

    def after_shrinking(self, yes: Subset, calls: int) -> Task:
        """Grow the nos that show that it needs its common elements, in about as many calls.

        A maximal no shows the same for many later sets, whose shrinking then needn't ask.
        """
        yeses, nos = self._knowledge.yeses, self._knowledge.nos
        self._credit += calls
        needed = nos.needed(yes) & ~self._grown.needed(yes) & ~self._goal.holding
        for element in sorted(members(needed), key=yeses.count, reverse=True):
            if self._credit <= 0 or yeses.count(element) < max(2, _COMMON_SHARE * len(yeses.sets)):
                return
            calls = yield from self._grow(nos.largest_around(yes ^ single(element)))
            self._credit -= calls

    def _grow(self, no: Subset) -> Actions[int]:
        """Add a part if the test still says no, and otherwise try its halves. Returns the calls."""
        knowledge, most, calls = self._knowledge, self._goal.max_question, 0
        parts = [self._goal.universe & ~knowledge.avoided.completing(no, no)]
        while parts and no.bit_count() < most and not self.abandoned:
            if not (part := parts.pop() & ~no):
                continue
            if (question := no | part).bit_count() <= most:
                if (answer := knowledge.infer(question)) is None:
                    calls += 1
                    answer = yield from knowledge.ask_test(question)
                if answer.no:
                    no = answer.hint or question
                    continue
            if half := random_part(part, part.bit_count() // 2, self._random):
                parts += part ^ half, half
        self._grown.add(no)
        self._size = (self._size + no.bit_count()) / 2
        self._calls = (self._calls + calls) / 2
        return calls
