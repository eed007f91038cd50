"""The journal: a file that records the work, so that a later call goes on from it.

Each thing is committed before it is acted on, so a kill loses only the calls in flight.
"""

import copy
import os
from collections.abc import Sequence
from functools import partial

from witenum.engine.amplification import ErrorBudget
from witenum.engine.journal.answers import Answers
from witenum.engine.journal.file import JournalFile
from witenum.engine.journal.format_1 import SHARES, migrate
from witenum.engine.journal.identity import code_digest, digest, identity_of, library_versions
from witenum.engine.journal.ranks import Ranks
from witenum.engine.journal.size_record import UNORDERED, SizeRecord
from witenum.engine.journal.terms import Doubt, oracle_of, view_of
from witenum.engine.meter import Meter
from witenum.engine.plan import Plan
from witenum_oracles.protocols import Backend, Scope


class Journal:
    def __init__(
        self, path: str | os.PathLike[str], plan: Plan, budget: ErrorBudget, meter: Meter
    ) -> None:
        self._plan = plan
        self._budget = budget
        self._meter = meter
        self._risked = Doubt.risked_by(plan)
        identity = identity_of(plan.definition, plan.options)
        # Whether this run found it in format 1.
        self.was_upgraded = False
        with meter.replaying():
            self._file = JournalFile(path, identity, self._upgrade, meter.checkpoint)
        self._problem = identity["problem"][0]
        if self._risked:
            budget.shares_taken = self._file.fact(SHARES, 0)

    def for_plan(self, plan: Plan) -> "Journal":
        """The same file, for the base of the run's `near_best`. Only that base is ever recorded."""
        journal = copy.copy(self)
        journal._plan = plan
        return journal

    def has_finished(self, sizes: range) -> bool:
        return all(self.size_record(size).finished for size in reversed(sizes))

    def size_record(self, size: int) -> SizeRecord:
        return self.record(self._plan, self._plan.scope(size))

    def record(self, plan: Plan, scope: Scope) -> SizeRecord:
        """For the run's plan, or one that a collector has made from it."""
        sizes, view = plan.sizes_in(scope), view_of(plan, scope.size)
        open_record = partial(
            SizeRecord, self._file, sizes, plan.counts_only, self._risked, self._finish
        )
        record = open_record(view)
        # If a smaller witness was missed, what is found now may not be minimal.
        by_smaller = plan.definition.selection.minimal and not plan.all_sizes_at_once
        if by_smaller and self._budget.shares_taken and not record.finished:
            return open_record(f"{view} after a risk")
        return record

    def finish_empty(self, sizes: range) -> None:
        """Record that these sizes have no witness, in one commit."""
        if sizes:
            view = view_of(self._plan, sizes[-1])
            record = SizeRecord(self._file, sizes, False, self._risked, self._finish, view)
            if not record.finished:
                record.finish(0)

    def answers(self, backend: Backend, size: int) -> Answers:
        oracle, exact = oracle_of(backend, size), backend.rates(size).exact
        largest = self._plan.definition.trust.max_question
        return Answers(self._file, oracle, largest, exact=exact, save_budget=self._save_budget)

    def ranks(self, objective: object, *, reads_gates: bool) -> Ranks:
        """Of the list that `best` gives for the objective with this identity."""
        sizes = self._plan.definition.possible_sizes
        # A Spec's cost is known by the numbers of its gates, which another cost may have had.
        if reads_gates and self._problem != self._file.fact("problem"):
            objective = objective, self._problem
        view = digest((view_of(self._plan, sizes[-1]), sizes[0], sizes[-1], objective))
        return Ranks(self._file, f"best {view}")

    def retraces(self, size: int, weights: Sequence[int]) -> bool:
        """Will this run ask just what the earlier ones asked, in the same order?"""
        plan = self._plan
        name = f"route of {oracle_of(plan.backend, size)}"
        trust = plan.definition.trust
        terms = trust.monotone, trust.max_question, trust.masking, trust.exhaustive_up_to
        width = plan.options.jobs, trust.batch
        # In any order, the largest size steers the search from its start.
        method = plan.strategy.name, plan.options.seed, plan.options.order == "any" and [size]
        route = digest((code_digest(), method, width, terms, trust.finds_masking, weights))
        same = self._file.fact(name, route) == route
        self._file.set_fact(name, route if same else "several")
        return bool(same)

    @property
    def salt(self) -> int:
        """New after each run that called a randomized oracle, so that it draws afresh."""
        return self._budget.shares_taken << 8

    def close(self) -> None:
        self._file.close()

    def _upgrade(self, file: JournalFile) -> None:
        migrate(self._plan, file)
        self.was_upgraded = True

    def _finish(self) -> Doubt:
        self._save_budget()
        took_a_risk = self._budget.shares_taken or self._risked is Doubt.ORACLE
        return self._risked if took_a_risk else Doubt.NONE

    def _save_budget(self) -> None:
        if self._budget.shares_taken:
            self._file.set_fact(SHARES, self._budget.shares_taken)


def cut_of(plan: Plan, scope: Scope, parts: Sequence[int]) -> str:
    """A name for one way to cut a search into parts."""
    method = plan.backend.name, plan.method and (plan.method.name, plan.method.backend)
    name = digest((code_digest(), library_versions(), method, scope.smallest, scope.size, parts))
    return UNORDERED + name if plan.method else name
