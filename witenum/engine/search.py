"""What the routes, drivers and stages of one run share while it is under way."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace

from witenum.display.progress import display
from witenum.engine.gate import Callee, Gate
from witenum.engine.journal import Journal
from witenum.engine.plan import Plan
from witenum.engine.state import RunState
from witenum.engine.workers import ThisThread, Workers, open_workers
from witenum_oracles.protocols import OnePass, Scope


@dataclass(frozen=True)
class Search:
    plan: Plan
    state: RunState
    journal: Journal | None
    _workers: Workers
    _resources: ExitStack

    def gate(self, scope: Scope) -> Gate:
        """To the plan's oracle, on the run's workers."""
        backend, recorded = self.plan.backend, None
        if self.journal and self.plan.first_task:
            recorded = self.journal.answers(backend, scope.size)
        callee = Callee(backend, scope, trust=self.plan.definition.trust, recorded=recorded)
        gate = Gate(callee, self._workers, self.state, self.plan.definition.universe)
        self._resources.push(gate.finish_calls)
        return gate

    @contextmanager
    def through(self, one_pass: OnePass) -> Iterator["Search"]:
        """The same run, on workers of its own that build the oracles of a pass."""
        own = self.plan.backend
        threaded = own.threaded and not one_pass.stands_in
        backend = replace(own, build=one_pass.build, threaded=threaded)
        plan = replace(self.plan, backend=backend, one_pass=one_pass)
        with closing(open_workers(backend, plan.options, self.state.meter, 0)) as workers:
            yield replace(self, plan=plan, _workers=workers)

    @contextmanager
    def aside(self, plan: Plan, state: RunState) -> Iterator["Search"]:
        """A search beside the run's own, on workers of its own, which no journal records."""
        with ExitStack() as resources:
            workers = open_workers(plan.backend, plan.options, state.meter, 0)
            resources.callback(workers.close)
            yield Search(plan, state, None, workers, resources)

    def local_gate(self, callee: Callee) -> Gate:
        """To any other callee, in this thread, until the run ends."""
        workers = ThisThread(callee.backend, self.state.meter)
        self._resources.callback(workers.close)
        return Gate(callee, workers, self.state, self.plan.definition.universe)


@contextmanager
def open_search(plan: Plan, state: RunState) -> Iterator[Search]:
    state.meter.start()
    with ExitStack() as resources:
        journal, salt = None, 0
        if plan.options.journal is not None:
            journal = Journal(plan.options.journal, plan, state.budget)
            resources.callback(journal.close)
            salt = journal.salt
        if plan.options.progress:
            resources.enter_context(display(state))
        workers = open_workers(plan.backend, plan.options, state.meter, salt)
        resources.callback(workers.close)
        yield Search(plan, state, journal, workers, resources)
