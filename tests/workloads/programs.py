"""Integer programs for tests and benchmarks, with answers that need no solver."""

import math
from fractions import Fraction
from itertools import compress, product
from pathlib import Path

import highspy

from witenum_oracles.constraints.ilp.program import Column, LinearRow, Program

_OTHERS = [
    Column("helper", 0.0, 1.0, True),
    Column("count", -1.0, 2.0, True),
    Column("amount", -2.0, 6.5),
]


def random_program(rng, n):
    """A program, the names of its n selectors, and the best cost of each witness."""
    selectors = [Column(f"x{i}", 0.0, 1.0, True) for i in range(n)]
    if n and rng.random() < 0.2:
        fixed = float(rng.randrange(2))
        selectors[0] = selectors[0]._replace(lower=fixed, upper=fixed)
    columns = selectors + rng.sample(_OTHERS, rng.choice([0, 0, 1, 1, 2, 3]))
    rng.shuffle(columns)
    unit = rng.choice([1, 1, 0.25, 0.1])
    columns = [each._replace(cost=round(unit * rng.randint(-3, 5), 2)) for each in columns]
    rows = tuple(_row(rng, f"r{i}", columns) for i in range(rng.randint(0, 4)) if columns)
    program = Program(tuple(columns), rows, rng.choice([0, 0, -2.5]), rng.random() < 0.3)
    names = [each.name for each in selectors]
    return program, names, best_costs(program, names)


def _row(rng, name, columns):
    used = rng.sample(range(len(columns)), rng.randint(1, len(columns)))
    coefficients = [rng.choice([-3, -1, -0.5, 1, 1, 1, 2, 2.5, 4]) for _ in used]
    level = sum(each * rng.randrange(2) for each in coefficients)
    below, above = rng.choice([(math.inf, 0), (1, math.inf), (math.inf, 1.5), (2, 2), (0, 0)])
    return LinearRow(name, level - below, level + above, tuple(used), tuple(coefficients))


def wide_program(rng):
    """The same for whole numbers of many magnitudes, and rows that one solution only just meets."""

    def wide(digits):
        return rng.choice([-1, 1]) * rng.randint(1, 9) * 10 ** rng.choice([0, 0, *range(digits)])

    columns = [Column(f"x{i}", 0, 1, True) for i in range(rng.randint(1, 3))]
    names = [each.name for each in columns]
    for number, is_integer in enumerate([True] * rng.randint(1, 3) + [rng.random() < 0.4]):
        lower = rng.randint(-20, 6)
        columns.append(Column(f"y{number}", lower, lower + rng.randint(1, 4), is_integer))
    large = rng.choice([0, 0, wide(11)])
    costs = [rng.choice([0, large]) + wide(rng.choice([1, 5])) for _ in columns]
    columns = [each._replace(cost=cost) for each, cost in zip(columns, costs, strict=True)]
    planted, rows = [rng.randint(each.lower, each.upper) for each in columns], []
    for number in range(rng.randint(2, 6)):
        used = rng.sample(range(len(columns)), rng.randint(2, len(columns)))
        coefficients = [wide(6) for _ in used]
        level = sum(each * planted[column] for each, column in zip(coefficients, used, strict=True))
        below, above = (rng.choice([0, 1, abs(wide(6)), math.inf, math.inf]) for _ in range(2))
        bounds = level - below, level + above
        rows.append(LinearRow(f"r{number}", *bounds, tuple(used), tuple(coefficients)))
    program = Program(tuple(columns), tuple(rows), 0, rng.random() < 0.3)
    return program, names, best_costs(program, names)


def best_costs(program, names):
    """By trying every setting of the integers. At most one variable is continuous."""
    columns, costs = program.columns, {}
    better = max if program.maximize else min
    domains = [range(int(c.lower), int(c.upper) + 1) if c.integral else [0] for c in columns]
    places = [[each.name for each in columns].index(name) for name in names]
    for values in product(*domains):
        for amount in _ends(program, values):
            terms = zip(columns, values, strict=True)
            cost = program.offset + sum(c.cost * (v if c.integral else amount) for c, v in terms)
            witness = tuple(compress(names, (values[place] for place in places)))
            costs[witness] = better(costs.get(witness, cost), cost)
    return costs


def _ends(program, values):
    """The least and the most that the continuous variable can be, or nothing."""
    free = [place for place, column in enumerate(program.columns) if not column.integral]
    low, high = program.columns[free[0]][1:3] if free else (0, 0)
    for _, lower, upper, columns, coefficients in program.rows:
        terms = dict(zip(columns, coefficients, strict=True))
        rest = sum(coefficient * values[column] for column, coefficient in terms.items())
        if free and (slope := terms.get(free[0])):
            ends = sorted((end - rest) / Fraction(slope) for end in (lower, upper))
            low, high = max(low, ends[0]), min(high, ends[1])
        elif not lower <= rest <= upper:
            return ()
    return (low, high) if low <= high else ()


def read_warehouses(path):
    """From OR-Library's format: each site's fixed cost, and each customer's cost from each."""
    numbers = iter(Path(path).read_text().split())
    sites, customers = int(next(numbers)), int(next(numbers))
    fixed = [float([next(numbers), next(numbers)][1]) for _ in range(sites)]
    return fixed, [[float(next(numbers)) for _ in range(sites + 1)][1:] for _ in range(customers)]


def facility_location(fixed, serving):
    """A binary for each site, and shares of each customer that sum to 1 and need an open site."""
    columns = [Column(f"open_{site}", 0.0, 1.0, True, cost) for site, cost in enumerate(fixed)]
    rows = []
    for customer, costs in enumerate(serving):
        shares = tuple(range(len(columns), len(columns) + len(fixed)))
        rows.append(LinearRow(f"served_{customer}", 1.0, 1.0, shares, (1.0,) * len(shares)))
        for site, (share, cost) in enumerate(zip(shares, costs, strict=True)):
            columns.append(Column(f"share_{customer}_{site}", 0.0, 1.0, False, cost))
            rows.append(LinearRow(f"at_{customer}_{site}", -math.inf, 0, (share, site), (1, -1)))
    return Program(tuple(columns), tuple(rows))


def location_cost(fixed, serving, witness):
    sites = [int(name.removeprefix("open_")) for name in witness]
    return sum(fixed[i] for i in sites) + sum(min(costs[i] for i in sites) for costs in serving)


def knapsacks(rng, items, rows):
    """Values follow weights closely, which makes the optimum hard to prove."""
    weights = [tuple(rng.randint(1, 1000) for _ in range(items)) for _ in range(rows)]
    values = [sum(each) // rows + rng.randint(0, 500) for each in zip(*weights, strict=True)]
    columns = tuple(Column(f"x{i}", 0.0, 1.0, True, value) for i, value in enumerate(values))
    every = tuple(range(items))
    limits = [LinearRow(f"r{i}", -math.inf, sum(w) // 2, every, w) for i, w in enumerate(weights)]
    return Program(columns, tuple(limits), maximize=True)


def in_highs(program):
    """The program as a user would build it."""
    highs = highspy.Highs()
    highs.silent()
    for place, (name, lower, upper, integral, cost) in enumerate(program.columns):
        highs.addCol(cost, lower, upper, 0, [], [])
        highs.passColName(place, name)
        if integral:
            highs.setInteger(place)
    for place, (name, lower, upper, columns, coefficients) in enumerate(program.rows):
        highs.addRow(lower, upper, len(columns), columns, coefficients)
        highs.passRowName(place, name)
    highs.changeObjectiveOffset(program.offset)
    if program.maximize:
        highs.setMaximize()
    return highs
