"""Check an algorithm that only says whether a graph has a 4-cycle, then list them all with it."""

from itertools import permutations

import networkx as nx
import numpy as np

import witenum
from witenum import problems


def has_square(adjacency):
    """There is a 4-cycle if two different vertices have two neighbors in common."""
    common = adjacency @ adjacency
    np.fill_diagonal(common, 0)
    return bool((common >= 2).any())


def squares(graph, algorithm):
    """The graph's vertices must be 0, 1, 2 and so on."""
    adjacency = nx.to_numpy_array(graph, nodelist=range(len(graph)), weight=None)

    def holds_one(vertices):
        chosen = sorted(vertices)
        return algorithm(adjacency[np.ix_(chosen, chosen)])

    return problems.from_oracle(range(len(graph)), 4, holds_one)


def check_on_a_small_graph(algorithm):
    graph = nx.gnp_random_graph(8, 0.4, seed=1)

    def is_square(four):
        return any(nx.is_path(graph, [*order, order[0]]) for order in permutations(four))

    witenum.testing.check(squares(graph, algorithm), against=is_square)


def main():
    check_on_a_small_graph(has_square)
    run = witenum.witnesses(squares(nx.gnp_random_graph(200, 0.015, seed=1), has_square))
    print(len(list(run)), "sets of four vertices, in", run.oracle_calls, "calls")


if __name__ == "__main__":
    main()
