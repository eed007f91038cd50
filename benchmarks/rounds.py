"""A driver on a simulated clock, for which every call takes one round."""

from collections import deque
from statistics import mean

from witenum.strategies.minimal import split_minimal
from witenum.strategies.tasks import Found, Goal, Question, Spawn, Wait
from witenum_oracles.black_box import BlackBox
from witenum_oracles.protocols import Rates


def in_rounds(universe, test, up_to, *, slots, seed, holding=0):
    """The minimal sets as bits, the calls made, and the rounds that they took."""
    n, box = len(universe), BlackBox(list(universe), test)
    goal = Goal(n, up_to, holding, seed, slots, Rates(), None, None, n, None, True)
    ready, waiting, flights = [(split_minimal(goal), None)], [], deque()
    found, calls, now = [], 0, 0
    while ready or waiting or flights:
        if not ready or len(flights) == slots:
            ready[:0], waiting = waiting, []
            if flights:
                now, task, question = flights.popleft()
                ready.append((task, box.ask(question)))
            continue
        task, answer = ready.pop()
        try:
            step = task.send(answer)
        except StopIteration:
            continue
        if isinstance(step, Question):
            calls += 1
            flights.append((now + 1, task, step.within))
        else:
            (waiting if isinstance(step, Wait) else ready).append((task, None))
        if isinstance(step, Spawn):
            ready.append((step.task, None))
        elif isinstance(step, Found):
            found.append(step.witness)
    return found, calls, now


def means(universe, test, up_to, slots, seeds):
    """The calls and the rounds, on average over the seeds."""
    runs = [in_rounds(universe, test, up_to, slots=slots, seed=seed) for seed in seeds]
    return mean(calls for _, calls, _ in runs), mean(rounds for _, _, rounds in runs)
