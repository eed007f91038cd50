import random
from collections import Counter
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.examples.genhard import PHP
from pysat.formula import WCNF
from pysat.solvers import Solver

import witenum
from tests.problems.conflicts.by_definition import SEEDS, compare
from witenum import problems
from witenum.core.inputs import Formula
from witenum.engine.switch import switched
from witenum_oracles.conflicts import oracles, repairs
from witenum_oracles.constraints.sat import solver as sat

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
@settings(max_examples=SEEDS or 40)
@given(seed=st.integers(0, 2**32), count=st.integers(0, 8), grouped=st.booleans())
def test_against_truth_tables(name, seed, count, grouped):
    rng = random.Random(seed)
    variables, groups = random_groups(rng, count, grouped)
    satisfied = [
        {number for number, group in enumerate(groups) if all(set(c) & set(model) for c in group)}
        for model in product(*([v, -v] for v in variables))
    ]
    formula = [clause for group in groups for clause in group]
    if grouped:
        labels = [number for number, group in enumerate(groups) for _ in group]
        formula = Formula(max(variables), formula, groups=labels, group_count=count)

    def has_model(kept):
        return any(kept | {0} <= each for each in satisfied)

    problem = compare(rng, name, formula, range(1, count + 1), has_model)
    if (witness := witenum.find(problem)) is not None:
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
    settled = -1 if run.complete_up_to is None else run.complete_up_to
    assert {each for each in witenum.witnesses(problem) if len(each) <= settled} <= found
    assert settled >= 0 or calls == 1


def chain(links):
    """Two clauses lead from each variable to the next, so there are 2 ** links conflicts.

    The first two are equal.
    """
    ways = [[[-v, v + 1], [-v, v + 1, -1]] for v in range(1, links + 1)]
    return [[1], [-links - 1], *(clause for both in ways for clause in both)]


@pytest.mark.parametrize("order", ["size", "any"])
@pytest.mark.slow
def test_many_conflicts_come_from_their_few_repairs(order):
    run = witenum.witnesses(problems.mus(chain(17)), order=order, max_calls=10_000)
    assert Counter(map(len, set(run))) == {19: 2**17}
    assert (run.found, run.complete) == (2**17, True)


def test_the_repairs_are_given_up_when_they_are_too_many(monkeypatch):
    monkeypatch.setattr(oracles, "SET_UP_OF_OTHERS", 0)
    monkeypatch.setattr(repairs, "MOST_REPAIRS", 3)
    for order in ("size", "any"):
        with switched(alone="repairs first" if order == "size" else None):
            found = list(witenum.witnesses(problems.mus(chain(7)), order=order))
        assert len(found) == len(set(found)) == 2**7


@pytest.mark.parametrize("name", ["mus", "mcs"])
def test_what_one_method_finds_while_another_pauses_is_listed_once(monkeypatch, name):
    def pausing(solver, assumptions):
        yield from [0] * rng.choice([0, 0, 3])
        return solver.solve(assumptions)

    monkeypatch.setattr(oracles, "SET_UP_OF_OTHERS", 0)
    monkeypatch.setattr(oracles, "_CREDIT_PER_WITNESS", 0)
    monkeypatch.setattr(sat.SatSolver, "solve_in_steps", pausing)
    rng = random.Random(0)
    clauses = [[1], [-1], [2], [-1, -2], [3], [-3, 4], [-4, -2], [-3, -1], [-4]]
    problem = getattr(problems, name)(clauses)
    expected = Counter(witenum.witnesses(problem, strategy="brute"))
    for _ in range(10):
        assert Counter(witenum.witnesses(problem, order="any")) == expected


def test_the_weights_of_a_wcnf_are_its_objective():
    wishes = WCNF()
    wishes.append([1, 2])
    for clause, weight in ([-1], 5), ([-2], 1.5), ([1], 2):
        wishes.append(clause, weight=weight)
    assert list(witenum.best(problems.mcs(wishes))) == [((2, 3), 3.5), ((1,), 5)]
    assert list(witenum.best(problems.mcs(wishes, among=[3, 2]))) == [((2, 3), 3.5)]


def test_the_cheapest_repair_needs_no_list_of_the_others():
    clauses = [[sign * v] for v in range(1, 41) for sign in (1, -1)]
    weights = {number: number % 7 + 1 for number in range(1, 81)}
    [(_, cost)] = witenum.best(problems.mcs(clauses), minimize=weights, limit=1, max_calls=200)
    assert cost == sum(min(weights[2 * v - 1], weights[2 * v]) for v in range(1, 41))


def test_among(cli, write):
    clauses = [*([v] for v in range(1, 12)), [-1, -2, -10, -11]]
    for among in ("1?", ["1?"], range(10, 13), [12, "10", "11"]):
        assert list(witenum.witnesses(problems.mus(clauses, among=among))) == [(10, 11, 12)]
    assert list(witenum.witnesses(problems.mus(clauses, among=[]))) == [()]
    file = write("p cnf 1 3\n1 0\n1 0\n-1 0\n")
    assert cli("list", "mcs", file, "--among", "1,2").out == "1\t2\n"
    for among, message in (
        ([13], "not in the universe"),
        ("2?", "no clause matches"),
        (3, "write"),
    ):
        with pytest.raises(witenum.InputError, match=message):
            problems.mus(clauses, among=among)


def test_a_hard_formula_heeds_the_timeout():
    run = witenum.witnesses(problems.mus(PHP(14)), timeout=0.2)
    assert (list(run), run.complete) == ([], False)


def test_bad_input(write):
    with pytest.raises(witenum.InputError, match=r"this is a formula .*read_cnf"):
        problems.mus(write("p cnf 1 1\n1 0\n"))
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


def test_corpus_with_many_conflicts(jobs):
    job = jobs["mus/C170_FR_SZ_58.cnf"]
    clauses = {tuple(sorted(clause)) for clause in witenum.read_cnf(job["file"]).clauses}
    assert witenum.count(problems.mus(clauses)) == job["conflicts_with_repeated_clauses_dropped"]
