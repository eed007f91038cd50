"""One row for each problem: how to draw a small instance, and its definition from first principles.

A row takes a random generator and a number of elements, and returns an `Instance`.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from typing import NamedTuple

import networkx as nx
from ortools.sat.python import cp_model

import witenum
from tests.workloads.programs import random_program
from witenum import problems
from witenum.core.definition import Selection
from witenum.problems.problem import FixedProblem, definition_of

# No two kinds here can be compared, so nothing may rely on sorting them.
LABELS = [3, "a", (1, 2), frozenset("xy"), range(2), 2.5, b"z", 0, "007", 1j]


class Instance(NamedTuple):
    universe: list
    make: Callable  # takes the size and the other keywords of every problem
    holds: Callable  # takes a frozenset
    size: int | None = None  # if every witness has this size


def density(rng):
    return rng.choice([0, 0.3, 0.5, 0.7, 0.9, 1])


def random_graph(rng, n):
    graph = nx.empty_graph(rng.sample(LABELS, n))
    chance = density(rng)
    graph.add_edges_from([pair for pair in combinations(graph, 2) if rng.random() < chance])
    return graph


def on_graphs(constructor, definition, **keywords):
    """The row of a graph problem; `definition` takes the graph and a set of its vertices."""

    def row(rng, n):
        graph = random_graph(rng, n)
        return Instance(
            list(graph), partial(constructor, graph, **keywords), partial(definition, graph)
        )

    return row


def is_clique(graph, vertices):
    return bool(vertices) and all(graph.has_edge(*pair) for pair in combinations(vertices, 2))


def formula(rng, n):
    variables = range(1, n + rng.choice([0, 0, 1, 2]) + 1)
    clauses = [
        [rng.choice([v, -v]) for v in rng.choices(variables, k=rng.randint(1, 3))]
        for _ in range(rng.randrange(len(variables) + 1))
    ]
    clauses += [[v, -v] for v in variables[-1:]]
    over = rng.sample(variables, n)
    models = {
        frozenset(v for v in over if values[v - 1])
        for values in product([False, True], repeat=len(variables))
        if all(any(values[abs(v) - 1] == (v > 0) for v in clause) for clause in clauses)
    }
    return Instance(over, partial(problems.from_cnf, clauses, over), models.__contains__)


def is_independent(graph, vertices):
    return bool(vertices) and not graph.subgraph(vertices).number_of_edges()


def maximal(definition):
    def holds(graph, vertices):
        larger = (vertices | {vertex} for vertex in graph if vertex not in vertices)
        return definition(graph, vertices) and not any(definition(graph, each) for each in larger)

    return holds


def without_minimal(constructor):
    """No maximal set holds another, so the table's `minimal` asks nothing of them."""
    return lambda graph, minimal=False, **keywords: constructor(graph, maximal=True, **keywords)


def is_even(graph, vertices):
    return bool(vertices) and graph.subgraph(vertices).number_of_edges() % 2 == 0


def is_cover(graph, vertices):
    return all(u in vertices or v in vertices for u, v in graph.edges)


def of_fixed_size(size, constructor):
    """A pattern or a motif fixes its own size, so the table's can only rule its witnesses out."""

    def make(k=None, up_to=None, minimal=False, containing=(), excluding=()):
        made = definition_of(constructor(containing=containing, excluding=excluding))
        if size not in Selection.of(made.universe, k, up_to, None, minimal, (), ()).sizes:
            n = len(made.universe)
            made = replace(made, selection=replace(made.selection, sizes=range(n + 1, n + 2)))
        return FixedProblem(made)

    return make


def pattern(rng, n, induced):
    graph, shape = random_graph(rng, n), random_graph(rng, rng.choice([1, 2, 3, 3, 4, 4]))
    make = of_fixed_size(len(shape), partial(problems.pattern, graph, shape, induced))

    def holds(vertices):
        matcher = nx.isomorphism.GraphMatcher(graph.subgraph(vertices), shape)
        fits = matcher.subgraph_is_isomorphic if induced else matcher.subgraph_is_monomorphic
        return len(vertices) == len(shape) and fits()

    return Instance(list(graph), make, holds, len(shape))


def hitting_set(rng, n):
    labels = rng.sample(LABELS, n)
    sets = [rng.choices(labels, k=rng.randint(1, 4)) for _ in range(rng.randint(0, n))]
    sets += [labels] if n else []
    universe = list(dict.fromkeys(element for each in sets for element in each))
    return Instance(
        universe,
        partial(problems.hitting_set, sets),
        lambda chosen: all(chosen.intersection(each) for each in sets),
    )


def cpsat(rng, n):
    """The weight is a multiple of a number. One Boolean is negated, and one helper is idle."""
    universe = rng.sample(LABELS, n)
    weights = {element: rng.randint(-4, 9) for element in universe}
    divisor = rng.randint(1, 3)
    model = cp_model.CpModel()
    times, _ = model.new_int_var(-40, 80, "times"), model.new_int_var(0, 99, "idle")
    chosen = {element: model.new_bool_var("") for element in universe}
    chosen |= {element: ~chosen[element] for element in universe[:1]}
    model.add(sum(weights[element] * chosen[element] for element in universe) == divisor * times)
    model.maximize(times)
    return Instance(
        universe,
        partial(problems.from_cpsat, model, chosen),
        lambda subset: sum(map(weights.get, subset)) % divisor == 0,
    )


def mip(rng, n):
    program, selectors, costs = random_program(rng, n)
    make = partial(problems.from_mip, program, selectors)
    return Instance(selectors, make, {frozenset(each) for each in costs}.__contains__)


def spec(rng, n):
    universe = rng.sample(LABELS, n)
    group = rng.sample(universe, rng.randint(0, n))
    links = [rng.choices(universe, k=2) for _ in range(rng.randint(0, n) // 2)]
    cap = rng.randint(0, n)
    weights = {element: rng.randint(-5, 9) for element in universe}
    least = rng.randint(-4, 6)

    def make(**selection):
        made = witenum.Spec(universe, **selection)
        made.require(made.count(group) <= cap, [made[a].implies(made[b]) for a, b in links])
        made.require(made.sum(weights) >= least)
        return made

    def holds(chosen):
        return (
            len(chosen & set(group)) <= cap
            and all(b in chosen for a, b in links if a in chosen)
            and sum(map(weights.get, chosen)) >= least
        )

    return Instance(universe, make, holds)


ROWS = {
    "clique": on_graphs(problems.clique, is_clique),
    "independent_set": on_graphs(problems.independent_set, is_independent),
    "maximal clique": on_graphs(without_minimal(problems.clique), maximal(is_clique)),
    "maximal independent_set": on_graphs(
        without_minimal(problems.independent_set), maximal(is_independent)
    ),
    "even": on_graphs(problems.even, is_even),
    "pattern": partial(pattern, induced=False),
    "induced pattern": partial(pattern, induced=True),
    "dominating_set": on_graphs(problems.dominating_set, nx.is_dominating_set),
    "vertex_cover": on_graphs(problems.vertex_cover, is_cover),
    "hitting_set": hitting_set,
    "from_cnf": formula,
    "from_cpsat": cpsat,
    "from_mip": mip,
    "Spec": spec,
}
