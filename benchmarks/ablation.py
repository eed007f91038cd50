"""For each method, a job on which it pays: the same call with it, and with it left out.

Four short cuts inside methods are switched off likewise.
"""

import math
import random
from contextlib import suppress
from functools import partial
from unittest.mock import patch

import networkx as nx

import witenum
from benchmarks.best_squads import covering, generated_problem, knapsack, scheduling
from benchmarks.floor import cpu_seconds
from benchmarks.floor_jobs.graphs import power_grid
from benchmarks.floor_jobs.programs import agents, depots
from benchmarks.floor_jobs.totals import circuit
from benchmarks.measure import print_table
from tests.workloads.families import hidden, random_family
from witenum import Spec, problems
from witenum.engine.best import weighted
from witenum.engine.switch import switched
from witenum_oracles.constraints import derivation, model_oracle
from witenum_oracles.constraints.sat import sizes

MOST_SECONDS = 10


def clauses(variables, count, *, signs=(1, -1)):
    rng, every = random.Random(1), range(1, variables + 1)
    return [[v * rng.choice(signs) for v in rng.sample(every, 3)] for _ in range(count)]


def graph(order, density):
    return nx.gnp_random_graph(order, density, seed=1)


def weights(elements):
    rng = random.Random(2)
    return {element: rng.randint(1, 1000) for element in elements}


def layers(count):
    """Clauses with two ways from each variable to the next, and so 2 ** count conflicts."""
    ways = [(v, 100 * way + v) for v in range(1, count + 1) for way in (1, 2)]
    return [[1], [-count - 1], *(each for v, via in ways for each in ([-v, via], [-via, v + 1]))]


def redundant_trains(count):
    """It fails if one part in each train does."""
    spec = Spec(range(4 * count), minimal=True)
    spec.require(spec.any(spec[4 * train + part] for part in range(4)) for train in range(count))
    return spec


def budget(size, most, **sizes):
    spec = Spec(range(size), **sizes)
    spec.require(spec.sum({e: 1000 + price for e, price in weights(range(size)).items()}) <= most)
    return spec


def listed(problem, **options):
    return lambda **limits: list(witenum.witnesses(problem, **options, **limits))


def ranked(problem, **options):
    return lambda **limits: list(witenum.best(problem, **options, **limits))


def as_good_as_the_20th(constrain):
    *_, (_, cost) = witenum.best(generated_problem(constrain), limit=20)
    return generated_problem(constrain, cost)


