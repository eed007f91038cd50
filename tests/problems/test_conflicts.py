import random
from collections import Counter
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.examples.genhard import PHP
from pysat.solvers import Solver

import witenum
from witenum import problems
from witenum.core.inputs import Formula

CORPUS = ["marco-test1.gcnf", "marco-test4.cnf", "must-test.cnf", "marco-c10.cnf"]


def random_groups(rng, count, grouped):
    """Few variables, far apart; so there are equal, empty and always true clauses too."""
    variables = rng.choice([[1, 2, 3], [2, 70, 9000]])

    def clause():
        width = rng.choice([0, *[1] * 12, *[2] * 12, 3])
        return tuple(rng.choice(variables) * rng.choice([1, -1]) for _ in range(width))

    sizes = [rng.randrange(3) for _ in range(count + 1)] if grouped else [0, *[1] * count]
    return variables, [[clause() for _ in range(size)] for size in sizes]


@pytest.mark.parametrize("name", ["mus", "mcs"])
@settings(max_examples=150)
@given(
    seed=st.integers(0, 2**32),
    count=st.integers(0, 8),
    grouped=st.booleans(),
    size=st.sampled_from([{}, {}, {"up_to": 2}, {"k": 3}, {"up_to": 0}]),
    held=st.sampled_from([0, 0, 1, 2]),
)
def test_against_truth_tables(name, seed, count, grouped, size, held):
    rng = random.Random(seed)
    variables, groups = random_groups(rng, count, grouped)
    numbers = range(1, count + 1)
    satisfied = [
        {number for number, group in enumerate(groups) if all(set(c) & set(model) for c in group)}
        for model in product(*([v, -v] for v in variables))
    ]

    def holds(chosen):
        kept = {0} | (set(chosen) if name == "mus" else set(numbers) - set(chosen))
        return any(kept <= each for each in satisfied) == (name == "mcs")

    containing = rng.sample(numbers, min(count, held))
    expected = [
        chosen
        for length in ([size["k"]] if "k" in size else range(size.get("up_to", count) + 1))
        for chosen in combinations(numbers, length)
        if holds(chosen) and set(containing) <= set(chosen)
        if not any(holds(set(chosen) - {spare}) for spare in chosen)
    ]
    formula = [clause for group in groups for clause in group]
    if grouped:
        labels = [number for number, group in enumerate(groups) for _ in group]
        formula = Formula(max(variables), formula, groups=labels, group_count=count)
    problem = getattr(problems, name)(formula, containing=containing, **size)
    for strategy in ("direct", "split", "brute"):
        run = witenum.witnesses(problem, strategy=strategy)
        found = list(run)
        assert Counter(found) == Counter(expected), strategy
        assert found == sorted(found, key=len)
        assert run.complete
    for witness in expected[:1]:
        evidence = [groups[number] if grouped else groups[number][0] for number in witness]
        assert problem.explain(witness) == evidence


@pytest.mark.parametrize("seed", range(5))
def test_the_listing_agrees_with_the_hinted_test_on_larger_formulas(seed):
    rng = random.Random(seed)
    clauses = [[v * rng.choice([1, -1]) for v in rng.sample(range(1, 6), 2)] for _ in range(16)]
    clauses += [[1], [-1, 2], [-2]]
    for make in (problems.mus, problems.mcs):
        direct, split = (witenum.witnesses(make(clauses), strategy=s) for s in ("direct", "split"))
        assert Counter(direct) == Counter(split) != Counter()


@pytest.mark.parametrize("name", ["mus", "mcs"])
@pytest.mark.parametrize("calls", range(1, 20, 3))
def test_complete_up_to_is_true_at_any_stop(name, calls):
    problem = getattr(problems, name)([[1], [-1], [2], [-1, -2], [3], [-3, 4], [-4, -2], [-1]])
    run = witenum.witnesses(problem, max_calls=calls)
    found = set(run)
    assert {each for each in witenum.witnesses(problem) if len(each) <= run.complete_up_to} <= found


def test_a_hard_formula_heeds_the_timeout():
    run = witenum.witnesses(problems.mus(PHP(14)), timeout=0.2)
    assert (list(run), run.complete) == ([], False)


def test_bad_input():
    with pytest.raises(witenum.InputError, match="only minimal"):
        problems.mus([[1]], minimal=False)
    with pytest.raises(witenum.InputError, match="not a witness"):
        problems.mus([[1], [-1], [2]]).explain([1, 3])


def test_command_line(cli, write):
    file = write("p gcnf 2 4 3\n{0} 1 0\n{1} -1 2 0\n{2} -2 0\n{3} 2 0\n")
    assert sorted(cli("list", "mus", file).out.splitlines()) == ["1\t2", "2\t3"]
    assert cli("list", "mcs", file, "--up-to", 1, "--explain", "--json").out == "[[[-2]]]\n"


@pytest.mark.parametrize("name", CORPUS)
def test_corpus(corpus, name):
    entry = corpus[f"mus/{name}"]
    formula = witenum.read_cnf(entry["file"])
    sizes = Counter(str(len(conflict)) for conflict in witenum.witnesses(problems.mus(formula)))
    assert sizes == entry["mus_by_size"]
    assert int(witenum.count(problems.mcs(formula))) == entry["mcs_total"]


def test_corpus_with_astronomically_many_conflicts(corpus):
    entry = corpus["mus/C170_FR_RZ_32.cnf"]
    formula = witenum.read_cnf(entry["file"])
    assert int(witenum.count(problems.mcs(formula))) == entry["mcs_total"]
    conflicts = set(witenum.witnesses(problems.mus(formula), limit=100))
    assert Counter(map(len, conflicts)) == {min(map(int, entry["mus_by_size"])): 100}
    for conflict in conflicts:
        with Solver(bootstrap_with=[formula.clauses[number - 1] for number in conflict]) as solver:
            assert not solver.solve()
