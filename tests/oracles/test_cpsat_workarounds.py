"""Models that OR-Tools 9.15 gets wrong as they stand, each with its definition in Python."""

from itertools import accumulate, product

import pytest
from ortools.sat.python.cp_model import CpModel, Domain

import witenum
from witenum.problems.problem import definition_of


def one_of(model, *values):
    return model.new_int_var_from_domain(Domain.from_values(values), "")


def conditional_division(model, a, b, c, d):
    model.add_division_equality(2 * b, -a, model.new_int_var(1, 4, "")).only_enforce_if(~b)
    model.add_division_equality(c, 7, model.new_int_var(2, 4, "")).only_enforce_if(d)
    return lambda a, b, c, d: c or not d


def division_with_gaps(model, a, b, c, d):
    model.add_division_equality(2 * c, one_of(model, 1, 3), 1)
    return lambda a, b, c, d: False


def conditional_table(model, a, b, c, d):
    wide = one_of(model, -2 * 10**14, -2, 1, 2 * 10**14)
    rows = [(0, 2 * 10**14 + 2), (0, 3), (1, 2 * 10**14 + 2)]
    model.add_allowed_assignments([a, wide + 2], rows).only_enforce_if(c)
    model.add_allowed_assignments([b, wide], [(1, 2 * 10**14), (0, 5)]).only_enforce_if(d)
    return lambda a, b, c, d: b or not d


def boxes_with_two_conditions(model, a, b, c, d):
    def interval(start, size, present):
        return model.new_optional_fixed_size_interval_var(start, size, present, "")

    x, y, e = one_of(model, 1), model.new_int_var(-2, 2, ""), model.new_bool_var("")
    model.add_no_overlap_2d(
        [interval(a - 1, 1000, b), interval(x, 1, a), interval(y, 1000, c)],
        [interval(x, 2000, ~e), interval(-y, 2000, e), interval(x, 1, ~c)],
    )
    # The last box is never present, and nor are the other two at once.
    return lambda a, b, c, d: True


def boxes_that_collide(model, a, b, c, d):
    sides = [model.new_optional_fixed_size_interval_var(0, 2, each, "") for each in (a, b, ~c, d)]
    model.add_no_overlap_2d(sides[:2], sides[2:])
    return lambda a, b, c, d: not (a and b and not c and d)


def reservoir_with_negations(model, a, b, c, d):
    model.add_reservoir_constraint_with_active([0, 1, 2], [-1, 3, -2], [~a, b, ~c], -1, 2)
    return lambda a, b, c, d: all(
        -1 <= level <= 2 for level in accumulate([a - 1, 3 * b, 2 * c - 2])
    )


def intervals_of_negative_size(model, a, b, c, d):
    never = model.new_optional_interval_var(one_of(model, -3, -1), -2 * a - 1, 2 * c, a, "")
    maybe = model.new_optional_interval_var(0, 3 * d - 1, one_of(model, -1, 2), b, "")
    model.add_cumulative([never, maybe], [2, 1], one_of(model, 0, 2, 3))
    return lambda a, b, c, d: not a and (d or not b)


def conditional_product(model, a, b, c, d):
    side = model.new_int_var(-1, 4, "")
    model.add_multiplication_equality(-b, [d, side + 1, side + 1]).only_enforce_if(~a, d)
    return lambda a, b, c, d: a or not d or not b


@pytest.mark.parametrize(
    "build",
    [
        conditional_division,
        division_with_gaps,
        conditional_table,
        boxes_with_two_conditions,
        boxes_that_collide,
        reservoir_with_negations,
        intervals_of_negative_size,
        conditional_product,
    ],
)
def test_the_list_and_the_plain_check_equal_the_definition(build):
    model = CpModel()
    chosen = [model.new_bool_var("") for _ in range(4)]
    holds = build(model, *chosen)
    problem = witenum.problems.from_cpsat(model, dict(enumerate(chosen)), up_to=4)
    listed, definition = list(witenum.witnesses(problem)), definition_of(problem)
    for values in product([0, 1], repeat=4):
        elements = tuple(element for element in range(4) if values[element])
        checked = definition.check(definition.universe.subset(elements), lambda: None)
        assert listed.count(elements) == checked == bool(holds(*values)), elements


def test_a_reservoir_s_level_changes_must_be_fixed():
    def problem(*amounts):
        model = CpModel()
        fills = model.new_bool_var("")
        model.add_reservoir_constraint_with_active([0], [one_of(model, *amounts)], [fills], 0, 2)
        return witenum.problems.from_cpsat(model, {"fills": fills}, up_to=1)

    assert list(witenum.witnesses(problem(3))) == [()]
    with pytest.raises(witenum.InputError, match="variable level change"):
        problem(1, 3)


def test_a_model_that_is_too_wide_to_restate_is_refused():
    model = CpModel()
    model.add_division_equality(model.new_int_var(0, 9, ""), model.new_int_var(0, 2**61, ""), 3)
    with pytest.raises(witenum.InputError, match="narrower domains"):
        witenum.problems.from_cpsat(model, {"a": model.new_bool_var("")}, k=1)
