"""Hidden families of witnesses, for the benchmarks and the tests that pin their call counts."""

import math
import random
from itertools import combinations

import networkx as nx

from witenum import problems

# (n, k, N)
RANDOM_FAMILIES = [
    (100, 2, 10),
    (1000, 2, 100),
    (200, 3, 20),
    (1000, 3, 100),
    (200, 4, 20),
    (1000, 4, 50),
    (100, 5, 10),
    (60, 6, 8),
]


def random_family(n, k, count, seed=1):
    rng = random.Random(seed)
    family = set()
    while len(family) < count:
        family.add(frozenset(rng.sample(range(n), k)))
    return family


def les_miserables_cliques(k):
    graph = nx.les_miserables_graph()
    family = {frozenset(c) for big in nx.find_cliques(graph) for c in combinations(big, k)}
    return list(graph), family


def hidden(universe, k, family):
    """The family as a black box."""
    return problems.from_oracle(universe, k, lambda x: any(witness <= x for witness in family))


def information_bound(n, k, count):
    """The bits that it takes to name `count` of the k-sets."""
    return math.log2(math.comb(math.comb(n, k), count))
