from itertools import combinations

import numpy as np
import pytest
from ortools.sat.python import cp_model
from pysat.formula import CNF, CNFPlus

import witenum
from witenum import problems


def models(formula, **keywords):
    return sorted(witenum.witnesses(problems.from_cnf(formula, **keywords)))


def test_takes_lists_arrays_and_pysat():
    clauses = [[1, 2], [-1, 3]]
    for formula in (clauses, np.array(clauses), CNF(from_clauses=clauses), iter(clauses)):
        assert models(formula, k=2) == [(1, 3), (2, 3)]


def test_declared_variables_count_though_unused():
    formula = CNF(from_clauses=[[1]])
    formula.nv = 3
    assert models(formula, k=2) == [(1, 2), (1, 3)]


def test_the_empty_model_and_the_empty_clause():
    assert witenum.find(problems.from_cnf([[-1]], up_to=1)) == ()
    assert witenum.find(problems.from_cnf([[1], []], up_to=1)) is None


def test_more_variables_than_slices():
    assert models([[v, -v] for v in range(1, 151)], k=1) == [(v,) for v in range(1, 151)]


@pytest.mark.parametrize(
    ("formula", "over", "message"),
    [
        ([[1, 0]], None, "clause 1 is"),
        ([[1], [1.5]], None, "clause 2 is"),
        ([1, 2], None, "clause 1 is 1"),
        ([[True]], None, "clause 1 is"),
        ("a.cnf", None, "read_cnf"),
        ([[2**40]], None, "past the limit"),
        ([[1]], [2], "only 1"),
        ([[1]], [-1], "1 or more"),
    ],
)
def test_bad_formulas(formula, over, message):
    with pytest.raises(witenum.InputError, match=message):
        problems.from_cnf(formula, over, k=1)


def test_native_constraints_are_not_dropped():
    formula = CNFPlus()
    formula.append([[1, 2], 1], is_atmost=True)
    with pytest.raises(witenum.InputError, match="at-most"):
        problems.from_cnf(formula, k=2)


def test_over_on_the_command_line(cli, write):
    path = write("p cnf 4 1\n1 4 0\n")
    assert cli("count", "model", path, "-k", 1, "--over", "1,2-3").out == "3\n"
    for bad in ("1,,2", "3-1", "x", "1-99999999999"):
        assert cli("count", "model", path, "-k", 1, "--over", bad).status == 2


def test_a_model_of_a_group_cnf_satisfies_every_group(write):
    formula = witenum.read_cnf(write("p gcnf 2 2 1\n{0} 1 2 0\n{1} -1 0\n", "a.gcnf"))
    assert models(formula, up_to=2) == [(2,)]


@pytest.mark.parametrize("backend", ["sat", "cpsat"])
@pytest.mark.filterwarnings("ignore:.*the header declares")
def test_corpus_models_by_weight(corpus, backend):
    entries = [entry for entry in corpus.values() if "models_by_weight" in entry]
    assert entries
    for entry in entries:
        formula = witenum.read_cnf(entry["file"])
        for weight, expected in entry["models_by_weight"].items():
            found = witenum.count(problems.from_cnf(formula, k=int(weight)), backend=backend)
            assert int(found) == expected, entry["path"]


def schedule(lengths, horizon):
    """Jobs that fit on one machine: intervals, and a great many ways to place them."""
    model = cp_model.CpModel()
    taken = {job: model.new_bool_var(str(job)) for job in lengths}
    slots = [
        model.new_optional_fixed_size_interval_var(
            model.new_int_var(0, horizon - length, ""), length, taken[job], ""
        )
        for job, length in lengths.items()
    ]
    model.add_no_overlap(slots)
    return model, taken


def test_from_cpsat_takes_any_constraint_and_leaves_the_model_alone():
    lengths = dict(zip("abcdefg", [2, 3, 4, 5, 6, 7, 9], strict=True))
    model, taken = schedule(lengths, 14)
    model.minimize(sum(taken.values()))
    model.add_hint(taken["g"], True)
    before = str(model.proto)
    problem = problems.from_cpsat(model, taken, k=3)
    expected = [jobs for jobs in combinations(lengths, 3) if sum(map(lengths.get, jobs)) <= 14]
    assert str(model.proto) == before
    model.add_bool_or([])
    assert sorted(witenum.witnesses(problem)) == expected


def test_from_cpsat_with_shared_fixed_and_assumed_booleans():
    model = cp_model.CpModel()
    x, y = model.new_bool_var("x"), model.new_bool_var("y")
    model.add_assumption(~y)
    selectors = {"x": x, "also x": x, "not x": ~x, "y": y, "one": model.new_constant(1)}
    found = list(witenum.witnesses(problems.from_cpsat(model, selectors, up_to=5)))
    assert found == [("not x", "one"), ("x", "also x", "one")]


def test_from_cpsat_refuses_what_it_would_misread():
    model, other = cp_model.CpModel(), cp_model.CpModel()
    x, wide = model.new_bool_var("x"), model.new_int_var(0, 2**61, "wide")
    for arguments, message in [
        ((None, {}), "CpModel"),
        ((model, [x]), "dict"),
        ((model, {"a": wide}), "must be a Boolean"),
        ((model, {"a": other.new_bool_var("y")}), "another model"),
    ]:
        with pytest.raises(witenum.InputError, match=message):
            problems.from_cpsat(*arguments, k=1)
    model.add(wide * 2**20 + x <= 5)
    with pytest.raises(witenum.InputError, match="overflow"):
        problems.from_cpsat(model, {"a": x}, k=1)
