"""The asking driver: it runs a strategy's tasks, and every question passes through it."""

from collections.abc import Iterator
from typing import Any

from witenum.engine.amplification import ErrorBudget, amplified
from witenum.engine.meter import Meter, Stopped
from witenum.errors import OracleError
from witenum.strategies.tasks import BrokenPromise, Pause, Question, Spawn, Step, Task, Wait
from witenum.universe import Universe
from witenum_oracles.protocols import Answer, Rates
from witenum_oracles.subsets import Subset


def ask(
    first: Task, oracle: Any, meter: Meter, universe: Universe, rates: Rates, budget: ErrorBudget
) -> Iterator[Step]:
    """Run tasks depth first, so that few are alive at once, and yield what they find."""

    def reliable(task: Task) -> Task:
        answer: Any = None
        while True:
            try:
                step = task.send(answer)
            except StopIteration:
                return
            if isinstance(step, Question):
                answer = yield from amplified(step, rates, budget)
            else:
                answer = yield step

    tasks = [reliable(first)]
    answer: Any = None
    while tasks:
        meter.checkpoint()
        try:
            step = tasks[-1].send(answer)
        except StopIteration:
            step = Pause()
            tasks.pop()
        except BrokenPromise as broken:
            raise _oracle_error(broken.template, broken.subsets, universe) from None
        answer = None
        if isinstance(step, Question):
            answer = _call(step, oracle, meter, universe)
        elif isinstance(step, Spawn):
            tasks.append(reliable(step.task))
        elif isinstance(step, Wait):
            tasks.insert(0, tasks.pop())
        else:
            yield step


def _call(question: Question, oracle: Any, meter: Meter, universe: Universe) -> Answer:
    meter.begin_call()
    try:
        if question.holding:
            answer = oracle.extends(question.holding, question.within)
        else:
            answer = oracle.contains(question.within)
    except Stopped:
        raise
    except Exception as error:
        asked = universe.describe(question.within)
        raise OracleError(
            f"the oracle failed on {asked}: {type(error).__name__}: {error}",
            [frozenset(universe.witness(question.within))],
        ) from error
    return answer if isinstance(answer, Answer) else Answer(answer)


def _oracle_error(template: str, subsets: tuple[Subset, ...], universe: Universe) -> OracleError:
    return OracleError(
        template.format(*map(universe.describe, subsets)),
        [frozenset(universe.witness(subset)) for subset in subsets],
    )
