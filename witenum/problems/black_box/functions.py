"""Problems whose oracle is a Python function."""

from collections.abc import Iterable
from typing import Literal

from witenum.core.arguments import function
from witenum.core.definition import Selection
from witenum.core.trust import Trust
from witenum.core.universe import Element, Universe
from witenum.problems.black_box.definition import black_box_problem, with_verify
from witenum.problems.problem import Problem
from witenum_oracles.black_box.function import BlackBox, ExtensionTest, Test
from witenum_oracles.protocols import Ability


def from_oracle(
    universe: Iterable[Element],
    k: int,
    test: Test,
    extends: ExtensionTest | None = None,
    *,
    containing: Iterable[Element] = (),
    false_negative: float = 0.0,
    false_positive: float = 0.0,
    verify: Test | None = None,
    on_error: Literal["raise", "unknown"] = "raise",
    call_timeout: float | None = None,
    max_question: int | None = None,
    audit: int | None = None,
    monotone: bool = True,
) -> Problem:
    """Sets of `k` elements, where `test(X)` says whether the frozenset X contains one of them.

    `extends(Y, X)`, if given, says whether one of them holds Y and lies inside X. The other
    keywords are those of `minimal`, but there is no audit unless `audit` asks for one.

    >>> import witenum
    >>> problem = from_oracle(range(1000), 2, lambda x: {3, 141} <= x or {59, 265} <= x)
    >>> sorted(witenum.witnesses(problem))
    [(3, 141), (59, 265)]
    """
    elements = Universe(universe)
    selection = Selection.of(elements, k, None, False, containing)
    trust = Trust.of(
        false_negative, false_positive, on_error, call_timeout, max_question, audit, monotone
    )
    extends = None if extends is None else function("extends", extends)
    backend = _box(elements, test, extends, trust).backend(Ability.INCLUSION, trust.rates)
    trust = with_verify(trust, elements, verify)
    return black_box_problem(elements, selection, backend, trust, "from_oracle")


def minimal(
    universe: Iterable[Element],
    test: Test,
    up_to: int | None = None,
    *,
    k: int | None = None,
    containing: Iterable[Element] = (),
    false_negative: float = 0.0,
    false_positive: float = 0.0,
    verify: Test | None = None,
    on_error: Literal["raise", "unknown"] = "raise",
    call_timeout: float | None = None,
    max_question: int | None = None,
    audit: int | None = None,
    monotone: bool = True,
) -> Problem:
    """The sets that make a monotone `test` true, with no element to spare.

    The test gets a frozenset. It returns a truth value, `Yes(subset)` if that subset is already
    enough, `No(superset)` if even that superset is not, or `Unknown()`.

    - `false_negative`, `false_positive`: the test is flaky, at no more than these rates.
    - `verify`: an exact test that every witness must pass.
    - `on_error`: whether an exception or a hang in the test is an error, or an unknown.
    - `call_timeout`: the seconds after which a call is a hang. The test then runs in a process of
      its own.
    - `max_question`: never ask about more elements than this.
    - `audit`: end with so many calls on sets whose answers were only inferred, to notice a test
      that isn't monotone. The default is a tenth of the calls made, from 30 to 100.
    - `monotone=False`: infer nothing, and ask about every set that holds no witness.

    >>> import witenum
    >>> problem = minimal(range(100), lambda x: 7 in x or {20, 30, 40} <= x, up_to=3)
    >>> list(witenum.witnesses(problem))
    [(7,), (20, 30, 40)]
    """
    elements = Universe(universe)
    selection = Selection.of(elements, k, up_to, True, containing)
    trust = Trust.of(
        false_negative, false_positive, on_error, call_timeout, max_question, audit, monotone
    )
    abilities = Ability.INCLUSION | Ability.MINIMAL_SETS
    backend = _box(elements, test, None, trust).backend(abilities, trust.rates)
    trust = with_verify(trust, elements, verify)
    return black_box_problem(elements, selection, backend, trust, "minimal")


def _box(universe: Universe, test: Test, extends: ExtensionTest | None, trust: Trust) -> BlackBox:
    test = function("test", test)
    return BlackBox(universe.elements, test, extends, trust.errors_are_unknown, trust.call_timeout)
