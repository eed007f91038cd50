"""An audit after any strategy for witnesses of one size, for `from_oracle(audit=N)`."""

from typing import Any

from witenum.strategies.minimal.audit import audit
from witenum.strategies.minimal.knowledge import Knowledge
from witenum.strategies.tasks import Found, Goal, Question, Spawn, Task, Wait
from witenum_oracles.subsets import Subset


def audited(first: Task, goal: Goal) -> Task:
    knowledge = Knowledge(goal)
    witnesses: list[Subset] = []
    running = 0

    def overheard(task: Task) -> Task:
        nonlocal running
        running += 1
        answer: Any = None
        while True:
            try:
                step = task.send(answer)
            except StopIteration:
                running -= 1
                return
            answer = yield Spawn(overheard(step.task)) if isinstance(step, Spawn) else step
            if isinstance(step, Found):
                witnesses.append(step.witness)
                knowledge.add_yes(step.witness)
            elif isinstance(step, Question) and _is_reliable(step, goal) and answer.no:
                knowledge.hear(step.within, answer)

    yield from knowledge.recall(goal.known)
    yield from overheard(first)
    while running:
        yield Wait()
    yield from audit(goal, knowledge, witnesses, goal.random("audit"))


def _is_reliable(question: Question, goal: Goal) -> bool:
    return not question.holding and (question.false_no is None or not goal.rates.false_negative)
