"""The asking driver: it runs a strategy's tasks, and puts their questions to the gate."""

import math
import warnings
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from witenum.engine.gate import Gate
from witenum.engine.journal.size_record import UNORDERED, SizeRecord
from witenum.engine.meter import Stopped
from witenum.engine.plan import Plan
from witenum.engine.search import FIRST_FEW, Search
from witenum.errors import OracleError
from witenum.strategies import tasks, tracing
from witenum.strategies.split.audit import audited
from witenum_oracles.methods import Request
from witenum_oracles.protocols import Answer, Scope, Step, Steps
from witenum_oracles.subsets import Subset, is_inside, members, singles

# The work of one answer to a strategy's question. What a test costs is unknown, so all cost alike.
ANSWERED = Step(100)


def asked(
    first_task: tasks.FirstTask,
    search: Search,
    scope: Scope,
    record: SizeRecord | None,
    weights: Sequence[int] = (),
) -> Steps:
    """With `weights`, the lighter witnesses are wanted first, and `state.ranked` tells how far."""
    plan, gate = search.plan, search.gate(scope)
    if record:
        record.resume("" if plan.ascends else UNORDERED)
    known = _earlier_answers(search, scope, gate, weights) | gate.first_answers
    goal = goal_of(search, scope, gate, known, weights)
    first, trust = first_task(goal), goal.trust
    # A search for minimal sets, or with masking, has checks of its own.
    if trust.audit and trust.infers_at(scope.size):
        first = first if plan.all_sizes_at_once or trust.masking else audited(first, goal)
    asking = Asking(search, gate, goal)
    events = asking.once_audited(first_task) if trust.finds_masking else asking.events(first)
    for event in events:
        if event is None:
            yield ANSWERED
        elif isinstance(event, tasks.Found) and is_inside(scope.holding, event.witness):
            yield Step(rows=[tuple(members(event.witness))])
        elif isinstance(event, tasks.Settled):
            yield Step(bound=event.size + 1)
        elif isinstance(event, tasks.Ranked) and event.weight > search.state.ranked:
            search.state.ranked = event.weight
            yield Step()
        elif isinstance(event, tasks.Undecided):
            yield Step(undecided=((tuple(members(event.candidate)), _reason(event, gate)),))
        elif isinstance(event, tasks.Pause) and event.share is not None:
            search.state.share = event.share


def steering_weights(plan: Plan, request: Request) -> Sequence[int]:
    """A ranking's weights, if its lightest open set bounds all the witnesses that are left."""
    weights = request.weights or ()
    infers = plan.all_sizes_at_once and plan.definition.trust.monotone_throughout
    # Equal weights rank by size, as the usual search does.
    suit = len(set(weights)) > 1 and min(weights) >= 0 and not request.pairs
    return weights if infers and suit else ()


class Asking:
    """A strategy's tasks, and their `Checks`, which a collector reaches through the `Search`."""

    def __init__(self, search: Search, gate: Gate, goal: tasks.Goal) -> None:
        self._plan = search.plan
        self._state = search.state
        self._gate = gate
        self._goal = goal
        self._checks: tasks.Checks | None = None
        self._audit: Iterator[tasks.Action | None] = iter(())
        # With `finds_masking`, all the answers so far.
        self._answers = dict(goal.known) if goal.trust.finds_masking else {}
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
                # A ranking confirms its own first few.
                is_early = found <= FIRST_FEW and not self._goal.weights
                if is_early or self._goal.trust.finds_masking:
                    self.confirm(event.witness)
            yield event
        # `yield from` would close an audit that a collector may yet want finished.
        for event in self._audit:
            yield event

    def once_audited(self, first_task: tasks.FirstTask) -> Iterator[tasks.Action | None]:
        """Results wait for the audit. Until then, each traced element starts the search anew."""
        sizes, has_released = self._plan.definition.selection.sizes, False
        while True:
            held: list[tasks.Action] = []
            found = 0
            try:
                for event in self.events(first_task(self._goal)):
                    if not isinstance(event, tasks.Found | tasks.Settled | tasks.Undecided):
                        yield event
                        continue
                    held.append(event)
                    found += isinstance(event, tasks.Found) and event.witness.bit_count() in sizes
                    if found >= (self._state.room or math.inf):
                        self.audit()
                        has_released = True
                        yield from held
                        held, found = [], 0
                return (yield from held)
            except OracleError as error:
                traced = self._gate.universe.subset(error.masking)
                if has_released or is_inside(traced, self._goal.trust.masking):
                    raise
                self._declare(traced)

    def _declare(self, masking: Subset) -> None:
        trust, names = self._goal.trust, list(self._gate.universe.witness(masking))
        warnings.warn(f"{names} can turn a yes into a no, so it is taken as masking", stacklevel=1)
        self._state.masking |= masking
        trust = replace(trust, masking=trust.masking | trust.requires.closure(masking))
        self._goal = replace(self._goal, trust=trust, known=dict(self._answers))

    def audit(self) -> None:
        if self._goal.trust.audit != 0:
            deque(self._audit, maxlen=0)

    def confirm(self, witness: Subset) -> None:
        # A run with no calls to spend still gives what an earlier one found.
        only_reads = witness in self._goal.known and self._state.meter.calls_left <= 0
        if (checks := self._checks) and self._plan.all_sizes_at_once and not only_reads:
            # Without an element that another requires, that other is gone too.
            droppable = witness & ~self._goal.trust.requires.required(witness)
            deque(self._run(_without_each(witness, droppable, checks)), maxlen=0)

    def _run(self, first: tasks.Task) -> Iterator[tasks.Action | None]:
        def remember(step: tasks.Action) -> tasks.Actions[Answer]:
            answer = yield step
            if isinstance(step, tasks.Question):
                self._answers[step.within] = answer
            return answer

        first = tasks.intercepted(first, remember) if self._goal.trust.finds_masking else first
        try:
            with self._gate.setting_aside():
                yield from run_tasks(first, self._gate)
        except tasks.Contradiction as found:
            raise _explained(found, self._gate, self._goal) from None


def _without_each(witness: Subset, elements: Subset, checks: tasks.Checks) -> tasks.Task:
    for element in singles(elements):
        yield tasks.Spawn(checks.ask(witness ^ element))


def _earlier_answers(
    search: Search, scope: Scope, gate: Gate, weights: Sequence[int]
) -> dict[Subset, Answer]:
    """A run that retraces the earlier ones meets their answers as it goes, and needs none."""
    if not (search.journal and gate.recorded) or search.journal.retraces(scope.size, weights):
        return {}
    return gate.recorded.reliable()


def goal_of(
    search: Search,
    scope: Scope,
    gate: Gate,
    known: dict[Subset, Answer],
    weights: Sequence[int] = (),
) -> tasks.Goal:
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
        any_order=options.order == "any" and not weights,
        weights=weights,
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
