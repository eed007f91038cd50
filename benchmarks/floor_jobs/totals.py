"""Counts, estimates and samples, beside Ganak, ApproxMC, a blocking loop and a table of sums."""

import math
from collections import Counter
from functools import partial
from itertools import combinations
from random import Random

import networkx as nx
import pyganak
from pysat.solvers import Cadical195

import witenum
from benchmarks.floor_jobs import Job
from benchmarks.peers.ganak import count_with_ganak
from witenum import problems
from witenum.core.inputs import Formula
from witenum_oracles.counting import library_process

ERROR, EPSILON = 0.5, 0.05
DRAWS = 100


def three_cnf(rng, variables, clauses):
    every = range(1, variables + 1)
    drawn = [[v * rng.choice([1, -1]) for v in rng.sample(every, 3)] for _ in range(clauses)]
    return [*drawn, [variables, -variables]]


def circuit(rng, inputs, gates):
    """Each gate is the AND or the XOR of two earlier values, and the last three are true."""
    clauses = []
    for out in range(inputs + 1, inputs + gates + 1):
        a, b = (v * rng.choice([1, -1]) for v in rng.sample(range(1, out), 2))
        if rng.random() < 0.6 and out <= inputs + gates - 3:
            clauses += [[-out, a], [-out, b], [out, -a, -b]]
        else:
            clauses += [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
    return clauses + [[inputs + gates - back] for back in range(3)]


def colorings(graph, colors):
    graph = nx.convert_node_labels_to_integers(graph)
    own = [range(colors * v + 1, colors * (v + 1) + 1) for v in graph]
    clauses = [list(each) for each in own]
    clauses += [[-a, -b] for each in own for a, b in combinations(each, 2)]
    return clauses + [[-a, -b] for u, v in graph.edges for a, b in zip(own[u], own[v], strict=True)]


def grid(rng, rows, columns):
    """With a few edges missing."""
    graph = nx.grid_2d_graph(rows, columns)
    graph.remove_edges_from(rng.sample(sorted(graph.edges), 3))
    return nx.convert_node_labels_to_integers(graph, 1)


def features(rng, count, rules):
    """A tree in which each feature needs its parent, and some rules across it."""
    tree = [[-v, rng.randint(1, v - 1)] for v in range(2, count + 1)]
    pairs = (rng.sample(range(2, count + 1), 2) for _ in range(rules))
    return [[1], *tree, *([-a, b * rng.choice([1, -1])] for a, b in pairs)]


def models(clauses, over=None):
    return problems.from_cnf(clauses, over, up_to=math.inf)


def ganak(clauses, over=None):
    counter = pyganak.Counter()
    counter.add_clauses(clauses)
    if over:
        counter.set_sampling_set(list(over))
    return counter.count()


def ganak_by_element(clauses):
    variables = max(abs(literal) for clause in clauses for literal in clause)
    return {v: ganak([*clauses, [v]]) for v in range(1, variables + 1)}


def approxmc(clauses):
    """Through witenum's few lines, since pyapproxmc by itself miscounts free variables."""
    variables = max(abs(literal) for clause in clauses for literal in clause)
    every = list(range(1, variables + 1))
    return library_process.approxmc(clauses, variables, every, epsilon=ERROR, delta=EPSILON)


def sample_of_all(clauses):
    with Cadical195(bootstrap_with=clauses) as solver:
        every = [tuple(v for v in model if v > 0) for model in solver.enum_models()]
    return Random(0).sample(every, min(DRAWS, len(every)))


def within_budgets(budgets):
    spec = witenum.Spec(range(len(budgets[0][0])), up_to=math.inf)
    spec.require(spec.sum(dict(enumerate(prices))) <= most for prices, most in budgets)
    return spec


def tables_of_sums(budgets):
    """For each number of items: how many sets of those first items have each tuple of totals."""
    tables = [Counter({(0,) * len(budgets): 1})]
    for prices in zip(*(prices for prices, _ in budgets), strict=True):
        tables.append(tables[-1].copy())
        for totals, ways in tables[-2].items():
            more = tuple(map(sum, zip(totals, prices, strict=True)))
            if all(total <= most for total, (_, most) in zip(more, budgets, strict=True)):
                tables[-1][more] += ways
    return tables


def sample_by_table(prices, most):
    rng, tables, drawn = Random(0), tables_of_sums([(prices, most)]), set()
    while len(drawn) < DRAWS:
        [(total,)], chosen = rng.choices([*tables[-1]], tables[-1].values()), []
        for item in reversed(range(len(prices))):
            if rng.randrange(tables[item + 1][total,]) >= tables[item][total,]:
                chosen.append(item)
                total -= prices[item]
        drawn.add(tuple(chosen))
    return drawn


def are_close(ours, theirs):
    return theirs / (1 + ERROR) ** 2 <= ours <= theirs * (1 + ERROR) ** 2


def are_samples(holds, ours, theirs):
    return len(set(ours)) == len(set(theirs)) and all(map(holds, [*ours, *theirs]))


def satisfies(clauses, true):
    return all(any((v > 0) == (abs(v) in true) for v in clause) for clause in clauses)


def count_job(name, clauses, over=None):
    def ours():
        return witenum.count(models(clauses, over))

    return Job(f"Count {name}", "Ganak", ours, partial(ganak, clauses, over))


def estimate_job(name, clauses):
    def ours():
        return witenum.estimate(models(clauses), error=ERROR, epsilon=EPSILON).value

    return Job(f"Estimate {name}", "ApproxMC", ours, partial(approxmc, clauses), are_close)


def budget_job(name, budgets):
    return Job(
        f"Count the sets within {name}",
        "a table of sums",
        lambda: witenum.count(within_budgets(budgets)),
        lambda: tables_of_sums(budgets)[-1].total(),
    )


def jobs(seed):
    rng = Random(seed)

    def prices(items, highest):
        return [rng.randint(1, highest) for _ in range(items)]

    yield count_job("a circuit's models", circuit(rng, 24, 200))
    yield count_job("the 3-colorings of a 7 by 7 grid", colorings(grid(rng, 7, 7), 3))
    yield count_job("the models of 3-CNF (50, 125)", three_cnf(rng, 50, 125))
    yield count_job("the models of 3-CNF (100, 400)", three_cnf(rng, 100, 400))
    yield count_job("3-CNF (60, 150) on 20 variables", three_cnf(rng, 60, 150), range(1, 21))
    yield count_job("the products of 1,000 features", features(rng, 1000, 40))
    lattice = grid(rng, 6, 8)
    apart = Formula(len(lattice), tuple((-u, -v) for u, v in lattice.edges))
    yield Job(
        "Count the independent 12-sets of a 6 by 8 grid",
        "Ganak",
        lambda: witenum.count(problems.independent_set(lattice, k=12)),
        partial(count_with_ganak, apart, 12),
    )
    yield budget_job("a budget, of 50 items", [(prices(50, 12), 60)])
    yield budget_job("two budgets, of 40 items", [(prices(40, 12), 60), (prices(40, 9), 50)])
    yield estimate_job("the models of 3-CNF (70, 190)", three_cnf(rng, 70, 190))
    yield estimate_job("the models of 3-CNF (60, 40)", three_cnf(rng, 60, 40))
    small, tight = three_cnf(rng, 36, 90), three_cnf(rng, 60, 215)
    yield Job(
        "Count 3-CNF (36, 90) by element",
        "Ganak for each",
        lambda: witenum.count_by(models(small), "element"),
        partial(ganak_by_element, small),
    )
    yield Job(
        "Sample the models of 3-CNF (60, 215)",
        "a blocking loop",
        lambda: witenum.sample(models(tight), DRAWS),
        partial(sample_of_all, tight),
        partial(are_samples, partial(satisfies, tight)),
    )
    dear = prices(80, 100)
    yield Job(
        "Sample the sets within a budget, of 80 items",
        "a table of sums",
        lambda: witenum.sample(within_budgets([(dear, 600)]), DRAWS),
        partial(sample_by_table, dear, 600),
        partial(are_samples, lambda chosen: sum(dear[item] for item in chosen) <= 600),
    )
