"""Tests with the structure that real ones have: neighbors, redundancy, and unknowns.

Each function takes a `random.Random` first, and returns a universe and a test.
"""

import networkx as nx

import witenum
from tests.workloads.monotone_tests import disconnecting
from tests.workloads.slow_bookkeeping import parting


def stretches(rng, n, lengths, step=1):
    """One witness, of a stretch of neighbors for each of `lengths`."""
    starts = [rng.randrange(n - step * length) for length in lengths]
    pairs = zip(starts, lengths, strict=True)
    witness = {start + step * place for start, length in pairs for place in range(length)}
    return range(n), witness.issubset


def untestable(rng, n, k, dependencies):
    """One scattered witness. Some other elements make the test unknown without their partners."""
    chosen = rng.sample(range(n), k + 2 * dependencies)
    witness, pairs = set(chosen[:k]), list(zip(chosen[k::2], chosen[k + 1 :: 2], strict=True))

    def test(question):
        if any(element in question and partner not in question for element, partner in pairs):
            return witenum.Unknown("it doesn't build")
        return witness <= question

    return range(n), test


def redundant(rng, sizes, idle=0):
    """Groups of these sizes, of which each must lose an element. The `idle` ones are in none."""
    elements = rng.sample(range(sum(sizes) + idle), sum(sizes))
    groups = [{elements.pop() for _ in range(size)} for size in sizes]
    return range(sum(sizes) + idle), lambda lost: all(group & lost for group in groups)


def keys(rng, rows, values):
    """Do these columns tell a table's rows apart? Each column has so many `values`."""
    table = {tuple(map(rng.randrange, values)) for _ in range(rows)}
    columns = list(zip(*sorted(table), strict=True))

    def test(chosen):
        return len(set(zip(*(columns[each] for each in chosen), strict=True))) == len(table)

    return range(len(values)), test


def grid_outages(rng, side):
    return disconnecting(nx.grid_2d_graph(side, side))


def network_outages(rng, vertices, degree):
    """Are two vertices of a random regular graph cut off from each other?"""
    return parting(nx.random_regular_graph(degree, vertices, rng.randrange(1000)), 0, 1)


def alike_pairs(rng, n, sides):
    """For each two sizes of `sides`, two groups: any pair with an element of each is a witness."""
    elements = rng.sample(range(n), sum(map(sum, sides)))
    groups = [[{elements.pop() for _ in range(size)} for size in each] for each in sides]
    return range(n), lambda chosen: any(left & chosen and right & chosen for left, right in groups)
