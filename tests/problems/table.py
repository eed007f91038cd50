"""One row for each problem: how to draw a small instance, and its definition from first principles.

A row takes a random generator and a number of elements, and returns an `Instance`.
"""

from collections.abc import Callable
from functools import partial
from itertools import combinations, product
from typing import NamedTuple

import networkx as nx

import witenum
from witenum import problems

# No two kinds here can be compared, so nothing may rely on sorting them.
LABELS = [3, "a", (1, 2), frozenset("xy"), range(2), 2.5, b"z", 0, "007", 1j]


class Instance(NamedTuple):
    universe: list
    make: Callable  # takes the size and the other keywords of every problem
    holds: Callable  # takes a frozenset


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
    variables = range(1, n + rng.randrange(3) + 1)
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


def spec(rng, n):
    universe = rng.sample(LABELS, n)
    group = rng.sample(universe, rng.randint(0, n))
    links = [rng.choices(universe, k=2) for _ in range(rng.randint(0, n) // 2)]
    cap = rng.randint(0, n)

    def make(**selection):
        made = witenum.Spec(universe, **selection)
        made.require(made.count(group) <= cap, [made[a].implies(made[b]) for a, b in links])
        return made

    def holds(chosen):
        return len(chosen & set(group)) <= cap and all(b in chosen for a, b in links if a in chosen)

    return Instance(universe, make, holds)


ROWS = {
    "clique": on_graphs(problems.clique, is_clique),
    "from_cnf": formula,
    "Spec": spec,
}
