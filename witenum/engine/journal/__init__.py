"""The journal: a file that records the work, so that a later call goes on from it.

Each thing is committed before it is acted on, so a kill loses only the calls in flight.
"""

import os
from collections.abc import Sequence
from dataclasses import astuple

from witenum.definition import Definition
from witenum.engine.amplification import ErrorBudget
from witenum.engine.journal.answers import Answers
from witenum.engine.journal.file import JournalFile
from witenum.engine.journal.identity import code_digest, digest, identity_of
from witenum.engine.journal.page import Page
from witenum.engine.options import Options
from witenum_oracles.protocols import Ability, Backend


class Journal:
    def __init__(
        self,
        path: str | os.PathLike[str],
        definition: Definition,
        backend: Backend,
        options: Options,
        budget: ErrorBudget,
    ) -> None:
        self._definition = definition
        self._backend = backend
        self._options = options
        self._budget = budget
        self._monotone = Ability.MONOTONE in backend.abilities
        self._file = JournalFile(path, identity_of(definition, options))
        budget.shares_taken = self._file.fact("shares of epsilon", 0)

    def page(self, size: int, *, counting: bool) -> Page:
        # Witnesses that were found on other terms of trust prove nothing under these.
        cautions, rates = self._definition.cautions, self._definition.backends[0].rates(size)
        trust = (astuple(rates), self._options.guarantee, cautions.monotone, cautions.audit)
        view = digest((*trust, cautions.verify is not None))
        sizes = range(0 if self._monotone else size, size + 1)
        return Page(self._file, view, sizes, counting=counting, save_budget=self._save_budget)

    def cut(self, size: int, parts: Sequence[int]) -> str:
        return digest((code_digest(), self._backend.name, size, parts))

    def answers(self, size: int) -> Answers:
        exact = self._backend.rates(size).exact
        return Answers(self._file, self._oracle(size), exact=exact, save_budget=self._save_budget)

    def retraces(self, size: int, strategy: str) -> bool:
        """Will this run ask just what the earlier ones asked, in the same order?"""
        name = f"route of {self._oracle(size)}"
        route = digest((code_digest(), strategy, self._options.seed, self._options.jobs))
        same = self._file.fact(name, route) == route
        self._file.set_fact(name, route if same else "several")
        return bool(same)

    @property
    def salt(self) -> int:
        """New after each run that called a randomized oracle, so that it draws afresh."""
        return self._budget.shares_taken << 8

    def close(self) -> None:
        self._file.close()

    def _oracle(self, size: int) -> str:
        rates = astuple(self._backend.rates(size))
        return digest((self._backend.name, None if self._monotone else size, rates))

    def _save_budget(self) -> None:
        if self._budget.shares_taken:
            self._file.set_fact("shares of epsilon", self._budget.shares_taken)
