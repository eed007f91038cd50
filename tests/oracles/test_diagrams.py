"""The decision diagram's oracle, driven directly, against the definition."""

import math
import operator
import os
import random
from functools import reduce
from itertools import combinations, permutations

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import witenum
from tests.problems.test_spec import HELPERS, UNIVERSE, build, evaluate, expressions
from witenum.problems.spec.cut_sets import CircuitFormula
from witenum_oracles.diagrams import families, functions, minimal, oracle, rows
from witenum_oracles.methods import Request
from witenum_oracles.protocols import GaveUp, Scope
from witenum_oracles.subsets import subset_of
from witenum_oracles.work import result_of


def batches(spec, scope, *, counting=False, checkpoint=lambda: None):
    sizes = range(scope.smallest, scope.size + 1)
    formula = CircuitFormula(spec._circuit, scope.excluded, checkpoint)
    start = oracle.counted if counting else oracle.listed
    return start(formula, Request(sizes, scope.holding, scope.excluded), checkpoint)


def counted(spec, scope):
    return sum(result_of(batches(spec, scope, counting=True)).by_size.values())


def listed(spec, scope):
    """The witnesses, which must come ascending, and never below an earlier bound."""
    found, bound = [], 0
    for step in batches(spec, scope):
        found += step.tuples()
        assert not step.count or len(found[-1]) >= bound
        bound = max(bound, step.bound)
    assert found == sorted(found, key=len)
    return found


def minimal_sets(n, holds):
    found = []
    for each in (each for size in range(n + 1) for each in combinations(range(n), size)):
        if not any(set(smaller) < set(each) for smaller in found) and holds(each):
            found.append(each)
    return found


def test_an_element_that_only_does_harm_is_in_no_witness():
    """With `harmful` true the least solution is `needed` and `cure`, and holds the one without."""
    for harmful, needed, cure in permutations(range(3)):
        spec = witenum.Spec(range(3), minimal=True)
        few = spec[harmful] + 2 * spec[needed] + 2 * ~spec[cure] <= 4
        spec.require(few, spec[needed])
        assert list(witenum.witnesses(spec, order="any")) == [(needed,)]


@given(st.lists(expressions, min_size=1, max_size=3))
def test_every_kind_of_condition(requirements):
    spec = witenum.Spec(UNIVERSE, minimal=True)
    helpers = {"flag": spec.new_bool(), "level": spec.new_int(-2, 3)}
    try:
        spec.require([build(spec, helpers, each) for each in requirements])
    except witenum.InputError as error:
        assume("overflow" not in str(error))
        raise

    def holds(places):
        chosen = [UNIVERSE[place] for place in places]
        return any(all(evaluate(chosen, some, each) for each in requirements) for some in HELPERS)

    assert sorted(listed(spec, Scope(5))) == sorted(minimal_sets(5, holds))


