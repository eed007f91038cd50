"""Listing, finding and ranking the models of formulas."""

import math
import random
from functools import partial
from itertools import product

import networkx as nx

import witenum
from benchmarks.floor_jobs import Job, same_number, same_sets
from benchmarks.peers.clause_scripts import costs_by_rc2, minimal_models, models
from tests.workloads import formulas
from tests.workloads.formulas import random_clauses
from witenum import Spec, problems

LOOP = "a blocking loop"
PRIMES = [n for n in range(600, 1024) if all(n % d for d in range(2, 32))]


def listed(clauses, selection, **options):
    return list(witenum.witnesses(problems.from_cnf(clauses, **selection), **options))


def every_model(name, clauses, over=None):
    selection = {"up_to": math.inf, "over": over and range(1, over + 1)}
    ours, theirs = partial(listed, clauses, selection), partial(models, clauses, over)
    return Job(f"All models: {name}", LOOP, ours, theirs, same_sets)


def bounded(name, clauses, size, *, exactly):
    ours = partial(listed, clauses, {"k" if exactly else "up_to": size})
    theirs = partial(models, clauses, at_most=size, exactly=exactly)
    return Job(
        f"Models with {'' if exactly else 'up to '}{size} true: {name}",
        LOOP,
        ours,
        theirs,
        same_sets,
    )


def any_models(name, clauses, limit):
    ours = partial(listed, clauses, {"up_to": math.inf}, order="any", limit=limit)
    theirs = partial(models, clauses, limit=limit)
    return Job(f"Any {limit:,}: {name}", LOOP, ours, theirs, same_number)


def smallest(name, clauses, limit=1):
    def ours():
        return list(map(len, listed(clauses, {"up_to": math.inf}, limit=limit)))

    ones = dict.fromkeys((abs(each) for clause in clauses for each in clause), 1)
    return Job(
        f"The smallest {limit}: {name}", "RC2", ours, partial(costs_by_rc2, clauses, ones, limit)
    )


def cheapest(name, clauses, rng, limit, lightest=1):
    used = sorted({abs(each) for clause in clauses for each in clause})
    weights = {variable: rng.randint(lightest, 100) or 1 for variable in used}

    def ours():
        problem = problems.from_cnf(clauses, used, up_to=math.inf)
        return [cost for _, cost in witenum.best(problem, minimize=weights, limit=limit)]

    return Job(
        f"The best {limit}: {name}", "RC2", ours, partial(costs_by_rc2, clauses, weights, limit)
    )


def planted(rng, variables, number):
    """Random clauses that one hidden assignment satisfies, and its complement too."""
    signs = {v * rng.choice((1, -1)) for v in range(1, variables + 1)}
    mixed = (c for c in random_clauses(rng, variables, 2 * number) if 0 < len(signs & set(c)) < 3)
    return list(mixed)[:number]


def queens_as_a_spec(n):
    spec = Spec(list(product(range(n), repeat=2)), up_to=math.inf)
    lines = {}
    for row, column in product(range(n), repeat=2):
        for line in enumerate((row, column, row + column, row - column)):
            lines.setdefault(line, []).append((row, column))
    for (kind, _), cells in lines.items():
        spec.require(spec.count(cells) == 1 if kind < 2 else spec.count(cells) <= 1)
    return [[n * row + column + 1 for row, column in each] for each in witenum.witnesses(spec)]


def jobs(seed):
    rng = random.Random(seed)
    circuit = formulas.factoring(math.prod(rng.sample(PRIMES, 2)), 10)
    sudoku, features = formulas.sudoku(rng, 32), formulas.feature_model(rng, 1500)
    colorings = formulas.colorings(nx.random_regular_graph(4, 24, seed), 3)
    tight, unsatisfiable = planted(rng, 120, 720), random_clauses(rng, 170, 800)
    yield every_model("a multiplier", circuit)
    yield every_model("a multiplier's inputs", circuit, over=20)
    yield every_model("10 queens", formulas.queens(10))
    yield every_model("a Sudoku", sudoku)
    yield every_model("3-colorings", colorings)
    yield every_model("a tight 3-CNF", tight)
    yield every_model("a loose 3-CNF", random_clauses(rng, 28, 70))
    yield every_model("an unsatisfiable 3-CNF", unsatisfiable)
    yield every_model("9 pigeons in 8 holes", formulas.pigeons(8))
    theirs = partial(models, formulas.queens(9))
    yield Job(
        "All models: 9 queens as a Spec", LOOP, partial(queens_as_a_spec, 9), theirs, same_sets
    )
    yield bounded("a Sudoku", sudoku, 81, exactly=True)
    yield bounded("a tight 3-CNF", tight, 60, exactly=False)
    yield bounded("a loose 3-CNF", random_clauses(rng, 40, 90), 10, exactly=False)
    yield bounded("10 queens", formulas.queens(10), 10, exactly=True)
    yield any_models("a hard 3-CNF", planted(rng, 250, 1060), 1)
    yield any_models("a feature model", features, 2000)
    yield smallest("a 3-CNF", random_clauses(rng, 70, 210))
    yield smallest("a multiplier", circuit)
    yield smallest("a feature model", features, 20)
    yield cheapest("a feature model", features, rng, 10)
    yield cheapest("a feature model with gains", formulas.feature_model(rng, 400), rng, 10, -30)
    yield cheapest("a tight 3-CNF", planted(rng, 36, 130), rng, 5)
    for name, clauses, limit in (
        ("All minimal models: a 3-CNF", random_clauses(rng, 45, 130), None),
        ("All minimal models: a multiplier", circuit, None),
        ("Any 500 minimal models: a 3-CNF", random_clauses(rng, 300, 900), 500),
    ):
        options = {"order": "any", "limit": limit} if limit else {}
        ours = partial(listed, clauses, {"minimal": True}, **options)
        theirs = partial(minimal_models, clauses, limit)
        yield Job(name, "a shrinking loop", ours, theirs, same_number if limit else same_sets)
