import operator
from collections import Counter
from functools import reduce
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import witenum

UNIVERSE = "abcde"
COMPARISONS = [operator.le, operator.lt, operator.ge, operator.gt, operator.eq, operator.ne]
CONNECTIVES = [operator.and_, operator.or_, operator.xor, operator.eq, operator.ne]

groups = st.lists(st.sampled_from(UNIVERSE), unique=True)
expressions = st.recursive(
    st.tuples(st.just("chosen"), st.sampled_from(UNIVERSE))
    | st.tuples(
        st.just("count"), st.sampled_from(COMPARISONS), groups, st.integers(-1, 6) | groups
    ),
    lambda inner: (
        st.tuples(st.just("not"), inner)
        | st.tuples(st.just("implies"), inner, inner)
        | st.tuples(st.sampled_from(["any", "all"]), st.lists(inner, max_size=3))
        | st.tuples(st.sampled_from(CONNECTIVES), inner, inner)
    ),
    max_leaves=8,
)


def build(spec, expression):
    match expression:
        case "chosen", element:
            return spec[element]
        case "count", compare, group, other:
            return compare(
                spec.count(group), spec.count(other) if isinstance(other, list) else other
            )
        case "not", inner:
            return ~build(spec, inner)
        case "implies", left, right:
            return build(spec, left).implies(build(spec, right))
        case name, list(inner):
            return getattr(spec, name)(build(spec, each) for each in inner)
        case connect, left, right:
            return connect(build(spec, left), build(spec, right))


def evaluate(chosen, expression):
    match expression:
        case "chosen", element:
            return element in chosen
        case "count", compare, group, other:
            bound = len(chosen & set(other)) if isinstance(other, list) else other
            return compare(len(chosen & set(group)), bound)
        case "not", inner:
            return not evaluate(chosen, inner)
        case "implies", left, right:
            return not evaluate(chosen, left) or evaluate(chosen, right)
        case name, list(inner):
            return {"any": any, "all": all}[name](evaluate(chosen, each) for each in inner)
        case connect, left, right:
            return connect(evaluate(chosen, left), evaluate(chosen, right))


@settings(max_examples=300)
@given(expressions)
def test_equals_direct_evaluation(expression):
    spec = witenum.Spec(UNIVERSE, up_to=5)
    spec.require(build(spec, expression))
    every = [chosen for size in range(6) for chosen in combinations(UNIVERSE, size)]
    expected = [chosen for chosen in every if evaluate(set(chosen), expression)]
    assert Counter(witenum.witnesses(spec)) == Counter(expected)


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
        (lambda s: s["z"], "'z' is not in the universe"),
        (lambda s: s.count("ab"), r"write \['ab'\]"),
        (lambda s: s.require("a"), "expected a condition"),
        (lambda s: s.require(witenum.Spec("a", k=1)["a"]), "different Specs"),
    ],
)
def test_mistakes_show_the_right_spelling(mistake, message):
    with pytest.raises(witenum.InputError, match=message):
        mistake(witenum.Spec("abc", k=1))
