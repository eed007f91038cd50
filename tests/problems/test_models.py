import numpy as np
import pytest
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
