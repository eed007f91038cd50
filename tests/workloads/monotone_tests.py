"""Tests with no size of their own.

Each function returns a universe and a test.
"""

import random
from itertools import compress

import networkx as nx
import numpy as np

import witenum
from tests.workloads.families import random_family
from witenum import problems


def disconnecting(graph, *, hints=False):
    """Does the graph fall apart without these edges? A no can point to a spanning tree."""
    edges = list(nx.convert_node_labels_to_integers(graph).edges)

    def test(removed):
        leaders, tree = list(range(len(graph))), set()
        for edge in edges:
            if edge not in removed:
                first, second = edge
                while leaders[first] != first:
                    leaders[first] = first = leaders[leaders[first]]
                while leaders[second] != second:
                    leaders[second] = second = leaders[leaders[second]]
                if first != second:
                    leaders[first] = second
                    tree.add(edge)
        if len(tree) < len(graph) - 1:
            return True
        return witenum.No(set(edges) - tree) if hints else False

    return edges, test


def more_than(most, n):
    return range(n), lambda chosen: len(chosen) > most


def holding_one_of(n, k, count):
    family = random_family(n, k, count)
    return range(n), lambda chosen: any(witness <= chosen for witness in family)


def masked_pair(seed):
    """Not monotone: one pair of 300 elements fails, unless a third is there too."""
    first, second, mask = random.Random(seed).sample(range(300), 3)
    return range(300), lambda chosen: {first, second} <= chosen and mask not in chosen


def masked_single(n, seed):
    """Not monotone: one element fails unless a second is there too, and a pair always fails.

    Returns the test, its two minimal sets and the masking element.
    """
    alone, mask, *pair = random.Random(seed).sample(range(n), 4)

    def test(chosen):
        return (alone in chosen and mask not in chosen) or chosen.issuperset(pair)

    return test, [(alone,), tuple(sorted(pair))], mask


def overloading(seed):
    """Not monotone: does losing these of 40 lines cut off a bus, or overload a line?

    The flows are those of the DC model. Losing one more line can turn the flow away from a line
    that was overloaded, as in Braess's paradox.
    """
    rng = np.random.default_rng(seed)
    buses = 14
    grid = nx.cycle_graph(buses)
    while grid.size() < 40:
        grid.add_edge(*rng.choice(buses, 2, replace=False).tolist())
    incidence = np.zeros((40, buses))
    for line, ends in enumerate(grid.edges):
        incidence[line, ends] = 1, -1
    incidence = incidence[:, 1:]
    susceptance, injection = rng.uniform(0.5, 2, 40), rng.normal(size=buses - 1)

    def flows(lost):
        weighted = incidence * susceptance[:, None]
        weighted[list(lost)] = 0
        laplacian = incidence.T @ weighted
        # It is the weight of all spanning trees, and a single tree weighs more than this.
        if np.linalg.det(laplacian) < 1e-5:
            return np.inf
        return abs(weighted @ np.linalg.solve(laplacian, injection))

    # Built, as real grids are, to survive the loss of any one line.
    limits = 1.3 * np.max([flows([line]) for line in range(40)], axis=0) + 0.1
    return range(40), lambda lost: (flows(lost) > limits).any()


def vectorized(universe, test):
    """The test for `batch`. Its `sizes` has those of each matrix's sets."""

    def each_row(matrix):
        each_row.sizes.append(matrix.sum(1).tolist())
        return [test(frozenset(compress(universe, row))) for row in matrix.tolist()]

    each_row.sizes = []
    return each_row


def cost(universe, test, seed):
    """The number of minimal sets of up to 3 elements, and the calls that listed them."""
    run = witenum.witnesses(problems.minimal(universe, test, 3), seed=seed)
    return len(list(run)), run.oracle_calls


def fails_audit(universe, test, up_to, seed):
    try:
        list(witenum.witnesses(problems.minimal(universe, test, up_to), seed=seed))
    except witenum.OracleError:
        return True
    return False


KARATE = disconnecting(nx.karate_club_graph())
KARATE_WITH_HINTS = disconnecting(nx.karate_club_graph(), hints=True)
GRID = disconnecting(nx.grid_2d_graph(8, 8))
TRIPLES = holding_one_of(200, 3, 20)
WORST_CASE = more_than(3, 20)
