"""How far a black box is trusted, and what not to ask it."""

import numbers
from dataclasses import dataclass
from typing import Any

from witenum.core.arguments import seconds, whole_number
from witenum.errors import InputError
from witenum_oracles.protocols import Backend, Rates
from witenum_oracles.subsets import EMPTY, Subset


@dataclass(frozen=True)
class Trust:
    """The defaults suit an oracle that is exact."""

    rates: Rates = Rates()
    # Whether an exception or a hang in the test is an unknown, and not a failure.
    errors_are_unknown: bool = False
    call_timeout: float | None = None
    max_question: int | None = None
    # The calls to end with, on sets whose answers were inferred. None is for the default.
    audit: int | None = None
    # Whether a no clears the subsets of its question.
    monotone: bool = True
    # The elements that may turn a yes into a no; and the size up to which nothing is inferred.
    masking: Subset = EMPTY
    exhaustive_up_to: int | None = None
    # An exact test that every witness must pass.
    verify: Backend | None = None
    # A program has a way to err that no rate covers: a crash looks like a yes.
    crash_says_yes: bool = False
    # Whether such a program is run on the empty set, which is otherwise taken for a no.
    check_empty: bool = False
    # The test takes a matrix of up to so many questions in one call.
    batch: int | None = None

    @property
    def monotone_throughout(self) -> bool:
        """Whether every no clears all of its subsets, whatever their elements and their size."""
        return self.monotone and not self.masking and self.exhaustive_up_to is None

    def infers_at(self, size: int) -> bool:
        """Whether the answer on a set of this size may be inferred."""
        return self.monotone and (self.exhaustive_up_to is None or size > self.exhaustive_up_to)

    @classmethod
    def of(
        cls,
        false_negative: float,
        false_positive: float,
        on_error: str,
        call_timeout: float | None,
        max_question: int | None,
        audit: int | None,
        monotone: bool,
        *,
        masking: Subset = EMPTY,
        exhaustive_up_to: int | None = None,
        batch: int | None = None,
    ) -> "Trust":
        """From the keywords that every black box's constructor takes."""
        if on_error not in ("raise", "unknown"):
            raise InputError(f'on_error must be "raise" or "unknown", not {on_error!r}')
        if call_timeout is not None and not seconds("call_timeout", call_timeout):
            raise InputError("call_timeout must be more than 0 seconds")
        if monotone not in (True, False):
            raise InputError(f"monotone must be True or False, not {monotone!r}")
        return cls(
            _rates(false_negative, false_positive),
            on_error == "unknown",
            None if call_timeout is None else float(call_timeout),
            _optional("max_question", max_question),
            _optional("audit", audit),
            bool(monotone),
            masking,
            _optional("exhaustive_up_to", exhaustive_up_to),
            batch=_optional("batch", batch, least=1),
        )


def _optional(name: str, value: Any, least: int = 0) -> int | None:
    return None if value is None else whole_number(name, value, least=least)


def _rates(false_negative: Any, false_positive: Any) -> Rates:
    for name, rate in (("false_negative", false_negative), ("false_positive", false_positive)):
        if not isinstance(rate, numbers.Real) or not 0 <= float(rate) < 1:
            raise InputError(f"{name} must be a chance, at least 0 and below 1, not {rate!r}")
    if false_negative + false_positive >= 1:
        raise InputError(
            f"false_negative and false_positive must add up to less than 1, not "
            f"{false_negative} + {false_positive}: such a test is no better than a coin"
        )
    return Rates(float(false_negative), float(false_positive))