def method_jobs():
    any_size = {"up_to": math.inf}
    implications = [[-v, v // 8] for v in range(8, 3_000)] + clauses(2_999, 6_000)
    loose = problems.from_cnf(clauses(300, 900), **any_size)
    unsatisfiable = clauses(40, 260)
    sparse = graph(400, 0.03)
    black_box = hidden(range(300), 3, random_family(300, 3, 4000))
    return {
        "size bounds": (
            "models with 200 forced variables",
            listed(
                problems.from_cnf(
                    [[v] for v in range(1, 201)] + [[-v, -v - 1] for v in range(201, 400)],
                    **any_size,
                ),
                limit=2000,
            ),
        ),
        "kernel by size": (
            "the smallest minimal dominating sets",
            listed(problems.dominating_set(nx.grid_2d_graph(7, 7), minimal=True), limit=100_000),
        ),
        "kernel pass": (
            "counting maximal cliques",
            partial(witenum.count, problems.clique(graph(150, 0.6), maximal=True)),
        ),
        "solver pass": ("any 100 models", listed(loose, order="any", limit=100)),
        "shrinking": (
            "any 100 minimal models",
            listed(problems.from_cnf(clauses(300, 900), minimal=True), order="any", limit=100),
        ),
        "smallest first": (
            "a smallest vertex cover",
            listed(problems.vertex_cover(graph(300, 0.01), **any_size), limit=1),
        ),
        "tight pass": (
            "covers within a tight cost, on `cpsat`",
            listed(as_good_as_the_20th(covering), backend="cpsat"),
        ),
        "priced by size": (
            "the first sets within a budget",
            listed(budget(60, 9_000, up_to=9), limit=100_000),
        ),
        "priced pass": (
            "knapsacks within a tight cost",
            listed(as_good_as_the_20th(knapsack), order="any"),
        ),
        "diagram": ("the cut sets of eight trains", listed(redundant_trains(8))),
        "as met": ("any 20 conflicts", listed(problems.mus(unsatisfiable), order="any", limit=20)),
        "repairs first": ("8,192 conflicts in order", listed(problems.mus(layers(13)))),
        "lightest first": (
            "the lightest connected sets",
            ranked(problems.connected(sparse, k=6), minimize=weights(sparse), limit=10),
        ),
        "fresh starts": (
            "disjoint cliques of a dense graph",
            listed(problems.clique(graph(300, 0.7), k=8), max_uses=1, limit=20),
        ),
        "one by one": (
            "the backbone of a formula",
            partial(witenum.backbone, problems.from_cnf(implications, **any_size)),
        ),
        "cores": (
            "the lightest models of a formula",
            ranked(
                problems.from_cnf(clauses(150, 600), **any_size),
                minimize=weights(range(1, 21)),
                limit=10,
            ),
        ),
        "branch and bound": (
            "the heaviest cliques",
            ranked(
                problems.clique(graph(100, 0.85), **any_size),
                maximize=weights(range(100)),
                limit=10,
            ),
        ),
        "route bands": (
            "the heaviest cycles of edges",
            ranked(
                problems.cycle(sparse, 7, edges=True), maximize=weights(sparse.edges), limit=1000
            ),
        ),
        "priced bands": (
            "the best 2,000 knapsacks",
            ranked(generated_problem(knapsack), limit=2000),
        ),
        "cost bands": ("the best 20 schedules", ranked(generated_problem(scheduling), limit=20)),
        "best-first tree": (
            "the best 100 sets of depots",
            ranked(problems.from_mip(depots(random.Random(1), 40, 60)), limit=100),
        ),
        "branch and cut": (
            "the best 50 plans of a program",
            ranked(problems.from_mip(agents(random.Random(1), 5, 20)), limit=50),
        ),
        "loop of cuts": (
            "a smallest cover of a power grid",
            partial(witenum.find, problems.vertex_cover(power_grid(4000, 1), **any_size)),
        ),
        "cheapest first": (
            "the cheapest of a million conflicts",
            ranked(problems.mus(layers(20)), minimize=weights(range(1, 83)), limit=10),
        ),
        "components": (
            "counting independent sets of a grid",
            partial(witenum.count, problems.independent_set(nx.grid_2d_graph(6, 12), k=14)),
        ),
        "table of sums": (
            "counting the sets within a budget",
            partial(witenum.count, budget(40, 20_000, **any_size)),
        ),
        "Ganak": (
            "counting the models of a circuit",
            partial(
                witenum.count, problems.from_cnf(circuit(random.Random(1), 24, 200), **any_size)
            ),
        ),
        "ApproxMC": (
            "an estimate of models",
            partial(
                witenum.estimate,
                problems.from_cnf(clauses(70, 190), **any_size),
                error=0.8,
                epsilon=0.2,
            ),
        ),
        "pivoting": (
            "counting the cliques of a dense graph",
            partial(witenum.count, problems.clique(graph(50, 0.97), k=15)),
        ),
        "census": (
            "the shapes of connected sets",
            partial(witenum.count_by, problems.connected(sparse, k=5), "shape"),
        ),
        "sampling": (
            "an estimate of paths",
            partial(witenum.estimate, problems.path(graph(100, 0.5), k=6)),
        ),
        "rough count": (
            "a rough count of a black box",
            partial(witenum.estimate, black_box, error=0.3, rough=True),
        ),
    }


def short_cut_jobs():
    dense = graph(300, 0.5)
    nx.set_edge_attributes(dense, weights(dense.edges), "weight")
    implications = [[-v, v // 2] for v in range(2, 400)] + clauses(399, 60, signs=[1])
    return {
        "derivations": (
            "minimal models of implications",
            listed(problems.from_cnf(implications, minimal=True), order="any", limit=3000),
            patch.object(derivation.Derivation, "choices", lambda *_: ([], False)),
        ),
        "the cost filter": (
            "the heaviest cliques by edges",
            ranked(problems.clique(dense, k=5), maximize="weight", limit=10),
            patch.object(weighted, "_FEWEST_TO_FILTER", math.inf),
        ),
        "tightened sums": (
            "a tight budget on `sat`",
            listed(budget(60, 8_750, k=8), backend="sat"),
            patch.object(model_oracle, "tightened", lambda model, size: model),
        ),
        "clustered counters": (
            "small dominating sets on `sat`",
            listed(problems.dominating_set(graph(70, 0.08), k=13), backend="sat", limit=100),
            patch.object(sizes, "clustered", lambda model, _: tuple(range(1, model.elements + 1))),
        ),
    }


def seconds_of(job, repeats):
    """They include those of a counter's own process."""
    times = []
    for _ in range(repeats):
        start = cpu_seconds()
        with suppress(witenum.Incomplete):
            job(timeout=MOST_SECONDS)
        times.append(cpu_seconds() - start)
    return min(times)


def row(name, description, job, switched_off):
    ours = seconds_of(job, 2)  # The first run may load a library.
    with switched_off:
        without = seconds_of(job, 1)
    over = "over " if without > 0.95 * MOST_SECONDS else ""
    return name, description, f"{ours:.3f}", f"{over}{without:.2f}", f"{over}{without / ours:,.1f}"


def rows():
    for name, (description, job) in method_jobs().items():
        yield row(f"`{name}`", description, job, switched(without=(name,)))
    for name, (description, job, switched_off) in short_cut_jobs().items():
        yield row(name, description, job, switched_off)


def main():
    print_table(["Method", "Job", "With it, s", "Without, s", "Times faster"], rows())
