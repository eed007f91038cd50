"""Conflicts and repairs of CP-SAT models, against solving a model of each set of constraints."""

import random

import pytest
from ortools.sat.python import cp_model

import witenum
from tests.oracles.random_models import KINDS, RandomModel
from tests.problems.conflicts.by_definition import SEEDS, compare, minimal_sets
from tests.workloads.own_models import roster, roster_in_cpsat
from witenum import problems
from witenum_oracles.constraints.cpsat import schedule


def has_solution_with(model, kept):
    """Without the named constraints that aren't kept, rather than with switches."""
    copy = model.clone()
    for constraint in copy.proto.constraints:
        if constraint.name and constraint.name not in kept:
            constraint.parse_text_format("bool_and {}")
    return witenum.find(problems.from_cpsat(copy, {})) is not None


@pytest.mark.parametrize("seed", range(SEEDS or len(KINDS)))
def test_every_kind_of_constraint(monkeypatch, seed):
    made, names = RandomModel(seed), ["règle 1", "2-b", "c"]
    for kind in made.rng.sample(KINDS, 3):
        kind(made)
    rules = [each for each in made.model.proto.constraints if not each.has_interval()]
    for number, constraint in enumerate(rules):
        constraint.name = names[number % 3]
    wanted, before = made.rng.choice(["mus", "mcs"]), str(made.model.proto)
    expected = minimal_sets(wanted, names, lambda kept: has_solution_with(made.model, kept))
    if seed % 3 == 0:
        monkeypatch.setattr(schedule, "_FIRST_ALLOWANCE", 0)  # So no solve is a quick one.
    assert sorted(witenum.witnesses(getattr(problems, wanted)(made.model))) == sorted(expected)
    assert str(made.model.proto) == before


@pytest.mark.slow
@pytest.mark.parametrize("wanted", ["mus", "mcs"])
def test_every_route(wanted):
    model = roster_in_cpsat(roster(3, nurses=4, days=2, wishes=2))
    names = list(dict.fromkeys(each.name for each in model.proto.constraints if each.name))
    fixed = [name for name in names if name.startswith("rest") or name in ("load 2", "load 3")]
    holds = lambda kept: has_solution_with(model, kept)  # noqa: E731
    compare(random.Random(1), wanted, model, names, holds, fixed=fixed)


def test_without_names_they_go_by_index_and_intervals_always_hold():
    model = cp_model.CpModel()
    starts = [model.new_int_var(0, 5, f"start {job}") for job in "ab"]
    model.add_no_overlap(model.new_fixed_size_interval_var(each, 3, "job") for each in starts)
    for each in starts:
        model.add(each <= 1)
    for given in (model, problems.from_cpsat(model, {})):
        assert list(witenum.witnesses(problems.mus(given))) == [(2, 3, 4)]
    values = problems.mcs(model, groups={"due": [3, 4]}).solution(["due"])
    assert abs(values["start a"] - values["start b"]) >= 3


def test_a_core_that_the_second_opinion_refutes_is_not_believed(monkeypatch):
    model = cp_model.CpModel()
    number = model.new_int_var(0, 9, "number")
    for rule in (number > 5, number < 3, number != 7):
        model.add(rule)
    monkeypatch.setattr(cp_model.CpSolver, "sufficient_assumptions_for_infeasibility", lambda _: [])
    assert list(witenum.witnesses(problems.mus(model))) == [(0, 1)]


@pytest.mark.slow
def test_a_counting_argument():
    """Five nurses with five shifts each can't cover 28. Four with five and one with seven can't."""
    conflicts = problems.mus(roster_in_cpsat(roster(1, nurses=5, wishes=0, days_off=2)))
    assert [len(each) for each in witenum.witnesses(conflicts)] == [7 + 4] * 5
