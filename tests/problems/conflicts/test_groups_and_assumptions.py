"""Groups, assumptions, and what a repair leaves, against brute force."""

import json
import math
import random
from itertools import product

import pytest
from pysat.formula import WCNF
from scipy.optimize import linprog

import witenum
from tests.problems.conflicts.by_definition import SEEDS, minimal_sets
from tests.problems.conflicts.test_program_conflicts import (
    inequalities_of,
    random_program,
    solvable,
)
from tests.samples import ROOT
from witenum import InputError, problems
from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program

BLEND = ROOT / "instances" / "blend.lp"
VARIABLES = 1, 2, 3, 4


def as_formula(clauses, **selection):
    return problems.from_cnf([*clauses, (4, -4)], VARIABLES[:3], **selection), [1, 2, 3, 4, 5, 6]


def as_program(clauses, **selection):
    rows = (
        LinearRow(f"r{at}", 1 - sum(v < 0 for v in c), math.inf, [abs(v) - 1 for v in c], signs)
        for at, c in enumerate(clauses)
        for signs in [[math.copysign(1, v) for v in c]]
    )
    program = Program(tuple(Column(str(v), 0, 1, True) for v in VARIABLES), tuple(rows))
    for key in {"containing", "excluding"} & {*selection}:
        selection[key] = list(map(str, selection[key]))
    return problems.from_mip(program, "1,2,3", **selection), [row.name for row in program.rows]


def as_cpsat(clauses, **selection):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    true = {v: model.new_bool_var(str(v)) for v in VARIABLES}
    for at, clause in enumerate(clauses):
        model.add_bool_or(true[v] if v > 0 else ~true[-v] for v in clause).with_name(f"r{at}")
    problem = problems.from_cpsat(model, {v: true[v] for v in VARIABLES[:3]}, **selection)
    return problem, [f"r{at}" for at in range(6)]


def as_spec(clauses, **selection):
    spec = witenum.Spec(VARIABLES[:3], **({"up_to": 3} if "k" not in selection else {}) | selection)
    true = {v: spec[v] for v in VARIABLES[:3]} | {4: spec.new_bool()}
    for clause in clauses:
        spec.require(spec.any(true[v] if v > 0 else ~true[-v] for v in clause))
    return spec, [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("build", [as_formula, as_program, as_cpsat, as_spec])
@pytest.mark.parametrize("seed", range(SEEDS or 10))
def test_against_truth_tables(build, seed):
    rng = random.Random(seed)
    clauses = [
        [rng.choice([v, -v]) for v in rng.sample(VARIABLES, rng.choice([1, 2, 2]))]
        for _ in range(6)
    ]
    size = [{}, {"k": 1}, {"up_to": 1}, {"k": 2}, {"k": 5}][seed % 5]
    held, excluded = [1][: rng.randrange(2)], [3][: rng.randrange(2)]
    given, names = build(clauses, containing=held, excluding=excluded, **size)
    groups = {"one group": names[:2], "β": [names[4], names[2]]}
    parts = {"one group": [0, 1], "β": [2, 4], names[3]: [3]}

    def models(kept):
        places = [5, *(place for name in kept for place in parts[name])]
        return [
            model
            for model in product(*([v, -v] for v in VARIABLES))
            if size.get("k", 0) <= sum(v > 0 for v in model[:3]) <= max(size.values(), default=3)
            if {*held, *(-v for v in excluded)} <= {*model}
            if all({*clauses[place]} & {*model} for place in places)
        ]

    for wanted in ("mus", "mcs"):
        problem = getattr(problems, wanted)(given, groups=groups, among=list(parts))
        expected = minimal_sets(wanted, list(parts), lambda kept: bool(models(kept)))
        for strategy in ("auto", "brute"):
            assert {*witenum.witnesses(problem, strategy=strategy)} == {*expected}
    for repair in expected:
        model = tuple(int(v) if value else -int(v) for v, value in problem.solution(repair).items())
        assert model in [each[: len(model)] for each in models(parts.keys() - repair)]


@pytest.mark.parametrize("seed", range(SEEDS or 25))
def test_shortfalls_have_the_least_total(seed):
    program, integers = random_program(random.Random(seed))
    named = inequalities_of(program)
    among = [name for name in named if not name.startswith("box")]
    repairs = problems.mcs(program, among=among)
    for repair in witenum.witnesses(repairs, limit=3):
        values, shortfalls = repairs.solution(repair).values(), repairs.shortfalls(repair)
        misses = {
            name: sum(
                max(sum(map(math.prod, zip(a, values, strict=True))) - b, 0) for a, b in sides
            )
            for name, sides in named.items()
        }
        assert misses == pytest.approx(dict.fromkeys(named, 0) | shortfalls, abs=1e-6)
        assert tuple(shortfalls) == repair
        sides = [(name in repair, *side) for name in named for side in named[name]]
        width, count = len(values), len(sides)
        least = linprog(
            [0] * width + [1] * count,
            [[*a, *(-(at == i) for i in range(count))] for at, (_, a, _) in enumerate(sides)]
            or None,
            [b for *_, b in sides] or None,
            bounds=[(None, None)] * width + [(0, None if gives else 0) for gives, *_ in sides],
            integrality=[at < integers for at in range(width + count)],
        )
        assert sum(shortfalls.values()) == pytest.approx(least.fun, abs=1e-5)
        assert solvable([side for gives, *side in sides if not gives], integers)


def test_weights_and_evidence_of_groups():
    wishes = WCNF(from_string="h 1 2 0\n5 -1 0\n3 -2 0\n4 -2 0\n")
    repairs = problems.mcs(wishes, groups={"no 2": [2, 3]})
    assert list(witenum.best(repairs)) == [((1,), 5), (("no 2",), 7)]
    assert repairs.explain(["no 2", 1]) == [[(-2,), (-2,)], (-1,)]
    repairs = problems.mcs(BLEND, groups={"limits": "budget,upper(*)"})
    assert repairs.shortfalls(["limits"]) == {"budget": 30, "upper(soy)": 5}


def test_a_journal_knows_the_groups_and_the_assumptions(tmp_path):
    clauses = [[1, 2], [-1], [-2]]
    for number, (first, second) in enumerate(
        [
            [problems.mus(BLEND, groups={"g": each}, among="g") for each in ("budget", "batch")],
            [problems.mus(problems.from_cnf(clauses, up_to=size)) for size in (0, 1)],
            [problems.mus(problems.from_cnf(clauses, containing=[each])) for each in (1, 2)],
        ]
    ):
        witenum.count(first, journal=tmp_path / str(number))
        with pytest.raises(InputError, match="journal"):
            witenum.count(second, journal=tmp_path / str(number))


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"groups": {"a": "b*", "b": "budget"}}, "'budget' is in the groups 'a' and 'b'"),
        ({"groups": {"batch": "budget"}}, "outside the group 'batch' has its name"),
        ({"groups": {"a": "bugdet"}}, "did you mean 'budget'"),
        ({"groups": {"a": "budget"}, "among": "budget"}, "no group, and no other row or bound,"),
        ({"groups": {"a": 3}}, "the group 'a' must be a collection"),
        ({"groups": ["a"]}, "groups must map"),
    ],
)
def test_bad_groups(keywords, message):
    with pytest.raises(InputError, match=message):
        problems.mus(BLEND, **keywords)


