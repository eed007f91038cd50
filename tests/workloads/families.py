"""Hidden families of witnesses, as black boxes."""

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


def extensible(n, k, family):
    """The family as a black box that also answers extension questions."""
    return flaky(n, k, family, 0, 0, 0)


def flaky(n, k, family, false_negative, false_positive, seed, verify=None):
    rng = random.Random(f"noise {seed}")

    def extends(holding, within):
        if any(holding <= witness <= within for witness in family):
            return rng.random() >= false_negative
        return rng.random() < false_positive

    return problems.from_oracle(
        range(n),
        k,
        lambda within: extends(frozenset(), within),
        extends,
        false_negative=false_negative,
        false_positive=false_positive,
        verify=verify,
    )


def find_bound(n, k):
    """Björklund, Kaski and Kowalik's bound on the calls for one witness."""
    return 2 * k * (math.log2(n / k) + 2)
