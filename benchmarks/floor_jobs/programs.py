"""Integer programs, CP-SAT models and weighted Specs, beside a loop of cuts or an enumeration."""

import math
import random
from dataclasses import replace
from functools import partial
from itertools import islice, product

import numpy as np
from ortools.sat.python import cp_model

import witenum
from benchmarks.best_squads import assignment, knapsack, scheduling
from benchmarks.floor_jobs import Job
from benchmarks.peers import cp_sat, highs_loop
from tests.workloads.programs import facility_location, knapsacks
from witenum import problems
from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program

HIGHS, CP_SAT, ENUMERATION = "HiGHS with cuts", "CP-SAT with cuts", "CP-SAT's enumeration"


def row(terms, lower=-math.inf, upper=math.inf):
    return LinearRow("", lower, upper, tuple(terms), tuple(map(float, terms.values())))


def program_of(columns, rows):
    named = (each._replace(name=f"r{number}") for number, each in enumerate(rows))
    return Program(tuple(columns), tuple(named))


def depots(rng, sites, customers, *, spare=None):
    """With `spare`, all sites together can serve so many times the demand."""
    places = [(rng.random(), rng.random()) for _ in range(sites + customers)]
    serving = [[round(100 * math.dist(a, b), 2) for a in places[:sites]] for b in places[sites:]]
    program = facility_location([rng.randint(80, 160) for _ in range(sites)], serving)
    demands, rows = [rng.randint(5, 35) for _ in range(customers)], [*program.rows]
    for site in range(sites if spare else 0):
        served = {sites * (1 + each) + site: demand for each, demand in enumerate(demands)}
        capacity = round(spare * sum(demands) / sites * rng.uniform(0.6, 1.4))
        rows.append(row(served | {site: -capacity}, upper=0))
    return program_of(program.columns, rows)


