"""The asking driver: it runs a strategy's tasks, and puts their questions to the gate."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from witenum.engine.gate import Gate
from witenum.engine.journal.size_record import UNORDERED, SizeRecord
from witenum.engine.meter import Stopped
from witenum.engine.search import FIRST_FEW, Search
from witenum.errors import OracleError
from witenum.strategies import tasks, tracing
from witenum.strategies.split.audit import audited
from witenum_oracles.protocols import Answer, Scope, Step, Steps
from witenum_oracles.subsets import Subset, is_inside, members, singles

# The work of one answer to a strategy's question. What a test costs is unknown, so all cost alike.
ANSWERED = Step(100)


def asked(
    first_task: tasks.FirstTask, search: Search, scope: Scope, record: SizeRecord | None
) -> Steps:
    plan, gate = search.plan, search.gate(scope)
    if record:
        record.resume("" if plan.ascends else UNORDERED)
    goal = goal_of(search, scope, gate, _earlier_answers(search, scope, gate) | gate.first_answers)
    first, trust = first_task(goal), goal.trust
    # A search for minimal sets, or with masking, has checks of its own.
    if trust.audit and trust.infers_at(scope.size):
        first = first if plan.all_sizes_at_once or trust.masking else audited(first, goal)
    for event in Asking(search, gate, goal).events(first):
        if event is None:
            yield ANSWERED
        elif isinstance(event, tasks.Found) and is_inside(scope.holding, event.witness):
            yield Step(rows=[tuple(members(event.witness))])
        elif isinstance(event, tasks.Settled):
            yield Step(bound=event.size + 1)
        elif isinstance(event, tasks.Undecided):
            yield Step(undecided=((tuple(members(event.candidate)), _reason(event, gate)),))
        elif isinstance(event, tasks.Pause) and event.share is not None:
            search.state.share = event.share


class Asking:
    """A strategy's tasks, and their `Checks`, which a collector reaches through the `Search`."""

    def __init__(self, search: Search, gate: Gate, goal: tasks.Goal) -> None:
        self._plan = search.plan
        self._meter = search.state.meter
        self._gate = gate
        self._goal = goal
        self._checks: tasks.Checks | None = None
        self._audit: Iterator[tasks.Action | None] = iter(())
        search.inferring.append(self)

    def events(self, first: tasks.Task) -> Iterator[tasks.Action | None]:
        """Those of `run_tasks`, for the strategy and then for its audit."""
        sizes, found = self._plan.definition.selection.sizes, 0
        for event in self._run(first):
            if isinstance(event, tasks.Checks):
                self._checks, self._audit = event, self._run(event.audit)
                continue
            if isinstance(event, tasks.Found) and event.witness.bit_count() in sizes:
                found += 1
                if found <= FIRST_FEW:
                    self.confirm(event.witness)
            yield event
        # `yield from` would close an audit that a collector may yet want finished.
        for event in self._audit:
            yield event

    def audit(self) -> None:
        if self._goal.trust.audit != 0:
            deque(self._audit, maxlen=0)

    def confirm(self, witness: Subset) -> None:
        # A run with no calls to spend still gives what an earlier one found.
        only_reads = witness in self._goal.known and self._meter.calls_left <= 0
        if (checks := self._checks) and self._plan.all_sizes_at_once and not only_reads:
            deque(self._run(_without_each(witness, checks)), maxlen=0)

    def _run(self, first: tasks.Task) -> Iterator[tasks.Action | None]:
        try:
            with self._gate.setting_aside():
                yield from run_tasks(first, self._gate)
        except tasks.Contradiction as found:
            raise _explained(found, self._gate, self._goal) from None


def _without_each(witness: Subset, checks: tasks.Checks) -> tasks.Task:
    for element in singles(witness):
        yield tasks.Spawn(checks.ask(witness ^ element))


def _earlier_answers(search: Search, scope: Scope, gate: Gate) -> dict[Subset, Answer]:
    """A run that retraces the earlier ones meets their answers as it goes, and needs none."""
    if not (search.journal and gate.recorded) or search.journal.retraces(scope.size):
        return {}
    return gate.recorded.reliable()


def goal_of(search: Search, scope: Scope, gate: Gate, known: dict[Subset, Answer]) -> tasks.Goal:
    plan = search.plan
    options, trust = plan.options, plan.definition.trust
    return tasks.Goal(
        elements=len(plan.definition.universe),
        size=scope.size,
        holding=scope.holding,
        seed=options.seed,
        jobs=options.jobs,
        rates=plan.backend.rates(scope.size),
        miss_chance=options.epsilon if options.guarantee == "each" else None,
        take_risk=search.state.budget.take,
        trust=replace(trust, masking=trust.masking & ~scope.excluded),
        known=known,
        takes_matrices=gate.takes_matrices,
        excluded=scope.excluded,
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


def run_tasks(first: tasks.Task, gate: Gate) -> Iterator[tasks.Action | None]:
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


def _next_step(task: tasks.Task, answer: Answer, gate: Gate) -> tasks.Action | None:
    try:
        return task.send(answer)
    except StopIteration:
        return None
    except tasks.BrokenPromise as broken:
        message = broken.template.format(*map(gate.universe.describe, broken.subsets))
        raise gate.universe.oracle_error(message, *broken.subsets) from None