def test_minimal_models_that_hold_an_element_are_refused():
    with pytest.raises(InputError, match="leave out minimal=True"):
        problems.mus(problems.from_cnf([[1, 2]], minimal=True, containing=[1]))


def test_a_dead_feature(cli, write):
    path = write("c 1 trailer\nc 2 motor\nc 3 hub\np cnf 3 4\n-1 2 0\n-1 3 0\n2 3 0\n-2 -3 0\n")
    conflicts = problems.mus(
        problems.from_cnf(witenum.read_cnf(path), names=True, containing=["trailer"])
    )
    assert list(witenum.witnesses(conflicts)) == [(1, 2, 4)]
    assert conflicts.explain([1, 2, 4])[0] == ("-trailer", "motor")
    for flags in ([], ["--names"]):
        shown = cli("list", "mus", path, "--assume", "trailer", "--explain", *flags).out
        assert shown == "-trailer motor\t-trailer hub\t-motor -hub\n"
    assert cli("list", "mus", path, "--assume-not", 2, "--assume-not", "hub").out == "3\n"
    groups = "--group", "needs=1", "--group", "needs=2", "--containing", "needs"
    assert cli("list", "mcs", path, "--assume", 1, *groups).out == "needs\n"
    for words, message in [
        (["--assume", "trailr"], "did you mean 'trailer'"),
        (["--assume", 9], "9"),
        (["--assume", 1, "--assume-not", 1], "both name 1"),
        (["--group", "needs"], "--group: expected a name and patterns"),
    ]:
        status, _, error = cli("list", "mus", path, *words)
        assert (status, message in error) == (2, True)


def test_programs_on_the_command_line(cli):
    words = "list", "mcs", BLEND, "--group", "limits=budget,upper(*)", "--among", "limits"
    shown = "limits\tshortfall(budget)=30\tshortfall(upper(soy))=5\tcorn=50\tsoy=50\n"
    assert cli(*words, "--solution").out == shown
    assert json.loads(cli(*words, "--solution", "--json").out)["shortfalls"]["budget"] == 30
    plant, closed = ROOT / "instances" / "plant.lp", ("--assume-not", "open_north")
    assert cli("count", "mus", plant, *closed).out == "0\n"
    assert cli("count", "mus", plant, *closed, "--assume-not", "open_west").out == "1\n"
    assert "only binary" in cli("count", "mus", plant, "--assume", "north").err
