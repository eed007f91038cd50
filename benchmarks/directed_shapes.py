"""Directed shapes beside igraph with its repeats removed, both starting from a networkx graph."""

from functools import partial

import igraph
import networkx as nx

import witenum
from benchmarks.measure import Headline, listed_within
from benchmarks.works import CORPUS
from tests.workloads.corpus import jobs

CAP = 60
FEED_FORWARD = [(0, 1), (1, 2), (0, 2)]


def numbered(path):
    graph = nx.read_edgelist(CORPUS / path, comments="%", create_using=nx.DiGraph, data=False)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return nx.convert_node_labels_to_integers(graph)


def as_igraph(graph):
    return igraph.Graph(len(graph), list(graph.edges), directed=True)


def our_cycles(graph):
    return list(witenum.witnesses(witenum.problems.cycle(graph, up_to=6, directed=True)))


def igraph_cycles(graph):
    return set(map(frozenset, as_igraph(graph).simple_cycles(min=2, max=6)))


def our_loops(graph):
    loops = witenum.problems.pattern(graph, nx.DiGraph(FEED_FORWARD), directed=True)
    return list(witenum.witnesses(loops))


def igraph_loops(method, graph):
    pattern = igraph.Graph(FEED_FORWARD, directed=True)
    return set(map(frozenset, method(as_igraph(graph), pattern)))


def beside_igraph(title, graph, answer, ours, *peers):
    """Of igraph's methods, the quickest counts."""
    listed = listed_within(CAP, partial(ours, graph))
    peer = min(filter(None, (listed_within(CAP, partial(each, graph)) for each in peers)))
    assert listed[1:] == peer[1:], f"igraph lists other sets for {title}"
    assert listed.count == answer
    return Headline(f"List the {answer:,} {title}", "igraph", listed.seconds, peer.seconds)


def headlines():
    if not CORPUS:
        return
    web, email = "edgelist/foodweb-baydry.konect", "edgelist/email-Eu-core.txt"
    # The first searches load the compiled kernel, as importing igraph has loaded its own.
    our_cycles(nx.complete_graph(12, nx.DiGraph))
    cycles = sum(jobs()[web]["directed_cycle_vertex_sets"].values())
    title = "directed cycles up to 6 of foodweb-baydry"
    yield beside_igraph(title, numbered(web), cycles, our_cycles, igraph_cycles)
    methods = igraph.Graph.get_subisomorphisms_vf2, igraph.Graph.get_subisomorphisms_lad
    peers = (partial(igraph_loops, method) for method in methods)
    title, loops = "feed-forward loops of email-Eu-core", jobs()[email]["feed_forward_loops"]
    yield beside_igraph(title, numbered(email), loops, our_loops, *peers)
