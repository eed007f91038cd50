"""Problems whose oracle is a Python function."""

from collections.abc import Iterable
from typing import Literal

from witenum.core.arguments import function
from witenum.core.definition import Selection
from witenum.core.trust import Requires, Trust
from witenum.core.universe import Element, Universe
from witenum.errors import InputError
from witenum.problems.black_box.definition import black_box_problem, with_verify
from witenum.problems.problem import Problem
from witenum_oracles.black_box.function import BlackBox, ExtensionTest, MatrixTest, Test
from witenum_oracles.protocols import Ability


def from_oracle(
    universe: Iterable[Element],
    k: int,
    test: Test | MatrixTest,
    extends: ExtensionTest | None = None,
    *,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    false_negative: float = 0.0,
    false_positive: float = 0.0,
    verify: Test | None = None,
    on_error: Literal["raise", "unknown"] = "raise",
    call_timeout: float | None = None,
    max_question: int | None = None,
    audit: int | None = None,
    monotone: bool = True,
    masking: Iterable[Element] = (),
    exhaustive_up_to: int | None = None,
    batch: int | None = None,
) -> Problem:
    """Sets of `k` elements, where `test(X)` says whether the frozenset X contains one of them.

    `extends(Y, X)`, if given, says whether one of them holds Y and lies inside X. The other
    keywords are those of `minimal`, less `requires` and `masking="auto"`. There is no audit unless
    `audit` asks for one.

    >>> import witenum
    >>> problem = from_oracle(range(1000), 2, lambda x: {3, 141} <= x or {59, 265} <= x)
    >>> sorted(witenum.witnesses(problem))
    [(3, 141), (59, 265)]
    """
    elements = Universe(universe)
    selection = Selection.of(elements, k, None, None, False, containing, excluding)
    trust = Trust.of(
        *(false_negative, false_positive, on_error, call_timeout, max_question, audit, monotone),
        universe=elements,
        masking=masking,
        exhaustive_up_to=exhaustive_up_to,
        batch=batch,
    )
    if trust.finds_masking:
        raise InputError('masking="auto" is for minimal and command; name the masking elements')
    extends = None if extends is None else function("extends", extends)
    if extends and trust.batch:
        raise InputError("batch is for a test alone, and can't go with extends; leave one out")
    backend = _box(elements, test, extends, trust).backend(Ability.INCLUSION, trust.rates)
    trust = with_verify(trust, elements, verify)
    return black_box_problem(elements, selection, backend, trust, "from_oracle")


def minimal(
    universe: Iterable[Element],
    test: Test | MatrixTest,
    up_to: float | None = None,
    *,
    k: int | None = None,
    at_least: int | None = None,
    containing: Iterable[Element] = (),
    excluding: Iterable[Element] = (),
    false_negative: float = 0.0,
    false_positive: float = 0.0,
    verify: Test | None = None,
    on_error: Literal["raise", "unknown"] = "raise",
    call_timeout: float | None = None,
    max_question: int | None = None,
    audit: int | None = None,
    monotone: bool = True,
    masking: Iterable[Element] = (),
    exhaustive_up_to: int | None = None,
    batch: int | None = None,
    requires: Requires | None = None,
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
    - `audit`: end any verb with so many calls on sets whose answers were only inferred, to notice a
      test that isn't monotone. The default is a fifth of the calls made, from 60 to 300.
    - `monotone=False`: infer nothing, and ask about every set that holds no witness.
    - `masking`: these elements may turn a yes into a no. The test is monotone in the others.
      With "auto" the run finds them, and holds its witnesses back until the audit has passed.
    - `requires`: with `{b: [a]}`, the test never gets b without a. Witnesses hold what they
      require, and are minimal among such sets.
    - `exhaustive_up_to`: sets of up to so many elements are asked about, and never inferred.
    - `batch`: the test takes a Boolean NumPy matrix, with a row for each of at most so many
      questions and a column for each element. It returns an answer for each row.

    >>> import witenum
    >>> problem = minimal(range(100), lambda x: 7 in x or {20, 30, 40} <= x, up_to=3)
    >>> list(witenum.witnesses(problem))
    [(7,), (20, 30, 40)]
    """
    elements = Universe(universe)
    selection = Selection.of(elements, k, up_to, at_least, True, containing, excluding)
    trust = Trust.of(
        *(false_negative, false_positive, on_error, call_timeout, max_question, audit, monotone),
        universe=elements,
        masking=masking,
        requires=requires,
        exhaustive_up_to=exhaustive_up_to,
        batch=batch,
    )
    abilities = Ability.INCLUSION | Ability.MINIMAL_SETS
    backend = _box(elements, test, None, trust).backend(abilities, trust.rates)
    trust = with_verify(trust, elements, verify)
    return black_box_problem(elements, selection, backend, trust, "minimal")


def _box(
    universe: Universe, test: Test | MatrixTest, extends: ExtensionTest | None, trust: Trust
) -> BlackBox:
    return BlackBox(
        universe.elements,
        function("test", test),
        extends,
        trust.errors_are_unknown,
        trust.call_timeout,
        takes_matrix=bool(trust.batch),
    )
