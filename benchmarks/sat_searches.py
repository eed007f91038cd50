"""Dominating sets and a formula's models on `sat`, beside the best PySAT blocking loop."""

import random
from functools import partial

import networkx as nx
from pysat.card import CardEnc, EncType
from pysat.solvers import Solver

import witenum
from benchmarks.measure import best_of, print_table

# A solver, and its cardinality encoding unless it counts natively.
CADICAL = [("cadical195", "totalizer"), ("cadical195", "seqcounter")]
NATIVE = [("minicard", None), ("gluecard4", None)]


def random_formula():
    rng = random.Random(1)
    return [[v * rng.choice((1, -1)) for v in rng.sample(range(1, 101), 3)] for _ in range(150)]


def inputs():
    graph = nx.relabel_nodes(nx.gnp_random_graph(60, 0.2, seed=1), lambda vertex: vertex + 1)
    dominating = partial(witenum.problems.dominating_set, graph)
    # The native counters take ten times as long here, which the benchmark has no time for.
    yield (
        "dominating 7-sets, G(60, 0.2)",
        dominating,
        [[v, *graph[v]] for v in graph],
        60,
        7,
        CADICAL,
    )
    clauses = random_formula()
    models = partial(witenum.problems.from_cnf, clauses)
    yield "models with 13 true variables", models, clauses, 100, 13, NATIVE + CADICAL


def blocking_loop(clauses, variables, k, name, encoding):
    chosen = list(range(1, variables + 1))
    with Solver(name=name, bootstrap_with=clauses) as solver:
        if encoding:
            solver.append_formula(CardEnc.equals(chosen, k, encoding=getattr(EncType, encoding)))
        else:
            solver.add_atmost(chosen, k)
            solver.add_atmost([-literal for literal in chosen], variables - k)
        found = set()
        while solver.solve():
            true = [literal for literal in solver.get_model()[:variables] if literal > 0]
            solver.add_clause([-literal for literal in true])
            found.add(tuple(true))
    return found


def with_witenum(make, k, backend):
    return set(witenum.witnesses(make(k=k), backend=backend))


def rows():
    for name, make, clauses, variables, k, loops in inputs():
        ours, found = best_of(2, partial(with_witenum, make, k, "sat"))
        default, also = best_of(2, partial(with_witenum, make, k, "auto"))
        peers = {
            loop: best_of(2, partial(blocking_loop, clauses, variables, k, *loop)) for loop in loops
        }
        assert all(each == found for each in [also, *(result for _, result in peers.values())])
        best = min(peers, key=lambda loop: peers[loop][0])
        peer = peers[best][0]
        label = f"{peer:.2f} ({', '.join(filter(None, best))})"
        yield name, f"{len(found):,}", label, f"{ours:.2f}", f"{peer / ours:.1f}", f"{default:.2f}"


def main():
    print_table(["Work", "Witnesses", "Loop, s", "sat, s", "Times faster", "auto, s"], rows())


if __name__ == "__main__":
    main()
