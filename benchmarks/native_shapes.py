"""The kernels beside igraph on large outputs, both starting from a networkx graph."""

from functools import partial

import witenum
from benchmarks.measure import best_of, in_fresh_process, listed_within, print_table
from benchmarks.peers.graph_libraries import with_igraph
from benchmarks.works import CORPUS, Work, corpus_works, gnp, power_law, with_witenum

CAP = 60


def large_outputs():
    yield Work("clique", 5, *gnp(300, 0.3))
    yield Work("clique", 3, *gnp(1000, 0.1))
    yield Work("clique", 3, *power_law(20_000, 10, 0.9))
    yield from corpus_works(
        ("clique", 4, "dimacs-graph/brock200_2.clq"),
        ("clique", 3, "dimacs-graph/C125.9.clq"),
        ("clique", 4, "dimacs-graph/p_hat300-1.clq"),
        ("clique", 3, "edgelist/email-Eu-core.txt"),
        ("clique", 4, "edgelist/ca-GrQc.txt"),
        ("clique", 3, "edgelist/facebook_combined.txt"),
    )
    yield Work("path", 5, *gnp(1000, 0.004))
    yield Work("path", 5, *gnp(40, 0.3))
    yield Work("path", 4, *power_law(500, 4, 0.5))
    yield from corpus_works(("path", 5, "mtx/bio-yeast.mtx"), ("path", 6, "mtx/chesapeake.mtx"))
    yield Work("cycle", 5, *gnp(70, 0.3))
    yield Work("cycle", 8, *gnp(300, 0.02))
    yield from corpus_works(("cycle", 4, "edgelist/ca-GrQc.txt"))


def beside_igraph(work):
    counting, count = best_of(10, lambda: witenum.count(work.as_problem()))
    ours = listed_within(CAP, partial(with_witenum, work))
    peer = listed_within(CAP, partial(with_igraph, work))
    assert ours[1:] == peer[1:], f"igraph lists other sets for {work}"
    assert int(count) == peer.count
    ratios = f"{peer.seconds / ours.seconds:.1f}", f"{peer.seconds / counting:.0f}"
    return work, f"{peer.count:,}", f"{peer.seconds:.3f}", *ratios


def in_memory(problem, k):
    path = str(CORPUS / "edgelist" / "facebook_combined.txt")
    count, peak = in_fresh_process(
        "import witenum\n"
        f"print(witenum.count(witenum.problems.{problem}(witenum.read_graph({path!r}), {k})))"
    )
    return problem, k, f"{int(count):,}", f"{peak:.0f}"


def main():
    header = ["Work", "Witnesses", "igraph, s", "Listing, times faster", "Counting, times faster"]
    print_table(header, map(beside_igraph, large_outputs()))
    if CORPUS:
        cases = [("clique", 3), ("clique", 5), ("path", 3), ("connected", 4)]
        header = ["Counting in facebook_combined.txt", "k", "Witnesses", "Peak memory, MB"]
        print_table(header, (in_memory(*case) for case in cases))


if __name__ == "__main__":
    main()
