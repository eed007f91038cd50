"""Running a piece of a strategy by itself."""

from witenum.core.trust import Trust
from witenum.strategies.tasks import Goal, Question, Spawn
from witenum_oracles.protocols import Answer, Rates


def goal(n, k, seed=0):
    return Goal(n, k, 0, seed, 1, Rates(), None, lambda: 1e-6, Trust(), {})


def drive(task, oracle=None):
    """What `task` returns, where `oracle` answers about a subset."""
    answer = None
    while True:
        try:
            step = task.send(answer)
        except StopIteration as end:
            return end.value
        answer = Answer(oracle(step.within)) if isinstance(step, Question) else None
        if isinstance(step, Spawn):
            drive(step.task, oracle)
