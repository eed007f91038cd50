"""Weighted CNF, and the dialects of DIMACS that aren't read."""

import random
from itertools import combinations, product

import pytest
from pysat.formula import WCNF, WCNFPlus

import witenum
from witenum import InputError, problems


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("input", "h 1 2 0\n1 -1 0\n1 -2 0\n1 1 0\n"),
        ("input", "c soft first\n1 -1 0\n1 -2 0\n1 1 0\nh 1 2 0\n"),
        ("input", "p wcnf 2 4 9\n1 -1 0\n9 1 2 0\n1 -2 0\n1 1 0\n"),
        ("a.wcnf", f"p wcnf 2 4 {2**64}\n1 -1 0\n{2**64} 1 2 0\n{2**64 - 1} -2 0\n0.5 1 0\n"),
    ],
)
def test_the_soft_clauses_are_the_elements(cli, write, name, text):
    path = write(text, name)
    assert sorted(cli("list", "mus", path).out.splitlines()) == ["1\t2", "1\t3"]
    assert cli("list", "mus", path, "--containing", 3, "--explain", "--json").out == "[[-1], [1]]\n"
    assert sorted(cli("list", "model", path, "--up-to", 2).out.splitlines()) == ["1", "1\t2", "2"]


def test_without_hard_clauses(cli, write):
    for name, header in [("a.wcnf", ""), ("input", "p wcnf 1 2\n")]:
        formula = witenum.read_cnf(write(f"{header}7 -1 0\n2.5 1 0\n", name))
        assert (formula.clauses, formula.soft, formula.weights) == ([], [(-1,), (1,)], [7, 2.5])
    assert "say --format wcnf" in cli("list", "mus", write("7 -1 0\n2 1 0\n")).err


def repairs(hard, soft):
    """From the definition."""
    broken = set()
    for model in map(set, product(*[(v, -v) for v in range(1, 5)])):
        if all(model.intersection(clause) for clause in hard):
            broken.add(tuple(n for n, clause in enumerate(soft, 1) if model.isdisjoint(clause)))
    return {each for each in broken if not any(set(other) < set(each) for other in broken)}


@pytest.mark.parametrize("seed", range(8))
def test_pysat_s_object_and_its_file(tmp_path, seed):
    rng, formula = random.Random(seed), WCNF()
    literals = [*range(-4, 0), *range(1, 5)]
    for weight in [None, None, *rng.choices(range(1, 9), k=7)]:
        formula.append(rng.sample(literals, rng.randint(1, 2)), weight=weight)
    formula.to_file(tmp_path / "written")
    read = witenum.read_cnf(tmp_path / "written")
    assert list(read.weights) == formula.wght
    for given in (formula, read):
        assert set(witenum.witnesses(problems.mcs(given))) == repairs(formula.hard, formula.soft)
        models = {
            true
            for true in combinations(range(1, formula.nv + 1), 2)
            if all(any((abs(v) in true) == (v > 0) for v in clause) for clause in formula.hard)
        }
        assert set(witenum.witnesses(problems.from_cnf(given, k=2))) == models


def test_at_most_constraints_are_not_dropped():
    formula = WCNFPlus()
    formula.append([[1, 2, 3], 1], is_atmost=True)
    with pytest.raises(InputError, match="at-most constraints"):
        problems.mus(formula)


def test_the_model_counting_competition_s_header(write):
    text = "p cnf 6 2 2\nc t pmc\nc p show 1 2 0\n-1 -2 0\n2 3 -4 0\n"
    models = witenum.witnesses(problems.from_cnf(witenum.read_cnf(write(text)), up_to=6))
    assert sorted(models) == [(), (1,), (2,)]
    with pytest.warns(UserWarning, match="declares 2 projected variables"):
        witenum.read_cnf(write(text.replace("show 1 2", "show 1")))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x1 2 3 0\n", "XOR clauses"),
        ("p cnf 3 1\nx1 2 3 0\n", ":2: 'x1' marks an XOR clause"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", ":2: 'a' marks a quantifier"),
        ("p cnf 3 1\n1 2 3 <= 1\n", "cardinality constraint"),
        ("c k\np knf 3 1\nk 2 1 2 3 0\n", ":2: 'p knf' starts KNF"),
        ("p inccnf\n1 2 0\na -1 0\n", "incremental formula"),
        ("p cnf+ 3 1\n1 2 3 <= 1\n", "CNF+, a formula with cardinality constraints"),
        ("p pwcnf 2 1 9 1\n1 9 1 0\n", "'p pwcnf' starts a kind of formula"),
        ("* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1 ;\n", "OPB"),
        ("(set-logic QF_UF)\n", "SMT-LIB"),
        ("p wcnf 2 1 9\n9 1 3 0\n", ":2: variable 3 is past"),
        ("p wcnf 2 1 9\n-4 1 0\n", ":2: expected 'h' or a weight"),
        ("p wcnf 2 2 9\n4 1 0\n4 1 2", ":3: a line is a weight, one clause and a 0"),
    ],
)
def test_what_is_not_read_is_named(cli, write, text, message):
    for command in (["info"], ["list", "mus"]):
        status, out, err = cli(*command, write(text))
        assert (status, out) == (2, "")
        assert message in err


def test_a_name_without_the_flag(cli, write):
    path = write("c 1 tea\np cnf 1 1\n1 0\n")
    assert "add --names" in cli("list", "model", path, "-k", 1, "--containing", "tea").err
    assert "give a clause's number" in cli("list", "mus", path, "--containing", "tea").err
