"""The asking driver: it runs a strategy's tasks, and every question passes through it."""

from collections.abc import Iterator
from typing import Any

from witenum.engine.meter import Meter, Stopped
from witenum.errors import OracleError
from witenum.strategies.tasks import BrokenPromise, Found, Question, Spawn, Task
from witenum.universe import Universe
from witenum_oracles.protocols import Batch, InclusionOracle
from witenum_oracles.subsets import Subset, members


def ask(first: Task, oracle: InclusionOracle, meter: Meter, universe: Universe) -> Iterator[Batch]:
    """Run tasks depth first, so that few are alive at once, and yield what they find."""
    tasks = [first]
    answer: Any = None
    while tasks:
        meter.checkpoint()
        try:
            step = tasks[-1].send(answer)
        except StopIteration:
            step = None
            tasks.pop()
        except BrokenPromise as broken:
            raise _oracle_error(broken.template, broken.subsets, universe) from None
        answer = None
        if isinstance(step, Question):
            answer = _call(step, oracle, meter, universe)
        elif isinstance(step, Found):
            yield Batch(1, [tuple(members(step.witness))], last=False)
        elif isinstance(step, Spawn):
            tasks.append(step.task)


def _call(question: Question, oracle: InclusionOracle, meter: Meter, universe: Universe) -> bool:
    meter.begin_call()
    try:
        return oracle.contains(question.within)
    except Stopped:
        raise
    except Exception as error:
        asked = universe.describe(question.within)
        raise OracleError(
            f"the oracle failed on {asked}: {type(error).__name__}: {error}",
            [frozenset(universe.witness(question.within))],
        ) from error


def _oracle_error(template: str, subsets: tuple[Subset, ...], universe: Universe) -> OracleError:
    return OracleError(
        template.format(*map(universe.describe, subsets)),
        [frozenset(universe.witness(subset)) for subset in subsets],
    )
