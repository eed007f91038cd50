"""Conflicts or repairs as they are met, however large. The first takes a solve for each element.

This is MARCO (Liffiton and others, 2016). Take a maximal set that holds no known witness and lies
in no known no. A yes is shrunk to a new witness, and a no is a maximal one. Earlier nos show which
elements a yes can't do without (Bendík and others, 2018), which saves most of the shrinking.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from itertools import accumulate
from operator import or_

from witenum_oracles.conflicts.findings import Findings
from witenum_oracles.conflicts.monotone import shrink
from witenum_oracles.conflicts.proposer import Proposer
from witenum_oracles.protocols import Answer, Steps
from witenum_oracles.subsets import EMPTY, Subset, below, members, single, subset_of

# A no that is kept can save a solve, and costs a little before each shrinking.
_NOS_KEPT = 5_000


def marco(search: Findings) -> Steps:
    proposer = Proposer(search)
    to_meet, to_avoid = _Family(search.to_meet), _Family(search.to_avoid)
    nos: deque[Subset] = deque(maxlen=_NOS_KEPT)
    met = 0

    def ask(question: Subset, near: Subset) -> Answer:
        answer = search.test.ask(question, near | to_avoid.involved)
        if answer.no and answer.hint is not None:
            nos.append(answer.hint)
        return answer

    while True:
        proposer.catch_up()
        nos.extend(search.allowed & ~each for each in search.to_meet[met:])
        met = len(search.to_meet)
        if (model := proposer.solver.solve([])) is None:
            return
        seed = search.allowed & ~to_avoid.trimmed(search.allowed & ~proposer.chosen(model))
        answer = ask(seed, EMPTY)
        if answer.no:
            search.to_meet.append(search.allowed & ~seed)
            yield search.pause()
            continue
        if answer.hint is not None:
            yes, is_minimal = shrink(ask, answer.hint, nos, search.test)
            if is_minimal:
                yield search.found(yes)
                continue
            seed = yes | search.holding
        # An unknown settles nothing. A minimal seed is settled by any answer, or stays undecided.
        yield search.judge(to_meet.trimmed(seed, search.holding))


class _Family:
    """Follows a list of sets that grows."""

    def __init__(self, sets: Sequence[Subset]) -> None:
        self.involved = EMPTY
        self._sets = sets
        self._indexed = 0
        # For each element, the places in the list of the sets that hold it.
        self._places: defaultdict[int, Subset] = defaultdict(int)

    def trimmed(self, meeting: Subset, kept: Subset = EMPTY) -> Subset:
        """From a set that meets all of them, one with no element to spare but those of `kept`."""
        self._catch_up()
        elements = members(meeting & self.involved & ~kept) + members(kept)
        places = [self._places[element] for element in elements]
        later = list(accumulate(reversed(places), or_, initial=EMPTY))[-2::-1]
        everything, met, needed = below(self._indexed), EMPTY, []
        for element, own, others in zip(elements, places, later, strict=False):
            if met | others != everything:
                needed.append(element)
                met |= own
        return subset_of(needed) | kept

    def _catch_up(self) -> None:
        for place, each in enumerate(self._sets[self._indexed :], self._indexed):
            self.involved |= each
            for element in members(each):
                self._places[element] |= single(place)
        self._indexed = len(self._sets)
