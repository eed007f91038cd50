import operator
from collections import Counter
from fractions import Fraction
from functools import partial, reduce
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import witenum
from witenum.problems.problem import definition_of

each_backend = pytest.mark.parametrize("backend", ["sat", "cpsat"])

UNIVERSE = "abcde"
COMPARISONS = [operator.le, operator.lt, operator.ge, operator.gt, operator.eq, operator.ne]
CONNECTIVES = [operator.and_, operator.or_, operator.xor, operator.eq, operator.ne]

groups = st.lists(st.sampled_from(UNIVERSE), unique=True)
numbers = st.integers(-6, 9) | st.sampled_from([0.1, 0.2, 0.3, -2.5, Fraction(1, 3), 10**9 + 7])
weights = st.dictionaries(st.sampled_from(UNIVERSE), numbers)
HELPERS = [{"flag": flag, "level": level} for flag in (False, True) for level in range(-2, 4)]


def sums(conditions):
    plain = st.tuples(st.just("count"), groups) | st.tuples(st.just("sum"), weights)
    term = plain | plain | st.just(("level",)) | conditions
    return term | st.tuples(st.just("linear"), numbers, term, term)


def comparisons(conditions):
    other = st.tuples(st.just("number"), numbers) | sums(conditions)
    return st.tuples(st.sampled_from(COMPARISONS), sums(conditions), other)


variables = st.tuples(st.just("chosen"), st.sampled_from(UNIVERSE)) | st.just(("flag",))
expressions = st.recursive(
    variables | comparisons(variables),
    lambda inner: (
        st.tuples(st.just("not"), inner)
        | st.tuples(st.just("implies"), inner, inner)
        | st.tuples(st.sampled_from(["any", "all"]), st.lists(inner, max_size=3))
        | st.tuples(st.sampled_from(CONNECTIVES), inner, inner)
        | comparisons(inner)
    ),
    max_leaves=6,
)


def build(spec, helpers, expression):
    inner = partial(build, spec, helpers)
    match expression:
        case (helper,):
            return helpers[helper]
        case "chosen", element:
            return spec[element]
        case "number", number:
            return number
        case ("count" | "sum") as method, argument:
            return getattr(spec, method)(argument)
        case "linear", factor, left, right:
            return 1 - factor * inner(left) + inner(right) / 2
        case "not", operand:
            return ~inner(operand)
        case "implies", left, right:
            return inner(left).implies(inner(right))
        case name, list(operands):
            return getattr(spec, name)(map(inner, operands))
        case connect, left, right:
            return connect(inner(left), inner(right))


def evaluate(chosen, helpers, expression):
    inner = partial(evaluate, chosen, helpers)
    match expression:
        case (helper,):
            return helpers[helper]
        case "chosen", element:
            return element in chosen
        case "number", number:
            return Fraction(str(number))
        case "count", group:
            return len(set(chosen) & set(group))
        case "sum", weight:
            return sum(Fraction(str(weight.get(element, 0))) for element in chosen)
        case "linear", factor, left, right:
            return 1 - Fraction(str(factor)) * inner(left) + Fraction(inner(right), 2)
        case "not", operand:
            return not inner(operand)
        case "implies", left, right:
            return not inner(left) or inner(right)
        case name, list(operands):
            return {"any": any, "all": all}[name](map(inner, operands))
        case connect, left, right:
            return connect(inner(left), inner(right))


@settings(max_examples=100)
@given(expressions)
@pytest.mark.slow
def test_both_solvers_and_the_plain_check_equal_direct_evaluation(expression):
    spec = witenum.Spec(UNIVERSE, up_to=5)
    helpers = {"flag": spec.new_bool(), "level": spec.new_int(-2, 3)}
    try:
        spec.require(build(spec, helpers, expression))
    except witenum.InputError as error:
        assume("overflow" not in str(error))
        raise
    every = [chosen for size in range(6) for chosen in combinations(UNIVERSE, size)]
    expected = [c for c in every if any(evaluate(c, each, expression) for each in HELPERS)]
    for backend in ("sat", "cpsat"):
        assert Counter(witenum.witnesses(spec, backend=backend)) == Counter(expected)
    definition = definition_of(spec)
    assert [
        c for c in every if definition.check(definition.universe.subset(c), lambda: None)
    ] == expected


@each_backend
def test_helpers_never_repeat_a_witness(backend):
    spec = witenum.Spec(range(8), k=3)
    spec.require(spec.new_int(0, 10**6) + spec.new_int(-500, 500) >= spec.count(range(4)))
    assert sorted(witenum.witnesses(spec, backend=backend)) == list(combinations(range(8), 3))


