"""The terms of trust on which witnesses were found, and how sure it is that none was missed."""

from enum import IntEnum

from witenum.engine.journal.identity import digest
from witenum.engine.plan import Plan
from witenum_oracles.protocols import Ability, Backend
from witenum_oracles.subsets import members


class Doubt(IntEnum):
    """What a finished search left to chance. A run accepts no more than it risks itself."""

    NONE = 0
    STRATEGY = 1
    ORACLE = 2

    @classmethod
    def risked_by(cls, plan: Plan) -> "Doubt":
        if not plan.rates.exact:
            return cls.ORACLE
        return cls.STRATEGY if plan.strategy.takes_risks else cls.NONE

    def marking(self, view: str) -> str:
        return f"{view} doubt {self.value}" if self else view


def view_of(plan: Plan, size: int, *, format_1: bool = False) -> str:
    """Witnesses that were found under another view prove nothing under this one."""
    trust = plan.definition.trust
    rates = _rates(plan.definition.backends[0], size)
    terms = rates, plan.options.guarantee, trust.monotone, trust.audit, trust.verify is not None
    # Each counts only where it is set, so that a view without any is that of format 1.
    later = {
        "verify": trust.verify and trust.verify.name != "verify" and trust.verify.name,
        "check_empty": trust.check_empty,
        "max_question": trust.max_question is not None and str(trust.max_question),
        "masking": "auto" if trust.finds_masking else members(trust.masking),
        "exhaustive_up_to": trust.exhaustive_up_to,
    }
    return digest((*terms, *(() if format_1 else (each for each in later.items() if each[1]))))


def oracle_of(backend: Backend, size: int) -> str:
    """What an oracle's answers are filed under."""
    own_size = None if Ability.MINIMAL_SETS in backend.abilities else size
    # A pair of solvers goes by the name of its first.
    return digest((backend.name.partition("+")[0], own_size, _rates(backend, size)))


def _rates(backend: Backend, size: int) -> tuple[float, float]:
    """Stored journals depend on this order."""
    return backend.rates(size).false_negative, backend.rates(size).false_positive
