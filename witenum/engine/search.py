"""What the collectors, drivers and stages of one run share while it is under way."""

import copy
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any, Protocol

from witenum.display.progress import display
from witenum.engine.choice import probed
from witenum.engine.gate import Callee, Gate
from witenum.engine.journal import Journal
from witenum.engine.meter import Stopped
from witenum.engine.plan import Plan
from witenum.engine.state import RunState
from witenum.engine.workers import ThisThread, Workers, open_workers
from witenum.engine.workers.jobs import oracle_of_method
from witenum_oracles.methods import Method, Request, Serves
from witenum_oracles.protocols import Backend, Row, Scope, Step, Steps
from witenum_oracles.subsets import Subset, subset_of

# So many witnesses of a result are confirmed to be minimal, at up to one call for each element.
FIRST_FEW = 5


class Inferring(Protocol):
    """A search that infers answers. Its checks raise an `OracleError` if the test disagrees."""

    def audit(self) -> None:
        """Make the audit, or what is left of it."""

    def confirm(self, witness: Subset) -> None:
        """Put each subset with one element less to the test itself."""


@dataclass(frozen=True)
class Search:
    plan: Plan
    state: RunState
    journal: Journal | None
    _workers: Workers
    _resources: ExitStack
    inferring: list[Inferring] = field(default_factory=list)

    def audit(self) -> bool:
        """For a verb that has what it needs before the search has ended. Nothing is asked after it.

        Returns False if a limit cut the audit short. That leaves the verb its result.
        """
        try:
            for each in () if self.state.stopped_by else self.inferring:
                each.audit()
        except Stopped as stopped:
            self.state.stopped_by = stopped.limit
        return not self.state.stopped_by

    def confirm(self, witnesses: Sequence[Row]) -> None:
        """For a verb whose first witnesses aren't the first that the search found."""
        for each in self.inferring:
            for witness in witnesses:
                each.confirm(subset_of(witness))

    def gate(self, scope: Scope) -> Gate:
        """To the plan's oracle, on the run's workers."""
        backend, recorded = self.plan.backend, None
        if self.journal and self.plan.first_task:
            recorded = self.journal.answers(backend, scope.size)
        callee = Callee(backend, scope, trust=self.plan.definition.trust, recorded=recorded)
        gate = Gate(callee, self._workers, self.state, self.plan.definition.universe)
        self._resources.push(gate.finish_calls)
        return gate

    def local_gate(self, callee: Callee) -> Gate:
        """To any other callee, in this thread, until the run ends."""
        workers = ThisThread(callee.backend, self.state.meter)
        self._resources.callback(workers.close)
        return Gate(callee, workers, self.state, self.plan.definition.universe)

    def gates_by_size(self, backend: Backend, seed: int = 0) -> Callable[[int], Gate]:
        """To a back end's oracle for any size, in this thread. Each is opened on first use."""
        return cache(lambda size: self.local_gate(Callee(backend, Scope(size, seed=seed))))

    @contextmanager
    def through(self, method: Method) -> Iterator["Search"]:
        """The same run, on workers of its own that list with a method of the problem's table."""
        plan = replace(self.plan, method=method)
        request = replace(plan.request, counting=plan.counts_only)
        build = partial(oracle_of_method, method.start, request)
        threaded = plan.backend.threaded and method.backend == plan.backend.name
        plan = replace(plan, backend=replace(plan.backend, build=build, threaded=threaded))
        with closing(open_workers(plan.backend, plan.options, self.state.meter, 0)) as workers:
            yield replace(self, plan=plan, _workers=workers)

    @contextmanager
    def aside(self, plan: Plan) -> Iterator["Search"]:
        """A search beside the run's own, under its limits. Its progress isn't shown or recorded."""
        state = copy.copy(self.state)
        state.undecided = {}
        with ExitStack() as resources:
            workers = open_workers(plan.backend, plan.options, state.meter, 0)
            resources.callback(workers.close)
            yield Search(plan, state, None, workers, resources)

    def steps_of(self, method: Method, request: Request) -> Generator[Step, None, Any]:
        """Of any method but a listing. It runs in this thread, and its steps count as calls."""
        steps = method.start(request, self.state.meter.checkpoint)
        assert isinstance(steps, Generator)
        if not self.plan.is_in_table(method):
            return (yield from steps)
        backend = replace(self.plan.backend, runs_user_code=False)
        are_calls = method.serves is not Serves.SIZES
        gate = self.local_gate(Callee(backend, Scope(0), method.name, is_oracle=are_calls))
        with closing(steps):
            while isinstance(step := gate.call(partial(_advanced, steps)), Step):
                yield step
        return step

    def set_up_of(self, method: Method, request: Request) -> int:
        """No head start may use up `max_calls`, which must get a journal's listing further."""
        if method.head_start and self.plan.options.max_calls is None:
            return method.set_up - method.head_start(request)
        return method.set_up


def _advanced(steps: Steps, slot: object) -> Any:
    """The next step, or else the result."""
    try:
        return next(steps)
    except StopIteration as ended:
        return ended.value


def run_steps(plan: Plan, state: RunState, collect: Callable[[Search], Steps]) -> Steps:
    """A collector's steps, until a limit. All of a run's work happens in here."""
    try:
        state.meter.start()
        plan = probed(plan, state.meter.checkpoint)
        with open_search(plan, state) as search, closing(collect(search)) as steps:
            for step in steps:
                state.found += step.count
                yield step
    except Stopped as stopped:
        state.stopped_by = stopped.limit
    for doubt in () if state.found else filter(None, state.doubts.values()):
        warnings.warn(doubt, stacklevel=1)


@contextmanager
def open_search(plan: Plan, state: RunState) -> Iterator[Search]:
    with ExitStack() as resources:
        journal, salt = None, 0
        if plan.options.journal is not None:
            journal = Journal(plan.options.journal, plan, state.budget, state.meter)
            resources.callback(journal.close)
            salt = journal.salt
        if plan.options.progress:
            resources.enter_context(display(state))
        workers = open_workers(plan.backend, plan.options, state.meter, salt)
        resources.callback(workers.close)
        yield Search(plan, state, journal, workers, resources)
