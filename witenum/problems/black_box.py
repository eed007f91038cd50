"""Problems whose oracle is the user's own test."""

from collections.abc import Iterable

from witenum.definition import Definition, Selection
from witenum.errors import InputError
from witenum.problem import FixedProblem, Problem
from witenum.universe import Element, Universe
from witenum_oracles.black_box import BlackBox, Test

__all__ = ["from_oracle"]


def from_oracle(
    universe: Iterable[Element], k: int, test: Test, *, containing: Iterable[Element] = ()
) -> Problem:
    """Sets of `k` elements, where `test(X)` says whether the frozenset X contains one of them.

    >>> import witenum
    >>> problem = from_oracle(range(1000), 2, lambda x: {3, 141} <= x or {59, 265} <= x)
    >>> sorted(witenum.witnesses(problem))
    [(3, 141), (59, 265)]
    """
    if not callable(test):
        raise InputError(f"test must be a function of a frozenset, not {test!r}")
    elements = Universe(universe)
    box = BlackBox(elements.elements, test)
    selection = Selection.of(elements, k, None, False, containing)
    return FixedProblem(
        Definition(elements, selection, (box.backend(),), box.contains, identity=("from_oracle", k))
    )
