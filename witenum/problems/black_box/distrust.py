"""The keywords that say how far a black box can be trusted, checked."""

import numbers
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

from witenum.arguments import seconds, whole_number
from witenum.definition import Cautions, CrashGuard, Definition, Selection
from witenum.errors import Incomplete, InputError, OracleError
from witenum.problem import FixedProblem, Problem
from witenum.universe import Universe
from witenum_oracles.black_box import BlackBox, Test
from witenum_oracles.protocols import Answer, Backend, Rates, Scope
from witenum_oracles.subsets import Subset


@dataclass(frozen=True)
class Distrust:
    rates: Rates
    verify: Test | None
    forgiving: bool
    call_timeout: float | None
    max_question: int | None
    audit: int | None
    monotone: bool
    crash_guard: CrashGuard | None = None

    @classmethod
    def of(
        cls,
        false_negative: float,
        false_positive: float,
        verify: Test | None,
        on_error: str,
        call_timeout: float | None,
        max_question: int | None,
        audit: int | None,
        monotone: bool,
    ) -> "Distrust":
        if on_error not in ("raise", "unknown"):
            raise InputError(f'on_error must be "raise" or "unknown", not {on_error!r}')
        if call_timeout is not None and not seconds("call_timeout", call_timeout):
            raise InputError("call_timeout must be more than 0 seconds")
        if monotone not in (True, False):
            raise InputError(f"monotone must be True or False, not {monotone!r}")
        return cls(
            _rates(false_negative, false_positive),
            None if verify is None else function("verify", verify),
            on_error == "unknown",
            None if call_timeout is None else float(call_timeout),
            None if max_question is None else whole_number("max_question", max_question),
            None if audit is None else whole_number("audit", audit),
            bool(monotone),
        )

    def problem(
        self, universe: Universe, selection: Selection, backend: Backend, *identity: Any
    ) -> Problem:
        largest = min(selection.sizes[-1], len(universe))
        if self.max_question is not None and self.max_question < largest:
            raise InputError(
                f"a witness is asked about by itself, and may have {largest} elements, but "
                f"max_question is {self.max_question}; raise it, or give a size no larger"
            )
        verify = None
        if self.verify is not None:
            verify = partial(_verified, universe, BlackBox(universe.elements, self.verify).ask)
        return FixedProblem(
            Definition(
                universe,
                selection,
                (backend,),
                verify or partial(_says_yes, universe, backend),
                cautions=Cautions(
                    verify, self.max_question, self.audit, self.monotone, self.crash_guard
                ),
                identity=identity,
            )
        )


def function(name: str, value: Any) -> Any:
    if not callable(value):
        raise InputError(f"{name} must be a function, not {value!r}")
    return value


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


def _verified(universe: Universe, ask: Callable[[Subset], Answer], subset: Subset) -> bool:
    sets = [frozenset(universe.witness(subset))]
    try:
        answer = ask(subset)
    except Exception as error:
        raise OracleError(
            f"verify failed on {universe.describe(subset)}: {type(error).__name__}: {error}", sets
        ) from error
    if answer.unknown:
        raise OracleError(
            f"verify must be exact, but it has no answer on {universe.describe(subset)}", sets
        )
    return answer.yes


def _says_yes(universe: Universe, backend: Backend, subset: Subset) -> bool:
    oracle: Any = backend.build(Scope(subset.bit_count()), lambda: None)
    with closing(oracle):
        answer: Answer = oracle.contains(subset)
    if answer.unknown:
        raise Incomplete(f"the test has no answer on {universe.describe(subset)}")
    return answer.yes