def test_a_wide_helper_is_checked_quickly():
    spec = witenum.Spec("ab", k=1)
    spec.require(spec.sum({"a": 7 * 10**9, "b": 10**10}) == 7 * spec.new_int(0, 10**12))
    assert spec.explain(["a"]) == ("a",)
    with pytest.raises(witenum.InputError, match="not a witness"):
        spec.explain(["b"])


def test_takes_pandas_and_numpy():
    staff = pd.DataFrame({"pay": [0.1, 0.2, 0.4], "senior": [True, False, True]}, index=[*"abc"])
    spec = witenum.Spec(staff.index, k=2)
    spec.require(spec.sum(staff.pay) <= np.float64(0.5), spec.sum(staff.senior) >= np.int64(1))
    spec.require(spec.count(staff.index[staff.senior]) <= 2, np.True_, staff.pay.notna())
    spec.require(np.False_ | spec["a"], spec["a"].implies(staff.senior["a"]), spec["a"] == np.True_)
    spec.require(np.float64(0.3) <= sum(staff.pay[e] * spec[e] for e in staff.index))
    assert sorted(witenum.witnesses(spec)) == [("a", "b"), ("a", "c")]
    spec.require(np.bool_(False))
    assert witenum.find(spec) is None


def test_booleans_can_be_elements():
    spec = witenum.Spec([False, True], k=1, containing=[True])
    assert list(witenum.witnesses(spec)) == [(True,)]


def test_long_and_shared_sums_take_linear_time():
    spec = witenum.Spec(range(5000), k=1, containing=[7])
    doubled = spec[7]
    for _ in range(40):
        doubled = doubled + doubled
    spec.require(sum(e * spec[e] for e in range(5000)) == 7, doubled == 2**40)
    assert witenum.find(spec) == (7,)


def test_identity_tells_specs_apart():
    def identity(bound):
        spec = witenum.Spec("abc", k=2)
        spec.require(spec.sum({"a": 2, "b": 3}) <= bound)
        return definition_of(spec).identity

    assert identity(2) == identity(2) != identity(3)


@pytest.mark.parametrize("connect", [operator.or_, operator.xor])
def test_long_chains_need_no_recursion(connect):
    spec = witenum.Spec(range(1500), k=1, containing=[7])
    spec.require(reduce(connect, (spec[element] for element in range(1500))))
    assert witenum.find(spec) == (7,)


def test_a_run_sees_the_spec_as_it_was():
    spec = witenum.Spec("abc", k=1)
    earlier = witenum.witnesses(spec)
    spec.require(~spec["a"])
    assert (len(list(earlier)), int(witenum.count(spec))) == (3, 2)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda s: s["a"] and s["b"], "a & b"),
        (lambda s: not s["a"], "~a"),
        (lambda s: 1 <= s.count(["a", "b"]) <= 2, r"\(a <= x\) & \(x <= b\)"),
        (lambda s: s["a"] | s.count(["b"]) >= 1, "parentheses"),
        (lambda s: s.count(["a"]) >= 1 & s["b"], "parentheses"),
        (lambda s: s.require(s.count(["a"])), "compare it"),
        (lambda s: s["a"] * s["b"], "a & b"),
        (lambda s: s.count(pd.Series([True, False, True])), r"df.index\[mask\]"),
        (lambda s: witenum.Spec(range(2), k=1).count(np.array([True, False])), "Boolean mask"),
        (lambda s: witenum.Spec(pd.DataFrame({"x": [1]}), k=1), "df.index"),
        (lambda s: s.count(pd.DataFrame({"a": [1]})), "df.index"),
        (lambda s: s.sum(pd.DataFrame({"a": [1]})), "pick a column"),
        (lambda s: s.sum(pd.Series([1, None], index=["a", "b"])), "weight of 'b' is NaN.*fillna"),
        (lambda s: s.sum(pd.Series([1, 2], index=["a", "a"])), "more than one weight"),
        (lambda s: s.sum({"a": "1"}), "must be a number"),
        (lambda s: s.sum([s["a"]]), "Python's own sum"),
        (lambda s: s.sum(dict.fromkeys("abc", 1 / 3)) >= 1, r"Fraction\(1, 3\)"),
        (lambda s: s.sum({"a": 2**62, "b": 1}) >= 1, "overflow"),
        (lambda s: s["a"] <= float("inf"), "finite"),
        (lambda s: s.new_int(3, 2), "hi must be at least lo"),
        (lambda s: s["z"], "'z' is not in the universe"),
        (lambda s: s.count("ab"), r"write \['ab'\]"),
        (lambda s: s.require("a"), "expected a condition"),
        (lambda s: s.require(witenum.Spec("a", k=1)["a"]), "different Specs"),
    ],
)
def test_mistakes_show_the_right_spelling(mistake, message):
    with pytest.raises(witenum.InputError, match=message):
        mistake(witenum.Spec("abc", k=1))