def random_circuit(rng, n, **selection):
    """A Spec of threshold gates with some inputs negated, and the same as a plain function."""
    spec = witenum.Spec(range(n), minimal=True, **selection)
    conditions, gates, negated = [spec[each] for each in range(n)], [], rng.choice([0, 0.2])
    for _ in range(rng.randint(1, 8)):
        inputs = rng.sample(range(len(conditions)), min(len(conditions), rng.randint(2, 6)))
        terms = [(each, rng.random() < negated, rng.choice([1, 1, 2, 5])) for each in inputs]
        least = rng.randint(1, max(1, 2 * sum(weight for *_, weight in terms) // 3))
        total = sum(w * (~conditions[i] if flip else conditions[i]) for i, flip, w in terms)
        conditions.append(spec.all(total >= least))
        gates.append((terms, least))
    spec.require(conditions[n:][-3:])

    def holds(chosen):
        values = [each in chosen for each in range(n)]
        for terms, least in gates:
            values.append(sum(w * (values[i] != flip) for i, flip, w in terms) >= least)
        return all(values[n:][-3:])

    return spec, holds


@settings(max_examples=100)
@given(seed=st.integers(0, 2**32), n=st.integers(0, 9), cramped=st.booleans())
def test_every_kind_of_scope(seed, n, cramped):
    rng = random.Random(seed)
    spec, holds = random_circuit(rng, n)
    order = rng.sample(range(n), n)
    held, excluded = set(order[: rng.choice([0, 0, 1, 2])]), set(order[2 : rng.choice([2, 3, 4])])
    smallest, size = rng.choice([0, 0, 0, 2, 3]), rng.choice([n, n + 5, rng.randint(0, 5)])
    smallest = min(smallest, size)
    scope = Scope(size, subset_of(held), excluded=subset_of(excluded), smallest=smallest)
    expected = [
        each
        for each in minimal_sets(n, holds)
        if smallest <= len(each) <= size and held <= set(each) and excluded.isdisjoint(each)
    ]
    with pytest.MonkeyPatch.context() as patch:
        if cramped:
            patch.setattr(oracle, "_CAPACITIES", (20, 60, 2**12))
            patch.setattr(oracle, "_WORK_PER_SLICE", 100)
            patch.setattr(families, "_MOST_REMEMBERED", 2)
            patch.setattr(families, "_STEPS_PER_PAUSE", 3)
            patch.setattr(rows, "_MOST_ROWS", 3)
        assert sorted(listed(spec, scope)) == sorted(expected)
        assert counted(spec, scope) == len(expected)


def at_least(least, n):
    spec = witenum.Spec(range(n), minimal=True)
    spec.require(spec.count(range(n)) >= least)
    return spec


def test_a_count_needs_no_list():
    assert counted(at_least(40, 80), Scope(80)) == math.comb(80, 40)


def test_an_endless_list_comes_in_bounded_batches():
    first = next(batch for batch in batches(at_least(40, 80), Scope(80)) if batch.count)
    assert len(set(first.tuples())) == first.count <= 8192


def test_a_small_size_saves_work():
    def work(size):
        return sum(step.work for step in batches(at_least(20, 60), Scope(size), counting=True))

    assert work(3) < 0.7 * work(60)


@pytest.mark.parametrize("connect", [operator.and_, operator.or_])
def test_the_most_variables_overflow_no_stack(connect):
    n = functions.MOST_LEVELS
    spec = witenum.Spec(range(n), minimal=True)
    spec.require(reduce(connect, map(spec.__getitem__, range(n))), spec[0] | spec[n - 1])
    expected = [tuple(range(n))] if connect is operator.and_ else [(0,), (n - 1,)]
    assert sorted(listed(spec, Scope(n))) == expected


@pytest.mark.parametrize(
    ("module", "limit", "value"),
    [
        (oracle, "_CAPACITIES", (50, 100)),
        (oracle, "_MOST_WORK", 500),
        (oracle, "MOST_LEVELS", 29),
        (minimal, "_MOST_NODES", 100),
    ],
)
def test_it_gives_up_before_any_witness(monkeypatch, module, limit, value):
    monkeypatch.setattr(module, limit, value)
    with pytest.raises(GaveUp):
        next(batch for batch in batches(at_least(15, 30), Scope(30)) if batch.count)


def test_a_conjunction_pays_in_nodes_for_the_pairs_that_it_visits():
    """The two functions exclude each other, which shows only at the last variable.

    OxiDD's own `&` takes a minute over them, and can't be stopped.
    """

    def result(task):
        try:
            while True:
                next(task)
        except StopIteration as end:
            return end.value

    built, rng = functions.Functions(41, 2**15), random.Random(0)
    last = built.variable(40)
    halves = []
    for ending in (last, ~last):
        terms = [(built.variable(level), rng.randint(1, 20)) for level in range(40)]
        halves.append(result(built.at_most(terms, 200)) & ending)
    with pytest.raises(MemoryError):
        result(built.both(*halves))


def test_the_environment_is_left_as_it_was():
    before = dict(os.environ)
    listed(at_least(2, 3), Scope(3))
    assert os.environ == before
