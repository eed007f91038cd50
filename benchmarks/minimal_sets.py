"""Minimal and maximal sets in one pass: in both orders, and beside igraph and networkx."""

import os
from functools import partial
from pathlib import Path

import igraph
import networkx as nx

import witenum
from benchmarks.measure import Headline, best_of, print_table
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
    """Small searches run as plain Python, so these are large enough to load their kernels."""
    listed(partial(problems.dominating_set, grid(7), up_to=12, minimal=True))
    listed(partial(problems.cycle, grid(9), up_to=12, minimal=True))


def minimal_jobs():
    """Each job's problem, and its answer if one is on record."""
    dominating = partial(problems.dominating_set, minimal=True)
    yield "8 by 8 grid, dominating sets up to 16", partial(dominating, grid(8), up_to=16), 52
    yield "6 by 6 grid, dominating sets", partial(dominating, grid(6)), 349_178
    if not CORPUS:
        return
    known, lesmis = jobs(), graph_of("metis/lesmis.graph")
    ac, chesapeake = known["sets/ac_130k.dat"], known["mtx/chesapeake.mtx"]
    sets = [list(map(int, line.split())) for line in ac["file"].read_text().splitlines()]
    hitting = partial(problems.hitting_set, sets, minimal=True)
    cycles = partial(problems.cycle, graph_of("other-graph/football.gml"), minimal=True)
    yield from [
        (
            "chesapeake, dominating sets",
            partial(dominating, graph_of(chesapeake["path"])),
            chesapeake["minimal_dominating_sets"],
        ),
        ("ac_130k, hitting sets", hitting, ac["minimal_hitting_sets"]),
        (
            "ac_130k, hitting sets up to 5",
            partial(hitting, up_to=5),
            ac["minimal_hitting_sets_up_to_5"],
        ),
        ("lesmis, dominating sets up to 11", partial(dominating, lesmis, up_to=11), None),
        (
            "lesmis, dominating sets up to 14",
            partial(dominating, lesmis, up_to=14),
            known["metis/lesmis.graph"]["minimal_dominating_sets_up_to_14"],
        ),
        (
            "lesmis, vertex covers up to 42",
            partial(problems.vertex_cover, lesmis, up_to=42, minimal=True),
            None,
        ),
        ("football, cycles up to 7", partial(cycles, up_to=7), None),
    ]


def rows_in_both_orders():
    for title, make, answer in minimal_jobs():
        ours = [timed(partial(listed, make, order=order)) for order in ORDERS]
        _, count, digest = ours[0]
        assert ours[1][1:] == (answer or count, digest), title
        yield title, f"{count:,}", *(f"{each[0]:.3g}" for each in ours)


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


def main():
    warm_up()
    print_table(["Minimal sets", "Witnesses", "By size, s", "Any order, s"], rows_in_both_orders())
