import random
import time
from itertools import combinations, product

import networkx as nx
import pytest

import witenum
from tests.problems.conflicts.by_definition import SEEDS, compare
from witenum import InputError, Spec, problems

ELEMENTS = range(6)
GRAPH = nx.Graph([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (2, 4), (4, 5), (1, 3)])


def dominates(chosen):
    return nx.is_dominating_set(GRAPH, chosen)


def subsets(*sizes):
    return [set(each) for size in sizes for each in combinations(ELEMENTS, size)]


MINIMAL_DOMINATING = [
    each
    for each in subsets(*range(7))
    if dominates(each) and not any(dominates(each - {spare}) for spare in each)
]
# Each makes a Spec without requirements, and has the sets that it allows.
STARTS = {
    "k": (lambda: Spec(ELEMENTS, k=3), subsets(3)),
    "too large": (lambda: Spec(ELEMENTS, k=7), []),
    "minimal": (lambda: Spec(ELEMENTS, up_to=3, minimal=True), subsets(0, 1, 2, 3)),
    "selected": (
        lambda: Spec(ELEMENTS, up_to=4, containing=[1], excluding=[5]),
        [each for each in subsets(1, 2, 3, 4) if each & {1, 5} == {1}],
    ),
    "of cliques": (
        lambda: Spec.of(problems.clique(GRAPH, up_to=3)),
        list(map(set, nx.enumerate_all_cliques(GRAPH))),
    ),
    "of minimal": (
        lambda: Spec.of(problems.dominating_set(GRAPH, minimal=True)),
        MINIMAL_DOMINATING,
    ),
    "of a black box": (lambda: Spec.of(problems.minimal(ELEMENTS, dominates)), MINIMAL_DOMINATING),
}


def random_rule(rng, helpers):
    """A function of six elements and some helpers, as conditions or as Booleans."""
    a, b, c = rng.sample(range(6 + helpers), 3)
    weights, bound = [rng.randint(-3, 5) for _ in range(6 + helpers)], rng.randint(0, 6)
    return rng.choice(
        [
            lambda x: x[a],
            lambda x: x[a] ^ True,
            lambda x: x[a] ^ x[b],
            lambda x: x[a] & x[b] | x[c],
            lambda x: x[a] + x[b] + x[c] <= 1,
            lambda x: sum(w * each for w, each in zip(weights, x, strict=True)) >= bound,
            lambda x: x[a] | (sum(w * each for w, each in zip(weights, x, strict=True)) == bound),
        ]
    )


def random_spec(rng, start):
    """With its requirements' names, and a function that tells which of them a set can meet."""
    spec, helpers, rules = STARTS[start][0](), rng.choice([0, 0, 2]), {}
    conditions = [*(spec[each] for each in ELEMENTS), *(spec.new_bool() for _ in range(helpers))]
    for call in range(1, rng.randint(3, 7) + 1):
        name = rng.choice([None, None, "shared", ("rule", call)])
        own = [random_rule(rng, helpers) for _ in range(rng.choice([0, 1, 1, 1, 1, 2]))]
        spec.require([rule(conditions) for rule in own], name=name)
        rules.setdefault(name or call, []).extend(own)

    def met_by(chosen):
        for settings in product([False, True], repeat=helpers):
            values = [*(each in chosen for each in ELEMENTS), *settings]
            yield {name for name, own in rules.items() if all(rule(values) for rule in own)}

    return spec, list(rules), met_by


@pytest.mark.parametrize("wanted", ["mus", "mcs"])
@pytest.mark.parametrize(
    ("start", "seed"),
    [
        pytest.param(start, seed, marks=[pytest.mark.slow] if seed or "of" in start else [])
        for start, seed in product(STARTS, range(SEEDS or 3))
    ],
)
def test_against_brute_force(wanted, start, seed):
    rng = random.Random(f"{wanted} {start} {seed}")
    spec, names, met_by = random_spec(rng, start)
    met = [each for chosen in STARTS[start][1] for each in met_by(chosen)]
    named = ["auto"] if not seed or "black" in start else ["auto", "sat", "cpsat", "ilp"]
    backend = rng.choice(named)
    compare(rng, wanted, spec, names, lambda kept: any(kept <= m for m in met), backend=backend)


@pytest.mark.parametrize("seed", range(20))
def test_explain_names_what_brute_force_finds_broken(seed):
    rng = random.Random(seed)
    spec, names, met_by = random_spec(rng, "k")
    for chosen in rng.sample(subsets(3), 4):
        met = list(met_by(chosen))
        if set(names) in met:
            assert spec.explain(chosen) == tuple(sorted(chosen))
            continue
        with pytest.raises(InputError, match="is not a witness: ") as caught:
            spec.explain(chosen)
        *others, last = [repr(n) for n in names if not any(n in each for each in met)] or [None]
        listed = f"s {', '.join(others)} and {last}" if others else f" {last}"
        assert str(caught.value).endswith(f"breaks the requirement{listed}" if last else "together")


