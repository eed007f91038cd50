"""How far a black box is trusted, and what not to ask it."""

import numbers
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from witenum.core.arguments import seconds, whole_number
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum_oracles.black_box.prerequisites import Prerequisites
from witenum_oracles.protocols import Backend, Rates
from witenum_oracles.subsets import EMPTY, Subset

# For each element, those that it requires; or pairs of an element and one that it requires.
Requires: TypeAlias = Mapping[Element, Iterable[Element]] | Sequence[Sequence[Element]]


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
    # Whether the run adds to `masking` each such element that it traces.
    finds_masking: bool = False
    requires: Prerequisites = Prerequisites()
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
        return self.monotone and not self.is_limited

    @property
    def is_limited(self) -> bool:
        """Whether it is monotone only in some elements, or above some size."""
        return bool(self.masking) or self.finds_masking or self.exhaustive_up_to is not None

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
        universe: Universe,
        masking: Iterable[Element],
        requires: Requires | None = None,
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
        finds_masking = isinstance(masking, str) and masking == "auto"
        prerequisites = _prerequisites(universe, requires)
        return cls(
            _rates(false_negative, false_positive),
            on_error == "unknown",
            None if call_timeout is None else float(call_timeout),
            _optional("max_question", max_question),
            _optional("audit", audit),
            bool(monotone),
            # Adding what a masking element requires may bring that one in.
            EMPTY if finds_masking else prerequisites.closure(universe.subset(masking)),
            _optional("exhaustive_up_to", exhaustive_up_to),
            finds_masking,
            prerequisites,
            batch=_optional("batch", batch, least=1),
        )


def _prerequisites(universe: Universe, requires: Any) -> Prerequisites:
    if isinstance(requires, Mapping):
        requires = [
            (key, each)
            for key in requires
            for each in universe.witness(universe.subset(requires[key]))
        ]
    is_list = isinstance(requires, list | tuple)
    for pair in requires if is_list else () if requires is None else [requires]:
        if not (is_list and isinstance(pair, list | tuple) and len(pair) == 2):
            raise InputError(
                f"requires must give pairs of an element and one that it requires, "
                f"not {reprlib.repr(pair)}"
            )
    return Prerequisites(
        (universe.index(one), universe.index(other)) for one, other in requires or ()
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
