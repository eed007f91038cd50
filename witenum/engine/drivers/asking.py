"""The asking driver: it runs a strategy's tasks, and puts their questions to the gate."""

from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from witenum.engine.gate import Gate
from witenum.engine.journal.size_record import UNORDERED, SizeRecord
from witenum.engine.meter import Stopped
from witenum.engine.search import Search
from witenum.errors import OracleError
from witenum.strategies import tasks, tracing
from witenum.strategies.split.audit import audited
from witenum_oracles.protocols import Answer, Batch, Scope
from witenum_oracles.subsets import Subset, is_inside, members

_NOTHING = Batch(0, [], last=False)


class AskingDriver:
    counted_earlier = 0

    def __init__(
        self, first_task: tasks.FirstTask, search: Search, scope: Scope, record: SizeRecord | None
    ) -> None:
        self._first_task = first_task
        self._search = search
        self._scope = scope
        if record:
            record.resume("" if search.plan.ascends else UNORDERED)

    def batches(self) -> Generator[Batch, None, None]:
        plan, scope = self._search.plan, self._scope
        gate = self._search.gate(scope)
        goal = self._goal(gate)
        first, trust = self._first_task(goal), goal.trust
        # A search for minimal sets, or with masking, has an audit of its own.
        if trust.audit and trust.infers_at(scope.size):
            first = first if plan.all_sizes_at_once or trust.masking else audited(first, goal)
        try:
            yield from self._batches_of(run_tasks(first, gate), gate)
        except tasks.Contradiction as found:
            raise _explained(found, gate, goal) from None

    def _batches_of(self, steps: Iterator[tasks.Step | None], gate: Gate) -> Iterator[Batch]:
        state, scope = self._search.state, self._scope
        for step in steps:
            if step is None:
                yield _NOTHING
            elif isinstance(step, tasks.Found) and is_inside(scope.holding, step.witness):
                yield Batch(1, [tuple(members(step.witness))], last=False)
            elif isinstance(step, tasks.Settled):
                yield Batch(0, [], last=False, settled=step.size)
            elif isinstance(step, tasks.Undecided):
                state.undecided[tuple(members(step.candidate))] = _reason(step, gate)
            elif isinstance(step, tasks.Pause) and step.share is not None:
                state.share = step.share

    def _earlier_answers(self, gate: Gate) -> dict[Subset, Answer]:
        """A run that retraces the earlier ones meets their answers as it goes, and needs none."""
        journal = self._search.journal
        if not (journal and gate.recorded) or journal.retraces(self._scope.size):
            return {}
        return gate.recorded.reliable()

    def _goal(self, gate: Gate) -> tasks.Goal:
        plan, scope = self._search.plan, self._scope
        options, trust = plan.options, plan.definition.trust
        return tasks.Goal(
            elements=len(plan.definition.universe),
            size=scope.size,
            holding=scope.holding,
            seed=options.seed,
            jobs=options.jobs,
            rates=plan.backend.rates(scope.size),
            miss_chance=options.epsilon if options.guarantee == "each" else None,
            take_risk=self._search.state.budget.take,
            trust=replace(trust, masking=trust.masking & ~scope.excluded),
            known=self._earlier_answers(gate) | gate.first_answers,
            takes_matrices=gate.takes_matrices,
            left_out=scope.excluded,
            any_order=options.order == "any",
            checkpoint=gate.checkpoint,
        )


def _reason(step: tasks.Undecided, gate: Gate) -> str:
    unknown = step.candidate if step.subset is None else step.subset
    reason = gate.reasons.get(unknown, "the test has no answer")
    if step.subset is None:
        return reason
    return f"it may not be minimal, since {gate.universe.describe(unknown)} is unknown: {reason}"


def _explained(found: tasks.Contradiction, gate: Gate, goal: tasks.Goal) -> OracleError:
    """A limit or a failure cuts the tracing short, but the contradiction is still an error."""

    def ask(subset: Subset) -> Answer:
        return gate.ask(subset) if subset.bit_count() <= goal.max_question else Answer(None)

    with suppress(Stopped, OracleError):
        while gate.outstanding:
            gate.collect()
        if pair := tracing.traced(found.yes, found.no, ask, goal.trust.masking):
            return tracing.masking_error(gate.universe, *pair, goal.trust.masking)
    return tracing.untraced_error(gate.universe, found.yes, found.no)


def run_tasks(first: tasks.Task, gate: Gate) -> Iterator[tasks.Step | None]:
    """Yield the steps that concern the run, and None after each answer.

    Tasks run depth first, so that few are alive at once, and only while a job is free. What happens
    depends on nothing but the order in which answers arrive. The journal keeps that order, so a
    later run with the same seed and jobs retraces this one without a call.
    """
    ready: list[tuple[tasks.Task, Any]] = [(first, None)]
    waiting: list[tasks.Task] = []
    joining: list[tasks.Task] = []
    while ready or gate.outstanding or waiting or joining:
        gate.checkpoint()
        if ready and gate.outstanding < gate.jobs:
            task, answer = ready.pop()
            step = _next_step(task, answer, gate)
            if isinstance(step, tasks.Question):
                gate.submit(step, task)
            elif isinstance(step, tasks.Matrix):
                gate.submit_matrix(step, task)
            elif isinstance(step, tasks.Spawn):
                ready += [(task, None), (step.task, None)]
            elif isinstance(step, tasks.Wait):
                waiting.append(task)
            elif isinstance(step, tasks.Join):
                joining.append(task)
            elif step is not None:
                ready.append((task, None))
                yield step
        elif gate.outstanding or waiting:
            ready[:0] = [(task, None) for task in reversed(waiting)]
            waiting.clear()
            if gate.outstanding:
                ready.append(gate.collect())
                yield None
        else:
            ready.append((joining.pop(), None))


def _next_step(task: tasks.Task, answer: Answer, gate: Gate) -> tasks.Step | None:
    try:
        return task.send(answer)
    except StopIteration:
        return None
    except tasks.BrokenPromise as broken:
        message = broken.template.format(*map(gate.universe.describe, broken.subsets))
        raise gate.universe.oracle_error(message, *broken.subsets) from None
