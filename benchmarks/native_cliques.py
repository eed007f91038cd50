"""The clique kernel beside igraph, both starting from a networkx graph."""

import os
from pathlib import Path

import igraph
import networkx as nx

import witenum
from benchmarks.measure import best_of, in_fresh_process, print_table
from witenum import problems

CORPUS = Path(os.environ["WITENUM_CORPUS"]) if "WITENUM_CORPUS" in os.environ else None


def inputs():
    yield "G(300, 0.3)", nx.gnp_random_graph(300, 0.3, seed=1), 5
    yield "G(1000, 0.1)", nx.gnp_random_graph(1000, 0.1, seed=1), 3
    yield (
        "power-law cluster (20000, 10, 0.9)",
        nx.powerlaw_cluster_graph(20_000, 10, 0.9, seed=1),
        3,
    )
    if CORPUS:
        for name, k in [("brock200_2.clq", 4), ("C125.9.clq", 3), ("p_hat300-1.clq", 4)]:
            yield name, witenum.read_graph(CORPUS / "dimacs-graph" / name), k
        for name, k in [("email-Eu-core.txt", 3), ("ca-GrQc.txt", 4), ("facebook_combined.txt", 3)]:
            yield name, nx.read_edgelist(CORPUS / "edgelist" / name, nodetype=int), k


def with_igraph(graph, k):
    """The quickest way in that we found; `Graph.from_networkx` is slower. It names no vertices."""
    return igraph.Graph(len(graph), list(graph.edges)).cliques(k, k)


def compare(name, graph, k):
    graph = nx.convert_node_labels_to_integers(graph)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    peer, expected = best_of(5, lambda: with_igraph(graph, k))
    listing, listed = best_of(5, lambda: list(witenum.witnesses(problems.clique(graph, k))))
    counting, count = best_of(5, lambda: witenum.count(problems.clique(graph, k)))
    assert sorted(listed) == sorted(tuple(sorted(clique)) for clique in expected)
    assert int(count) == len(expected)
    return (
        name,
        k,
        f"{len(listed):,}",
        f"{peer:.3f}",
        f"{peer / listing:.1f}",
        f"{peer / counting:.0f}",
    )


def main():
    header = [
        "Graph",
        "k",
        "Cliques",
        "igraph, s",
        "Listing, times faster",
        "Counting, times faster",
    ]
    print_table(header, (compare(*case) for case in inputs()))
    if CORPUS:
        path = str(CORPUS / "edgelist" / "facebook_combined.txt")
        count, peak = in_fresh_process(
            "import networkx, witenum\n"
            f"print(witenum.count(witenum.problems.clique(networkx.read_edgelist({path!r}), 5)))"
        )
        print(f"facebook_combined.txt: {int(count):,} 5-cliques, counted in {peak:.0f} MB\n")


if __name__ == "__main__":
    main()
