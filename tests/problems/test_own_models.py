"""Pyomo, PuLP and CPMpy models, against each library's own solver on every set of selectors."""

import io
import json
import random
from dataclasses import replace
from itertools import compress, product

import cloudpickle
import cpmpy
import pulp
import pyomo.environ as pyo
import pytest
from pyomo.gdp import Disjunct
from pysat.formula import WCNF

import witenum
from tests.oracles.random_models import RandomModel
from tests.problems.conflicts.by_definition import SEEDS, minimal_sets
from tests.samples import ROOT
from tests.workloads.own_models import in_pulp, in_pyomo
from tests.workloads.programs import random_program
from witenum import InputError, problems

NAMES = ["site 0", "north-west", "2nd", "Zürich"]
PLANT = ROOT / "instances" / "plant.lp"


def awkward_program(seed):
    program, names, _ = random_program(random.Random(seed), 3)
    new = dict(zip(names, NAMES[seed % 2 :], strict=False))
    columns = tuple(each._replace(name=new.get(each.name, each.name)) for each in program.columns)
    places = [[each.name for each in columns].index(name) for name in new.values()]
    return replace(program, columns=columns, offset=seed - 2.5), places


def pyomo_cost(model, fixed):
    model.fixing = pyo.ConstraintList()
    for variable, value in fixed:
        model.fixing.add(variable == value)
    results = pyo.SolverFactory("appsi_highs").solve(model, load_solutions=False)
    model.del_component(model.fixing)
    if not pyo.check_optimal_termination(results):
        return None
    bounds = results.problem
    return bounds.lower_bound if model.cost.sense == pyo.maximize else bounds.upper_bound


def pulp_cost(model, fixed):
    model = model.deepcopy()
    for variable, value in fixed:
        model += variable == value
    is_solved = model.solve(pulp.HiGHS(msg=False)) == pulp.LpStatusOptimal
    return model.objective.value() if is_solved else None


def printed(model):
    model.pprint(text := io.StringIO())
    return text.getvalue()


@pytest.mark.parametrize("seed", range(SEEDS or 8))
@pytest.mark.parametrize(
    ("build", "cost_of", "text"), [(in_pyomo, pyomo_cost, printed), (in_pulp, pulp_cost, repr)]
)
def test_programs_against_their_own_solver(build, cost_of, text, seed):
    program, places = awkward_program(seed)
    model, variables = build(program)
    selectors, before = [variables[place] for place in places], text(model)
    problem = problems.from_mip(model, selectors)
    ranked = dict(witenum.best(problem))
    assert text(model) == before

    names = [each.name for each in selectors]
    costs = {
        tuple(compress(names, values)): cost_of(model, list(zip(selectors, values, strict=True)))
        for values in product((0, 1), repeat=3)
    }
    assert ranked == pytest.approx({key: cost for key, cost in costs.items() if cost is not None})
    assert sorted(witenum.witnesses(problem)) == sorted(ranked)
    for witness, cost in ranked.items():
        values = problem.solution(witness)
        terms = zip(program.columns, variables, strict=True)
        assert program.offset + sum(c.cost * values[v.name] for c, v in terms) == pytest.approx(
            cost
        )


def sites():
    model = pyo.ConcreteModel()
    model.open = pyo.Var(NAMES, domain=pyo.Binary)
    model.need = pyo.Param(initialize=3, mutable=True)
    model.enough = pyo.Constraint(expr=sum(model.open.values()) >= model.need)
    model.east = pyo.Block()
    model.east.shut = pyo.Constraint(NAMES[2:], rule=lambda _, name: model.open[name] <= 0)
    return model


def test_pyomo_names_blocks_and_fixed_variables():
    model = sites()
    rows = ["enough", "east.*"]
    [conflict] = witenum.witnesses(problems.mus(model, among=rows))
    assert conflict == ("enough", "east.shut[2nd]", "east.shut[Zürich]")
    model.east.shut["2nd"].deactivate()
    model.open["site 0"].fix(1)
    for selectors in (None, model.open, "open[*]", model.open[:], [model.open]):
        [witness] = witenum.witnesses(problems.from_mip(model, selectors))
        assert witness == ("open[site 0]", "open[north-west]", "open[2nd]")
    # The rows hold the fixed value as a number, so no repair can change it.
    assert witenum.find(problems.mcs(problems.from_mip(model, excluding=witness[:1]))) is None


@pytest.mark.parametrize(
    ("part", "message"),
    [
        (
            lambda m: pyo.Constraint(expr=m.open["2nd"] * m.open["site 0"] <= 0),
            "'odd' is nonlinear",
        ),
        (lambda m: pyo.Objective(expr=pyo.exp(m.open["2nd"])), "'odd' is nonlinear"),
        (lambda m: pyo.Objective([1, 2], rule=lambda *_: 1), r"'odd\[1\]' and 'odd\[2\]' are both"),
        (lambda m: pyo.SOSConstraint(var=m.open, sos=1), "'odd' is a SOSConstraint"),
        (lambda m: Disjunct(), "'odd' is a Disjunct"),
        (
            lambda m: pyo.LogicalConstraint(expr=pyo.atmost(1, pyo.BooleanVar())),
            "'odd' is a LogicalC",
        ),
        (lambda m: pyo.Var(domain=pyo.RangeSet(0, 6, 3)), "the domain of 'odd' has gaps"),
        (lambda m: m.open["2nd"].fix(None), "'enough' can't be evaluated"),
    ],
)
def test_what_pyomo_has_and_a_program_lacks(part, message):
    model = sites()
    model.odd = part(model)
    with pytest.raises(InputError, match=message):
        problems.from_mip(model)


