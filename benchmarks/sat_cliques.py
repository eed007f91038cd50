"""`backend="sat"` beside a PySAT blocking loop, on the best of three solvers."""

from functools import partial
from statistics import geometric_mean

import networkx as nx
from pysat.card import CardEnc
from pysat.solvers import Solver

import witenum
from benchmarks.measure import best_of, print_table

SOLVERS = ("minicard", "gluecard4", "cadical195")


def inputs():
    yield "G(200, 0.2)", nx.gnp_random_graph(200, 0.2, seed=1), 4
    yield "G(300, 0.3)", nx.gnp_random_graph(300, 0.3, seed=1), 5
    yield "power-law cluster (5000, 5, 0.5)", nx.powerlaw_cluster_graph(5000, 5, 0.5, seed=1), 4


def blocking_loop(graph, k, name):
    """A clause for each non-edge, exactly k selectors, and a clause against each clique found."""
    chosen = [vertex + 1 for vertex in graph]
    with Solver(name=name) as solver:
        for u, v in nx.non_edges(graph):
            solver.add_clause([-u - 1, -v - 1])
        if name == "cadical195":
            solver.append_formula(CardEnc.equals(chosen, k).clauses)
        else:
            solver.add_atmost(chosen, k)
            solver.add_atmost([-literal for literal in chosen], len(chosen) - k)
        cliques = set()
        while solver.solve():
            true = [literal for literal in solver.get_model()[: len(chosen)] if literal > 0]
            solver.add_clause([-literal for literal in true])
            cliques.add(tuple(literal - 1 for literal in true))
    return cliques


def with_witenum(graph, k):
    return set(witenum.witnesses(witenum.problems.clique(graph, k), backend="sat"))


def rows():
    ratios = []
    for name, graph, k in inputs():
        ours, cliques = best_of(1, partial(with_witenum, graph, k))
        peers = {each: best_of(1, partial(blocking_loop, graph, k, each)) for each in SOLVERS}
        assert all(found == cliques for _, found in peers.values())
        peer, solver = min((seconds, solver) for solver, (seconds, _) in peers.items())
        ratios.append(peer / ours)
        yield (
            name,
            k,
            f"{len(cliques):,}",
            f"{peer:.2f} ({solver})",
            f"{ours:.2f}",
            f"{ratios[-1]:.1f}",
        )
    yield "geometric mean", "", "", "", "", f"{geometric_mean(ratios):.1f}"


def main():
    print_table(["Graph", "k", "Cliques", "Blocking loop, s", "witenum, s", "Times faster"], rows())


if __name__ == "__main__":
    main()
