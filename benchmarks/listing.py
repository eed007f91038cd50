"""Witnesses of one size: CPU seconds from a networkx graph or a list of clauses to every one."""

import math
from functools import partial
from statistics import geometric_mean

import networkx as nx

from benchmarks import works
from benchmarks.measure import Headline, listed_within, print_table
from benchmarks.peers.answer_sets import with_clingo, with_clingo_join
from benchmarks.peers.blocking_loop import SETTINGS, with_blocking_loop
from benchmarks.peers.cp_sat import with_cp_sat
from benchmarks.peers.graph_libraries import with_igraph, with_networkx
from benchmarks.works import Work, gnp, power_law, three_cnf, with_witenum

CAP = 20
SHAPES = ("clique", "path", "cycle")
SHAPE_PEERS = {"igraph": with_igraph, "networkx": with_networkx, "clingo": with_clingo_join}
SOLVERS = {"clingo": with_clingo, "CP-SAT": with_cp_sat}
# The usual winners come first, since each peer is stopped at the best time so far.
LOOPS = {
    f"a blocking loop on {setting}": partial(with_blocking_loop, setting=setting)
    for setting in sorted(SETTINGS, key=lambda setting: setting != "Minicard")
}


def race(work, peers, **options):
    """witenum's listing, and the seconds and name of the fastest peer."""
    with_witenum(work, limit=10_000, **options)  # Loads the kernel, which the children inherit.
    ours = listed_within(CAP, partial(with_witenum, work, **options))
    best = math.inf, "none"
    for name, peer in peers.items():
        # A first run may take longer than the repeats that count.
        if listed := listed_within(min(CAP, 2 * best[0]), partial(peer, work)):
            assert listed[1:] == ours[1:], f"{name} lists other sets for {work}"
            best = min(best, (listed.seconds, name))
    return ours, *best


def headline_works():
    yield Work("clique", 3, "karate club", nx.karate_club_graph())
    yield Work("clique", 5, *gnp(300, 0.3))
    yield Work("clique", 3, *power_law(20_000, 10, 0.9))
    yield from works.corpus_works(
        ("clique", 4, "dimacs-graph/brock200_2.clq"),
        ("path", 5, "mtx/bio-yeast.mtx"),
        ("cycle", 4, "edgelist/ca-GrQc.txt"),
        ("dominating_set", 11, "metis/lesmis.graph"),
    )
    yield Work("from_cnf", 13, *three_cnf(100, 150))
    yield Work("from_cnf", 75, *three_cnf(150, 640))


def headlines():
    for work in headline_works():
        peers = SHAPE_PEERS if work.problem in SHAPES else SOLVERS | LOOPS
        ours, seconds, peer = race(work, peers)
        job = f"List the {ours.count:,} {work}" if ours.count else f"Show that there are no {work}"
        yield Headline(job, peer, ours.seconds, seconds)


def sat_rows():
    ratios = []
    for work in works.seven_rows():
        loops = dict([*LOOPS.items()][:1]) if work.problem in SHAPES else LOOPS
        ours, seconds, _ = race(work, loops, backend="sat")
        ratios.append(min(seconds, CAP) / ours.seconds)
        yield work, f"{ours.seconds:.2f}", f"{'> ' * (seconds > CAP)}{ratios[-1]:.1f}"
    yield "geometric mean", "", f"{geometric_mean(ratios):.1f}"


def main():
    print_table(['`backend="sat"`', "Seconds", "Times faster than a blocking loop"], sat_rows())
