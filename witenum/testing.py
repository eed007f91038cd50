"""For your own test suite: check that every search method gets a small problem right."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations
from math import comb

from witenum.api import count, witnesses
from witenum.core.arguments import function
from witenum.core.definition import Definition
from witenum.core.trust import Trust
from witenum.core.universe import Element
from witenum.engine.checking import plain_check
from witenum.engine.inner_run import near_best_among
from witenum.engine.options import OptionKeywords
from witenum.errors import InputError, OracleError
from witenum.problems.problem import FixedProblem, Problem, definition_of
from witenum.strategies import STRATEGIES, Strategy
from witenum_oracles.black_box.function import BlackBox
from witenum_oracles.protocols import Ability, Rates
from witenum_oracles.set_index import SubsetIndex
from witenum_oracles.subsets import Subset, members, subset_of

__all__ = ["check"]

# Every candidate is tried on every route, so this many already take minutes.
_MOST_CANDIDATES = 100_000
# For each randomized route, the chance that it fails the check though nothing is wrong.
_EPSILON = 1e-6


def check(
    problem: Problem, *, against: Callable[[frozenset[Element]], object] | None = None
) -> None:
    """Run every back end with every strategy that fits, and compare with a plain check.

    The plain check tries each candidate set by itself, and shares no encoding with the back ends.
    For a black box it is the test, asked about just that set, so a test that is wrong in a
    consistent way passes. `against` replaces the plain check: it gets a frozenset, and says whether
    that set itself has the property. Raises `AssertionError` with the first set that differs, and
    `InputError` if there are more than 100,000 candidates.

    >>> import networkx as nx, witenum
    >>> check(witenum.problems.dominating_set(nx.cycle_graph(5), minimal=True))
    """
    definition = definition_of(problem)
    reference = definition
    if against is not None:
        box = BlackBox(definition.universe.elements, function("against", against))
        reference = replace(
            definition, check=None, trust=Trust(verify=box.backend(Ability.INCLUSION, Rates()))
        )
    expected = _by_plain_check(reference)
    for backend in (each for each in definition.backends if not each.only_under_auto):
        for strategy in STRATEGIES:
            if strategy.fits(backend) and strategy.obeys(definition.trust):
                try:
                    fault = _fault(definition, backend.name, strategy, expected)
                except OracleError as error:
                    fault = f"fails: {error}"
                if fault:
                    raise AssertionError(f"{strategy.name} on the {backend.name} back end {fault}")


def _by_plain_check(definition: Definition) -> set[Subset]:
    selection, elements = definition.selection, len(definition.universe)
    sizes = definition.possible_sizes
    if selection.minimal and sizes:
        sizes = range(sizes.stop)
    candidates = 0
    for size in sizes:
        if (candidates := candidates + comb(elements, size)) > _MOST_CANDIDATES:
            raise InputError(
                f"check tries every candidate set, and this problem has more than "
                f"{_MOST_CANDIDATES:,}; give it fewer elements or a smaller size"
            )
    found = SubsetIndex()
    with plain_check(definition, _EPSILON) as has_property:
        for size in sizes:
            for subset in map(subset_of, combinations(range(elements), size)):
                holds_smaller = selection.minimal and found.one_inside(subset) is not None
                if not holds_smaller and has_property(subset):
                    found.add(subset)
    wanted: Iterator[Subset] = (each for each in found.sets if each.bit_count() in selection.sizes)
    if requirements := definition.requirements:
        wanted = (each for each in wanted if requirements.check(each, lambda: None))
    if near := definition.near_best:
        base = replace(near.base, check=definition.check, trust=definition.trust)
        wanted = iter(near_best_among(_by_plain_check(base), near).intersection(wanted))
    fixed = selection.holding | selection.excluded
    return {each for each in wanted if selection.holding == each & fixed}


def _fault(
    definition: Definition, backend: str, strategy: Strategy, expected: set[Subset]
) -> str | None:
    problem, universe = FixedProblem(definition), definition.universe
    route: OptionKeywords = {"backend": backend, "strategy": strategy.name, "epsilon": _EPSILON}
    run = witnesses(problem, **route)
    listed = Counter(map(universe.subset, run))
    differing = [each for each in {*listed, *expected} if listed[each] != (each in expected)]
    if differing:
        first = min(differing, key=lambda each: (each.bit_count(), members(each)))
        shown = universe.witness(first)
        if first not in expected:
            return f"lists {shown}, which the plain check rejects"
        if not listed[first]:
            return f"misses {shown}, which the plain check accepts"
        return f"lists {shown} {listed[first]} times"
    if not run.complete:
        return f"leaves {run.undecided[0]} undecided"
    # Only a listing oracle has a way of its own to count.
    if not strategy.start and (counted := count(problem, **route).value) != len(expected):
        return f"counts {counted} witnesses, though it lists {len(expected)}"
    return None
