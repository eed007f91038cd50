"""The journal: a file that records the work, so that a later call goes on from it.

Each thing is committed before it is acted on, so a kill loses only the calls in flight.
"""

import os
from collections.abc import Sequence

from witenum.engine.amplification import ErrorBudget
from witenum.engine.journal.answers import Answers
from witenum.engine.journal.file import JournalFile
from witenum.engine.journal.identity import code_digest, digest, identity_of
from witenum.engine.journal.size_record import SizeRecord
from witenum.engine.plan import Plan
from witenum_oracles.protocols import Ability, Backend


class Journal:
    def __init__(self, path: str | os.PathLike[str], plan: Plan, budget: ErrorBudget) -> None:
        self._plan = plan
        self._budget = budget
        self._file = JournalFile(path, identity_of(plan.definition, plan.options))
        budget.shares_taken = self._file.fact("shares of epsilon", 0)

    def size_record(self, size: int) -> SizeRecord:
        # Witnesses that were found on other terms of trust prove nothing under these.
        plan, trust = self._plan, self._plan.definition.trust
        rates = _rates(plan.definition.backends[0], size)
        terms = rates, plan.options.guarantee, trust.monotone, trust.audit, trust.verify is not None
        sizes = range(0 if plan.all_sizes_at_once else size, size + 1)
        return SizeRecord(
            self._file,
            digest(terms),
            sizes,
            counting=plan.counts_only,
            save_budget=self._save_budget,
        )

    def cut(self, size: int, parts: Sequence[int]) -> str:
        return digest((code_digest(), self._plan.backend.name, size, parts))

    def answers(self, backend: Backend, size: int) -> Answers:
        oracle, exact = _oracle(backend, size), backend.rates(size).exact
        return Answers(self._file, oracle, exact=exact, save_budget=self._save_budget)

    def retraces(self, size: int) -> bool:
        """Will this run ask just what the earlier ones asked, in the same order?"""
        plan = self._plan
        name = f"route of {_oracle(plan.backend, size)}"
        route = digest((code_digest(), plan.strategy.name, plan.options.seed, plan.options.jobs))
        same = self._file.fact(name, route) == route
        self._file.set_fact(name, route if same else "several")
        return bool(same)

    @property
    def salt(self) -> int:
        """New after each run that called a randomized oracle, so that it draws afresh."""
        return self._budget.shares_taken << 8

    def close(self) -> None:
        self._file.close()

    def _save_budget(self) -> None:
        if self._budget.shares_taken:
            self._file.set_fact("shares of epsilon", self._budget.shares_taken)


def _oracle(backend: Backend, size: int) -> str:
    own_size = None if Ability.MINIMAL_SETS in backend.abilities else size
    return digest((backend.name, own_size, _rates(backend, size)))


def _rates(backend: Backend, size: int) -> tuple[float, float]:
    """Stored journals depend on this order."""
    return backend.rates(size).false_negative, backend.rates(size).false_positive
