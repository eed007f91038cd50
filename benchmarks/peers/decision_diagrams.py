"""Graphillion and CUDD, which count by building a decision diagram."""

import networkx as nx
from dd import cudd
from graphillion import Universe, VertexSetSet


def count_with_graphillion(work):
    edges = [(u + 1, v + 1) for u, v in work.data.edges]
    assert not nx.number_of_isolates(work.data)
    Universe.set_universe(edges)
    family = getattr(VertexSetSet, f"{work.problem}s")(edges)
    return family.graph_size(work.k).len()


def count_with_cudd(formula, k):
    """The variables keep the file's order, which suits a feature model."""
    manager = cudd.BDD()
    manager.configure(reordering=False)
    names = [f"x{variable}" for variable in range(1, formula.variables + 1)]
    manager.declare(*names)
    models = manager.true
    for clause in sorted(formula.clauses, key=lambda each: -min(map(abs, each))):
        either = manager.false
        for literal in clause:
            variable = manager.var(names[abs(literal) - 1])
            either |= variable if literal > 0 else ~variable
        models &= either
    # Item j says that exactly j of the variables from the current one on are true.
    exactly = [manager.true, *[manager.false] * k]
    for variable in map(manager.var, reversed(names)):
        fewer = [manager.false, *exactly[:-1]]
        exactly = [manager.ite(variable, *pair) for pair in zip(fewer, exactly, strict=True)]
    return round(manager.count(models & exactly[k], len(names)))
