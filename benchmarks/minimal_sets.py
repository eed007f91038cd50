"""Minimal and maximal sets in one pass, beside igraph and networkx."""

import os
from functools import partial
from pathlib import Path

import igraph
import networkx as nx

import witenum
from benchmarks.measure import Headline, best_of
from tests.workloads.corpus import jobs
from witenum import problems

CORPUS = os.environ.get("WITENUM_CORPUS")
MILLION = 10**6
ORDERS = ("size", "any")


def graph_of(path):
    return nx.convert_node_labels_to_integers(witenum.read_graph(Path(CORPUS, path)))


def grid(side):
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))


def listed(make, **options):
    return list(witenum.witnesses(make(), **options))


def timed(work):
    """Once warm: the least seconds, the number of sets, and a digest of them in any order."""
    seconds, sets = best_of(1, work)
    count, digest = len(sets), sum(hash(tuple(sorted(each))) for each in sets)
    del sets
    if seconds < 5:
        seconds = min(seconds, best_of(5 if seconds < 0.2 else 1, work)[0])
    return seconds, count, digest


def warm_up():
    """Small searches run as plain Python, so this is large enough to load its kernel."""
    listed(partial(problems.cycle, grid(9), up_to=12, minimal=True))


def igraph_cliques(graph, limit=None):
    return igraph.Graph(len(graph), list(graph.edges)).maximal_cliques(max_results=limit)


def headlines():
    if not CORPUS:
        return
    warm_up()
    path = "edgelist/email-Eu-core.txt"
    email = graph_of(path)
    cliques = partial(problems.clique, email, maximal=True)
    listed(cliques)
    ours, theirs = timed(partial(listed, cliques)), timed(partial(igraph_cliques, email))
    assert ours[1:] == theirs[1:] == (jobs()[path]["maximal_cliques"], theirs[2])
    job = f"List the {ours[1]:,} maximal cliques of email-Eu-core"
    yield Headline(job, "igraph", ours[0], theirs[0])

    facebook = graph_of("edgelist/facebook_combined.txt")
    cliques = partial(problems.clique, facebook, maximal=True)
    theirs = timed(partial(igraph_cliques, facebook, MILLION))
    for order, which in zip(ORDERS, ("the smallest", "any"), strict=True):
        ours = timed(partial(listed, cliques, order=order, limit=MILLION))
        assert ours[1] == theirs[1] == MILLION
        job = f"List {which} million maximal cliques of facebook"
        yield Headline(job, "igraph, any million", ours[0], theirs[0])

    lesmis = graph_of("metis/lesmis.graph")
    ours = timed(partial(listed, partial(problems.cycle, lesmis, minimal=True)))
    theirs = timed(lambda: list(nx.chordless_cycles(lesmis)))
    assert ours[1:] == theirs[1:]
    yield Headline(f"List the {ours[1]} minimal cycles of lesmis", "networkx", ours[0], theirs[0])