def power_units(rng, units, hours):
    """For each unit and hour: whether it runs, whether it starts, and its output."""
    columns, rows, sizes = [], [], [rng.randint(50, 300) for _ in range(units)]
    for unit, size in enumerate(sizes):
        costs = rng.randint(200, 700), rng.randint(300, 1500), round(rng.uniform(15, 28), 2)
        for hour in range(hours):
            on, start, output = range(len(columns), len(columns) + 3)
            columns.append(Column(f"on_{unit}_{hour}", 0, 1, True, costs[0]))
            columns.append(Column(f"start_{unit}_{hour}", 0, 1, True, costs[1]))
            columns.append(Column(f"output_{unit}_{hour}", 0, size, False, costs[2]))
            rows += row({output: 1, on: -size}, upper=0), row({output: 1, on: -size // 3}, 0)
            rows.append(row({start: 1, on: -1} | ({on - 3: 1} if hour else {}), 0))
    for hour in range(hours):
        demand = round(sum(sizes) * rng.uniform(0.3, 0.8))
        outputs = (3 * (unit * hours + hour) + 2 for unit in range(units))
        rows.append(row(dict.fromkeys(outputs, 1), demand, demand))
    return program_of(columns, rows)


def agents(rng, count, tasks):
    """Each task goes to one agent, and the cheaper an agent is, the longer it takes."""
    hours = {pair: rng.randint(5, 25) for pair in product(range(count), range(tasks))}
    columns = [
        Column(f"a{a}_{t}", 0, 1, True, 40 - hours[a, t] + rng.randint(0, 9)) for a, t in hours
    ]
    rows = [row({a * tasks + t: 1 for a in range(count)}, 1, 1) for t in range(tasks)]
    for a in range(count):
        load = {a * tasks + t: hours[a, t] for t in range(tasks)}
        rows.append(row(load, upper=12 * tasks // count))
    return program_of(columns, rows)


def set_cover(rng, sets, items):
    columns = [Column(f"s{each}", 0, 1, True, rng.randint(1, 100)) for each in range(sets)]
    holders = (rng.sample(range(sets), sets // 20) for _ in range(items))
    return program_of(columns, [row(dict.fromkeys(each, 1), 1) for each in holders])


def within_a_budget(program, rank, prefix=""):
    """Without its objective, and with only the solutions that are as good as the one of `rank`."""
    *_, (_, cost) = witenum.best(problems.from_mip(program, f"{prefix}*"), limit=rank)
    costs = {place: each.cost for place, each in enumerate(program.columns) if each.cost}
    budget = row(costs, cost - 0.001) if program.maximize else row(costs, upper=cost + 0.001)
    return program_of((each._replace(cost=0) for each in program.columns), [*program.rows, budget])


def roster(rng, model, chosen, nurses=16, days=14):
    """Rosters are told apart by who has the weekend nights."""
    works, shifts = chosen(product(range(nurses), range(days), range(3))), range(3)
    for day, shift in product(range(days), shifts):
        model.add(sum(works[n, day, shift] for n in range(nurses)) == nurses * (4 - shift) // 16)
    for n in range(nurses):
        on_day = [sum(works[n, day, shift] for shift in shifts) for day in range(days)]
        off = rng.sample(range(days), 3)
        for day in range(days):
            model.add(on_day[day] <= (day not in off))
            model.add(sum(on_day[day : day + 6]) <= 5)
        for day, shift in product(range(1, days), (0, 1)):
            model.add_implication(works[n, day - 1, 2], ~works[n, day, shift])
        model.add_linear_constraint(sum(on_day), 6 * days // 14, 9 * days // 14)
    model.minimize(sum(rng.randrange(10) * each for each in works.values()))
    return {key: each for key, each in works.items() if key[1] % 7 >= 5 and key[2] == 2}, None


def machines(rng, model, chosen, jobs=9):
    """Which of three machines does each job, so that the last one ends soonest."""
    given, end = chosen(product(range(jobs), range(3))), model.new_int_var(0, 300, "")
    spans = [[], [], []]
    for job in range(jobs):
        start = model.new_int_var(rng.randint(0, 30), 300, "")
        model.add_exactly_one(given[job, machine] for machine in range(3))
        for machine, its_spans in enumerate(spans):
            length, is_given = rng.randint(5, 40), given[job, machine]
            its_spans.append(
                model.new_optional_fixed_size_interval_var(start, length, is_given, "")
            )
            model.add(end >= start + length).only_enforce_if(is_given)
    for each in spans:
        model.add_no_overlap(each)
    model.minimize(end)
    return given, None


def covers(rng, model, chosen):
    taken = chosen(range(60))
    for _ in range(40):
        model.add(sum(taken[i] for i in rng.sample(range(60), 6)) >= 1)
    return taken, {i: rng.randint(1, 100) for i in taken}


def exact_sums(rng, model, chosen, items=22):
    taken = chosen(range(items))
    weights = [rng.randint(1, 400) for _ in taken]
    model.add(sum(weights[i] * taken[i] for i in taken) == sum(weights) // 3)
    return taken, None


def model_of(constrain, rng):
    model = cp_model.CpModel()
    chosen, costs = constrain(rng, model, lambda names: {n: model.new_bool_var("") for n in names})
    if costs:
        model.minimize(sum(costs[name] * each for name, each in chosen.items()))
    return model, chosen


def from_cpsat(model, chosen):
    return problems.from_cpsat(model, chosen, up_to=math.inf)


def best_costs(make, limit, **options):
    return [cost for _, cost in witenum.best(make(), limit=limit, **options)]


def first_costs(loop, limit):
    return [cost for _, cost in islice(loop(), limit)]


def are_close(ours, theirs):
    return len(ours) == len(theirs) and np.allclose(ours, theirs, rtol=1e-7)


def best_job(name, peer, make, loop, limit, **options):
    ours, theirs = partial(best_costs, make, limit, **options), partial(first_costs, loop, limit)
    return Job(f"The best {limit} of {name}", peer, ours, theirs, are_close)


def program_jobs(rng):
    for name, program, prefix, limit in [
        ("a program of knapsacks", knapsacks(rng(), 30, 3), "", 5),
        ("a program of depots", depots(rng(), 20, 40), "", 10),
        ("a program of depots with capacities", depots(rng(), 12, 25, spare=2.5), "", 5),
        ("a program of power units", power_units(rng(), 6, 8), "on", 10),
        ("a program of assignments", agents(rng(), 4, 14), "", 5),
        ("a program of covers", set_cover(rng(), 400, 300), "", 1),
    ]:
        make = partial(problems.from_mip, program, f"{prefix}*")
        loop = partial(highs_loop.solutions_with_cuts, program, prefix)
        yield best_job(name, HIGHS, make, loop, limit)
    tight = within_a_budget(depots(rng(), 12, 25, spare=2.5), 8)
    yield Job(
        "All depots within a tight budget",
        HIGHS,
        lambda: set(witenum.witnesses(problems.from_mip(tight))),
        lambda: {found for found, _ in highs_loop.solutions_with_cuts(tight)},
    )
    few = within_a_budget(power_units(rng(), 5, 6), 12, "on")
    yield Job(
        "Count the plans for power units within a tight budget",
        HIGHS,
        lambda: witenum.count(problems.from_mip(few, "on*")).value,
        lambda: sum(1 for _ in highs_loop.solutions_with_cuts(few, "on")),
    )
    cover = set_cover(rng(), 100, 60)
    cover = replace(cover, columns=tuple(each._replace(cost=1) for each in cover.columns))
    yield Job(
        "A smallest solution of a program of covers",
        "HiGHS",
        lambda: len(witenum.find(problems.from_mip(cover))),
        lambda: round(next(highs_loop.costs_with_cuts(cover))),
    )


def model_jobs(rng):
    for name, constrain, limit in [
        ("a CP-SAT roster", roster, 20),
        ("a CP-SAT model of machines", machines, 10),
        ("a CP-SAT model of one machine", scheduling, 20),
        ("a CP-SAT model of assignments", assignment, 10),
        ("a CP-SAT model of covers", covers, 2),
    ]:
        model = model_of(constrain, rng())
        loop = partial(cp_sat.solutions_with_cuts, *model)
        yield best_job(name, CP_SAT, partial(from_cpsat, *model), loop, limit)
    sums = model_of(exact_sums, rng())
    yield Job(
        "All solutions of a CP-SAT model of an exact sum",
        ENUMERATION,
        lambda: set(witenum.witnesses(from_cpsat(*sums))),
        partial(cp_sat.enumerated, *sums),
    )
    model, given = model_of(machines, rng())
    *_, latest = best_costs(partial(from_cpsat, model, given), 40)
    model.proto.variables[model.proto.objective.vars[0]].domain[1] = latest
    model.clear_objective()
    yield Job(
        "All ways to meet a deadline in a CP-SAT model of machines",
        CP_SAT,
        lambda: set(witenum.witnesses(from_cpsat(model, given))),
        lambda: {found for found, _ in cp_sat.solutions_with_cuts(model, given)},
    )


def spec_jobs(rng):
    model, taken = model_of(knapsack, rng())
    objective = model.proto.objective

    def spec():
        made = witenum.Spec(taken, up_to=math.inf)
        for each in model.proto.constraints:
            weights = dict(zip(each.linear.vars, each.linear.coeffs, strict=True))
            made.require(made.sum(weights) <= each.linear.domain[1])
        return made

    costs = dict(zip(objective.vars, objective.coeffs, strict=True))
    loop = partial(cp_sat.solutions_with_cuts, model, taken)
    yield best_job("a Spec of knapsacks", CP_SAT, spec, loop, 5, minimize=costs)


def jobs(seed):
    for family in program_jobs, model_jobs, spec_jobs:
        yield from family(partial(random.Random, seed))