def test_an_abstract_pyomo_model():
    with pytest.raises(InputError, match="create_instance"):
        problems.mus(pyo.AbstractModel())


def test_pulp_names_and_refusals():
    model = pulp.LpProblem()
    take = model.add_variable_dicts("take", (["é", "2 b"], [0]), cat="Binary")
    model += pulp.lpSum(each[0] for each in take.values()) >= 2, "enough"
    model += take["é"][0] <= 0
    model.solve(pulp.HiGHS(msg=False))  # It leaves a dummy variable behind.
    assert witenum.find(problems.mus(model)) == ("enough", "_C1", "upper(take_2_b_0)")
    assert problems.mcs(model).solution(["_C1"]) == {"take_é_0": 1, "take_2_b_0": 1}
    assert witenum.count(problems.from_mip(model, take)) == 0
    model += model.add_variable("take_é_0") <= 1
    with pytest.raises(InputError, match="two variables are called 'take_é_0'"):
        problems.from_mip(model)
    model.sos1["pick"] = {take["é"][0]: 1}
    with pytest.raises(InputError, match="a special ordered set"):
        problems.from_mip(model)


def random_cpmpy(rng, count):
    """With partial functions, and subexpressions that several constraints share."""
    flags = cpmpy.boolvar(shape=3, name=NAMES[1:])
    x, y, z = numbers = cpmpy.intvar(-1, 3, shape=3, name="n")
    pool = [
        cpmpy.AllDifferent(x, y, z),
        numbers[x] == y,
        numbers[x] > 1,
        x * y == rng.randint(-2, 4),
        flags[0].implies(x * y > 2),
        flags[1] == (abs(x - z) > 1),
        x // y == 2,
        cpmpy.max(numbers) < rng.randint(0, 2),
        sum(flags) == z,
        (x > y) & (y > z) & ~flags[2],
        cpmpy.Table([x, z], [[0, 0], [1, 3]]),
        cpmpy.Cumulative([x, y], [2, 2], demand=1, capacity=1),
        flags[0] ^ flags[2],
    ]
    return flags, numbers, rng.sample(pool, count)


@pytest.mark.parametrize("seed", range(SEEDS or 8))
def test_cpmpy_against_its_own_solver(seed):
    flags, (x, y, z), constraints = random_cpmpy(random.Random(seed), 3)
    cost = [3 * flags[0] - flags[1] + 7, x * z - 2 * flags[2] - 4, abs(y) + 1][seed % 3]
    model = cpmpy.Model(constraints, **{"maximize" if seed % 2 else "minimize": cost})
    before = repr(model)
    problem = problems.from_cpmpy(model, flags)
    ranked = dict(witenum.best(problem))
    assert (repr(model), x.value()) == (before, None)
    expected = {}
    for values in product((0, 1), repeat=3):
        if (fixed := model.copy().add(flags == values)).solve("ortools", num_workers=1):
            expected[tuple(compress(NAMES[1:], values))] = fixed.objective_value()
    assert ranked == expected
    assert sorted(witenum.witnesses(problem)) == sorted(expected)
    for witness in list(expected)[:2]:
        values = problem.solution(witness)
        assert values.keys() <= {each.name for each in (*flags, x, y, z)}
        given = [each == values[each.name] for each in (*flags, x, y, z) if each.name in values]
        assert cpmpy.Model(constraints, given, cost == expected[witness]).solve(
            "ortools", num_workers=1
        )


@pytest.mark.parametrize("seed", range(SEEDS or 5))
def test_cpmpy_conflicts_against_its_own_solver(seed):
    flags, _, constraints = random_cpmpy(random.Random(seed), 5)
    constraints[0].set_description("première règle")
    named = {str(each): each for each in constraints}
    model = cpmpy.Model(constraints)
    problem = problems.from_cpmpy(model, {"a": ~flags[0], "b": flags[1]}, k=1, containing=["a"])
    model += cpmpy.BoolVal(False)  # The problem has its own copy.

    def has_solution(kept):
        return cpmpy.Model([*map(named.get, kept), ~flags[0], ~flags[1]]).solve(
            "ortools", num_workers=1
        )

    expected = minimal_sets("mus", list(named), has_solution)
    assert sorted(witenum.witnesses(problems.mus(problem))) == sorted(expected)
    assert witenum.find(problems.mus(model)) == ("boolval(False)",)


