"""`backend="sat"` on paths and cycles, beside a PySAT blocking loop on its best solver."""

from functools import partial

import networkx as nx
from pysat.card import CardEnc
from pysat.formula import IDPool
from pysat.solvers import Solver

import witenum
from benchmarks.measure import best_of, print_table

SOLVERS = ("minicard", "gluecard4", "cadical195")


def inputs():
    yield "5-vertex paths, G(100, 0.04)", nx.gnp_random_graph(100, 0.04, seed=1), 5, False
    yield "6-cycles, G(200, 0.025)", nx.gnp_random_graph(200, 0.025, seed=1), 6, True


def blocking_loop(graph, k, closed, name):
    """A variable for each vertex and position, and a clause against each vertex set found."""
    pool = IDPool(start_from=len(graph) + 1)
    at = [[pool.id((position, vertex)) for vertex in graph] for position in range(k)]
    with Solver(name=name) as solver:

        def at_most_one(literals):
            if name == "cadical195":
                solver.append_formula(CardEnc.atmost(literals, 1, vpool=pool).clauses)
            else:
                solver.add_atmost(literals, 1)

        for position, here in enumerate(at):
            solver.add_clause(here)
            at_most_one(here)
            beside = [at[p % k] for p in (position - 1, position + 1) if closed or 0 <= p < k]
            for vertex in graph:
                solver.add_clause([-here[vertex], vertex + 1])
                for there in beside:
                    solver.add_clause([-here[vertex], *(there[u] for u in graph[vertex])])
        for vertex in graph:
            solver.add_clause([-vertex - 1, *(here[vertex] for here in at)])
            at_most_one([here[vertex] for here in at])
        found = set()
        while solver.solve():
            true = [literal for literal in solver.get_model()[: len(graph)] if literal > 0]
            solver.add_clause([-literal for literal in true])
            found.add(tuple(literal - 1 for literal in true))
    return found


def with_witenum(graph, k, closed):
    shape = witenum.problems.cycle if closed else witenum.problems.path
    return set(witenum.witnesses(shape(graph, k), backend="sat"))


def rows():
    for name, *work in inputs():
        ours, found = best_of(3, partial(with_witenum, *work))
        peers = {each: best_of(1, partial(blocking_loop, *work, each)) for each in SOLVERS}
        assert all(theirs == found for _, theirs in peers.values())
        peer, solver = min((seconds, solver) for solver, (seconds, _) in peers.items())
        yield name, f"{len(found):,}", f"{peer:.2f} ({solver})", f"{ours:.2f}", f"{peer / ours:.1f}"


def main():
    print_table(["Work", "Witnesses", "Blocking loop, s", "witenum, s", "Times faster"], rows())


if __name__ == "__main__":
    main()
