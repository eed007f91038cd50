"""From a set that said no to a maximal one.

Put the other elements in a row, and search for its longest start that leaves the set a no. Add that
start, refuse the next element, and go on with the rest.
"""

from collections import Counter
from random import Random

from witenum.strategies import tasks
from witenum.strategies.split.gaps import Gaps
from witenum.strategies.split.knowledge import Knowledge
from witenum.strategies.split.minimal.forecast import Forecast
from witenum.strategies.split.packing import Packing
from witenum_oracles.protocols import Answer
from witenum_oracles.set_index import SupersetIndex
from witenum_oracles.subsets import EMPTY, Subset, members, single, subset_of

# An element that this share of the minimal sets need is likely to be needed again.
_COMMON_SHARE = 0.25
# Beyond so many elements, a walk among small nos can take minutes. So one in so many is grown.
_MANY_ELEMENTS, _MOST_SMALL_NOS = 2000, 30
# So many refusals tell roughly how a growth will end. More tell it better, for more calls.
_REFUSALS_TO_JUDGE = 3
# If more elements than this cause an unknown, it is likely a matter of size or of chance.
_MOST_UNTESTABLE = 8


class Growth:
    def __init__(self, goal: tasks.Goal, knowledge: Knowledge, random: Random) -> None:
        self.abandoned = self.is_running = False
        self.forecast = Forecast(goal, knowledge)
        # The elements that made the latest growth's questions unknown.
        self.untestable = EMPTY
        self._goal = goal
        self._knowledge = knowledge
        self._random = random
        self._free = goal.universe & ~goal.holding
        self._gaps = Gaps(goal.elements)
        self._grown = SupersetIndex(goal.elements)
        self._lacked: Counter[int] = Counter()
        # The calls of shrinking that `after_shrinking` hasn't matched yet.
        self._credit = 0
        # Since the last growth.
        self._packed_nos = 0

    def measured(self, packed: tasks.Task) -> tasks.Task:
        """The other method's task. A witness's own yes doesn't count, since both must ask that."""

        def observe(step: tasks.Action) -> tasks.Actions[Answer]:
            answer = yield step
            if isinstance(step, tasks.Question) and not self.is_running:
                size = ((answer.hint or step.within) & self._free).bit_count()
                if answer.no or size > self.forecast.size:
                    self.forecast.packed[size if answer.no else 0] += 1
            return answer

        return tasks.intercepted(packed, observe)

    def is_overdue(self, no: Subset, size: int) -> bool:
        """Whether a packed no is one too many that holds few of the sets of this size."""
        self._packed_nos += 1
        if self._goal.elements <= _MANY_ELEMENTS or self._packed_nos <= _MOST_SMALL_NOS:
            return False
        return bool((no.bit_count() / self._goal.universe.bit_count()) ** size < 1 / 3)

    def after_shrinking(self, yes: Subset, calls: int) -> tasks.Task:
        """Grow the nos that show that it needs its common elements, in about as many calls.

        A maximal no shows the same for many later sets, whose shrinking then needn't ask.
        """
        yeses, nos = self._knowledge.yeses, self._knowledge.nos
        self._credit += calls
        needed = nos.needed(yes) & ~self._grown.needed(yes) & self._free
        for element in sorted(members(needed), key=yeses.count, reverse=True):
            if self._credit <= 0 or yeses.count(element) < max(2, _COMMON_SHARE * len(yeses.sets)):
                return
            calls = yield from self.grow(nos.largest_around(yes ^ single(element)))
            self._credit -= calls

    def grow(
        self, no: Subset, *, apart: bool = False, until_yes: bool = False
    ) -> tasks.Actions[int]:
        """Returns the calls. With `apart`, it takes in what the earlier nos lack, if it can."""
        if self.is_running:  # Side by side, two would likely end in the same no.
            return 0
        self.is_running, self.untestable, self._packed_nos = True, EMPTY, 0
        order, first, refused, calls = self._order(apart), no.bit_count(), EMPTY, 1
        while row := self._addable(no, order, refused):
            refusals, size = refused.bit_count(), (no & self._free).bit_count()
            share = refusals / (no.bit_count() - first + refusals + 2)
            is_judged = apart and refusals >= _REFUSALS_TO_JUDGE
            if is_judged and self.forecast.gives_up(size, len(row), share, calls):
                break
            low, high, is_yes = 0, len(row) + 1, False
            while high - low > 1 and not self.abandoned:
                cut = self._gaps.cut(low, high, len(row))
                question = no | subset_of(row[low:cut])
                calls += self._knowledge.infer(question) is None
                if (answer := (yield from self._knowledge.ask(question))).no:
                    no, low = answer.hint or question, cut
                else:
                    high, is_yes = cut, answer.yes
            self._gaps.add(low, len(row))
            refused |= (element := subset_of(row[low : low + 1]))
            self.untestable |= EMPTY if is_yes else element
            if self.abandoned or self.untestable.bit_count() > _MOST_UNTESTABLE:
                self.untestable = EMPTY
                break
            if is_yes and until_yes:
                break
        else:
            self._grown.add(no)
            self._lacked.update(members(self._free & ~no))
            self.forecast.growths.append(((no & self._free).bit_count(), calls))
        self.forecast.growth_calls += calls
        self.is_running = False
        return calls

    def _order(self, apart: bool) -> list[int]:
        """The last are the likeliest to be refused: the heavy ones, or those in many yeses."""
        order, weights = members(self._free), self._goal.weights
        self._random.shuffle(order)
        order.sort(key=weights.__getitem__ if weights else self._knowledge.yeses.count)
        return sorted(order, key=self._lacked.__getitem__, reverse=True) if apart else order

    def _addable(self, no: Subset, order: list[int], refused: Subset) -> list[int]:
        """Elements in that order, which all together complete no known yes."""
        avoided, goal = self._knowledge.avoided, self._goal
        packing = Packing(no, goal.elements, avoided, EMPTY)
        left = filter(set(members(self._free & ~no & ~refused)).__contains__, order)
        row = [each for each in left if not avoided.count(each) or packing.take(single(each))]
        return row[: max(goal.max_question - no.bit_count(), 0)]