def test_problems_can_be_sent_to_other_processes():
    flag = cpmpy.boolvar(name="flag")
    for problem in (
        problems.from_cpmpy(cpmpy.Model(flag, ~flag), flag),
        problems.from_mip(sites()),
    ):
        repairs = problems.mcs(cloudpickle.loads(cloudpickle.dumps(problem)))
        copy = cloudpickle.loads(cloudpickle.dumps(repairs))
        assert copy.solution(repair := witenum.find(copy)) == repairs.solution(repair)


def test_cpmpy_bad_input():
    flag, number = cpmpy.boolvar(name="flag"), cpmpy.intvar(1, 3, name="number")
    for model, selectors, message in [
        ([flag], [flag], "expected a cpmpy.Model"),
        (cpmpy.Model(flag), [number], "the selector of 'number'"),
        (cpmpy.Model(flag), [flag, flag], "more than once"),
        (cpmpy.Model(flag, cpmpy.DirectConstraint("Odd", (flag,))), flag, "can't give 'Odd"),
    ]:
        with pytest.raises(InputError, match=message):
            problems.from_cpmpy(model, selectors)


def test_a_journal_knows_a_cpmpy_model_that_is_translated_again(tmp_path):
    flags, _, constraints = random_cpmpy(random.Random(1), 3)
    first, second = (
        witenum.witnesses(problems.from_cpmpy(cpmpy.Model(constraints), flags), journal=path)
        for path in [tmp_path / "journal"] * 2
    )
    assert list(first) == list(second) != []
    assert second.oracle_calls == 0


@pytest.mark.parametrize("seed", range(0, 3 * SEEDS or 24, 3))
def test_the_solution_of_a_cpsat_model_is_a_best_one(seed):
    made = RandomModel(seed)
    for number, variable in enumerate(made.variables):
        variable.name = f"v {number}"
    problem = made.problem()
    for witness, cost in witenum.best(problem, limit=2):
        values = list(problem.solution(witness).values())
        assert tuple(compress(range(3), values)) == witness
        assert sum(a * b for a, b in zip(made.weights, values, strict=True)) == cost
        fixed = made.model.clone()
        for index, value in enumerate(values):
            fixed.add(fixed.get_int_var_from_proto_index(index) == value)
        assert witenum.count(problems.from_cpsat(fixed, {})) == 1


@pytest.mark.parametrize("seed", range(15))
def test_the_solution_of_a_formula_and_the_clauses_that_a_set_breaks(seed):
    rng, formula = random.Random(seed), WCNF()
    for weight in [None] * 5 + [rng.choice([1, 2.5, 4, -1]) for _ in range(4)]:
        clause = [rng.choice([v, -v]) for v in rng.sample(range(1, 6), rng.randint(1, 3))]
        formula.append(clause, weight)
    formula.append([5, -5])
    problem, models = (
        problems.from_cnf(formula, over=[1, 2]),
        product(*([v, -v] for v in range(1, 6))),
    )
    broken = {
        model: sum(
            w for c, w in zip(formula.soft, formula.wght, strict=True) if not {*c} & {*model}
        )
        for model in models
        if all({*clause} & {*model} for clause in formula.hard)
    }
    for given in product([1, -1], [2, -2]):
        chosen = [each for each in given if each > 0]
        if costs := [cost for model, cost in broken.items() if model[:2] == given]:
            model = tuple(v if value else -v for v, value in problem.solution(chosen).items())
            assert (model[:2], broken[model]) == (given, min(costs))
            continue
        with pytest.raises(InputError, match=r"it breaks (one of )?hard clause") as error:
            problem.explain(chosen)
        named = [c for at, c in enumerate(formula.hard, 1) if f"clause {at} (" in str(error.value)]
        assert witenum.find(problems.mus([*named, *zip(given)])) is not None


def test_solutions_under_a_spec_and_where_there_are_none():
    plans = witenum.Spec.of(problems.from_mip(PLANT))
    plans.require(plans["open_south"])
    assert plans.solution(["open_south", "open_west"])["south"] == 60
    with pytest.raises(InputError, match="not a witness"):
        plans.solution(["open_north", "open_west"])
    with pytest.raises(InputError, match="have a solution"):
        problems.mus([[1], [-1]]).solution([1, 2])
    with pytest.raises(InputError, match="have shortfalls"):
        problems.mcs([[1], [-1]]).shortfalls([1])


def test_command_line(cli, write):
    best = json.loads(cli("best", "model", PLANT, "--limit", 1, "--solution", "--json").out)
    assert (best["cost"], best["witness"]) == (745, ["open_north", "open_west"])
    assert best["solution"]["north"] == 70
    path = write("c 1 milk\nc 2 cup\np cnf 3 2\n-1 2 0\n-2 -3 0\n")
    assert cli("count", "model", path).out == "4\n"
    found = cli("find", "model", path, "--over", 1, "-k", 1, "--names", "--solution")
    assert found.out == "milk\tmilk=1\tcup=1\t3=0\n"
    assert cli("find", "model", path, "--solution", "--explain").status == 2