def test_explain_with_helpers_that_fail_only_together():
    spec = Spec("ab", k=1)
    hours = spec.new_int(0, 9)
    spec.require(hours >= 3 + 4 * spec["a"], name="work")
    spec.require(hours != 1)
    spec.require(hours <= 5, name="rest")
    assert spec.explain(["b"]) == ("b",)
    with pytest.raises(
        InputError, match="helpers meet the requirements 'work' and 'rest' together"
    ):
        spec.explain(["a"])


def test_explain_abridges_many_names():
    spec = Spec(range(30), up_to=30)
    for element in range(30):
        spec.require(spec[element])
    with pytest.raises(InputError, match=r"requirements 2, 3, .* 21 and 9 more$"):
        spec.explain([0])


def test_names_carry_over_to_a_spec_of_and_later_changes_do_not():
    first = Spec("ab", k=1)
    first.require(first["a"], name="rule")
    second, before = Spec.of(first), problems.mcs(first)
    second.require(second["b"])
    first.require(~first["a"], name="rule")
    assert list(witenum.witnesses(problems.mus(second))) == [("rule", 2)]
    assert list(witenum.witnesses(problems.mus(first))) == [("rule",)]
    assert list(witenum.witnesses(before)) == [()]


def test_names_change_neither_the_witnesses_nor_the_journal(tmp_path):
    for name in (None, "rule"):
        spec = Spec("abc", k=2)
        spec.require(spec["a"], name=name)
        run = witenum.witnesses(spec, journal=tmp_path / "journal")
        assert sorted(run) == [("a", "b"), ("a", "c")]
    assert run.oracle_calls == 0


def test_a_journal_knows_the_size_of_the_spec(tmp_path):
    def repairs(k):
        spec = Spec("abc", k=k)
        spec.require(spec["a"], spec["b"])
        return list(witenum.witnesses(problems.mcs(spec), journal=tmp_path / "journal"))

    assert repairs(1) == repairs(1) == [(1,)]
    with pytest.raises(InputError, match="journal"):
        repairs(2)


def roster(nurses, days):
    """Each nurse works two days at most, and each day needs three."""
    spec = Spec(product(range(nurses), range(days)), up_to=nurses * days)
    for nurse in range(nurses):
        spec.require(spec.count((nurse, day) for day in range(days)) <= 2, name=f"nurse {nurse}")
    for day in range(days):
        spec.require(spec.count((nurse, day) for nurse in range(nurses)) >= 3, name=f"day {day}")
    return spec


@pytest.mark.slow
def test_a_counting_argument_that_is_too_hard_for_the_sat_solver():
    spec = roster(13, 9)
    assert [len(each) for each in witenum.witnesses(problems.mus(spec), timeout=100)] == [22]
    assert witenum.count_by(problems.mcs(spec), "size", timeout=100) == {1: 22}


def test_a_black_box_is_listed_once_and_its_unknowns_are_no_noes():
    asked = []

    def test(chosen):
        asked.append(chosen)
        return witenum.Unknown("lost") if chosen == {2} else bool(chosen & {0, 1, 2})

    base = problems.minimal(range(4), test, up_to=1)
    list(witenum.witnesses(base, order="any"))
    once, spec = len(asked), Spec.of(base)
    spec.require(~spec[0])
    spec.require(~spec[1])
    run = witenum.witnesses(problems.mus(spec))
    assert (list(run), run.complete, run.undecided) == ([], False, [(1, 2)])
    assert (len(asked), run.assumes_monotone) == (2 * once, True)


@pytest.mark.parametrize("backend", ["black-box", "sat"])
def test_the_search_under_a_spec_of_heeds_the_timeout(backend):
    if backend == "sat":
        spec = Spec.of(problems.clique(nx.turan_graph(90, 30), k=31))
    else:
        spec = Spec.of(problems.minimal(range(3), lambda chosen: time.sleep(600)))
    spec.require(spec[0])
    run = witenum.witnesses(problems.mus(spec), backend=backend, timeout=0.1)
    assert (list(run), run.stopped_by) == ([], "timeout")


def test_bad_input():
    spec = Spec("abc", k=1, minimal=True)
    spec.require(spec["a"], name=2)
    for attempt, message in [
        (lambda: spec.require(spec["b"]), "2 is both a requirement's name and the number"),
        (lambda: spec.require(spec["b"], name=["x"]), "must be hashable"),
        (lambda: problems.mus(spec), "leave out minimal=True"),
        (lambda: problems.mus(Spec.of(spec), among=[1]), "1 is not in the universe"),
        (lambda: problems.mus(problems.clique(GRAPH, k=3)), r"Spec.of\(problem\)"),
    ]:
        with pytest.raises(InputError, match=message):
            attempt()
    assert list(witenum.witnesses(spec)) == [("a",)]
