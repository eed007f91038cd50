"""The first questions of a run, which show that the test can say no at all."""

from witenum.strategies.tasks import BrokenPromise, Goal, Question, Steps
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import EMPTY, Subset, single


def opening(goal: Goal) -> Steps[dict[Subset, Answer]]:
    """The answers so far, among them the empty set's.

    A program that crashes looks like one that says yes, so the search begins only once it has said
    no. If it is monotone and says no to anything, it says no to one element or to none.
    """
    if not (guard := goal.crash_guard):
        return {EMPTY: (yield Question(EMPTY))}
    said = {EMPTY: (yield Question(EMPTY)) if guard.check_empty else Answer(False)}
    if guard.check_empty and said[EMPTY].no:
        return said
    if not said[EMPTY].yes and goal.size:
        for question in map(single, range(goal.elements)):
            said[question] = yield Question(question)
            if said[question].no:
                return said
    for question, answer in said.items():
        if answer.yes:
            complaint = guard.complaint(question).replace("{", "{{").replace("}", "}}")
            raise BrokenPromise(complaint, question)
    return said
