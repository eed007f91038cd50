"""Counting and sampling without listing, beside counters, igraph and witenum's own listing."""

import math
from functools import partial
from itertools import chain

import igraph
import networkx as nx
import numpy as np
import pyganak

import witenum
from benchmarks import works
from benchmarks.floor import timed
from benchmarks.measure import Headline, best_of, print_table
from benchmarks.peers.decision_diagrams import count_with_cudd, count_with_graphillion
from benchmarks.peers.ganak import count_with_ganak
from tests.workloads.corpus import jobs
from tests.workloads.squads import Squads
from witenum import problems


def graph_of(path):
    return next(works.corpus_works(("clique", 3, path))).data


def timed_count(truth, make, *arguments, **keywords):
    seconds, count = best_of(3, lambda: witenum.count(make(*arguments, **keywords)))
    assert count == truth
    return seconds


def feature_model(name, k):
    """The formula, the true count, and witenum's seconds."""
    job = jobs()[f"feature-models/{name}.dimacs"]
    formula, truth = witenum.read_cnf(job["file"]), job["models_by_size"][str(k)]
    return formula, truth, timed_count(truth, problems.from_cnf, formula, k=k)


def headlines():
    if not works.CORPUS:
        return
    for name, k in ("tankwar", 18), ("eshop", 73):
        formula, truth, ours = feature_model(name, k)
        for peer, count_with in ("CUDD", count_with_cudd), ("Ganak", count_with_ganak):
            theirs, count = best_of(1, partial(count_with, formula, k))
            assert count == truth
            yield Headline(f"Count the {k}-variable models of {name}", peer, ours, theirs)
    lesmis = "metis/lesmis.graph"
    for work in works.corpus_works(
        ("independent_set", 10, lesmis),
        ("dominating_set", 15, lesmis),
        ("dominating_set", 8, "mtx/chesapeake.mtx"),
    ):
        theirs, truth = best_of(3, partial(count_with_graphillion, work))
        ours = timed_count(truth, work.as_problem)
        yield Headline(f"Count the {work}", "Graphillion", ours, theirs)
    yield triangles_headline(graph_of("edgelist/facebook_combined.txt"))


def exact_rows():
    for name, k in ("financial", 45), ("automotive01", 170):
        _, truth, seconds = feature_model(name, k)
        yield f"{k}-variable models of {name}", f"{truth:,}", f"{seconds:.3f}"
    for work in works.corpus_works(("clique", 12, "edgelist/ca-GrQc.txt")):
        truth = jobs()["edgelist/ca-GrQc.txt"]["cliques_by_size"]["12"]
        yield work, f"{truth:,}", f"{timed_count(truth, work.as_problem):.3f}"


def ecos_rows():
    """The times include those of a process for Ganak."""
    formula = witenum.read_cnf(works.CORPUS / "feature-models/ecos.dimacs")
    models = problems.from_cnf(formula, up_to=math.inf)

    def with_ganak():
        counter = pyganak.Counter()
        counter.add_clauses(formula.clauses)
        return counter.count()

    theirs, truth = timed(with_ganak)
    for name, work, expected in [
        ("Count", lambda: witenum.count(models).value, truth),
        ("Count by element", lambda: max(witenum.count_by(models, "element").values()), truth),
        ("100 samples", lambda: len(set(witenum.sample(models, 100))), 100),
    ]:
        ours, answer = timed(work)
        assert answer == expected
        yield name, f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}"


def overhead_rows(facebook):
    """A named back end takes no turns, so it counts as listing alone does."""
    few = [works.Work("clique", 5, "facebook", facebook)]
    few += [works.Work("clique", 7, *works.gnp(300, 0.5))]
    few += works.corpus_works(("dominating_set", 11, "metis/lesmis.graph"))
    for work in [*[*works.seven_rows()][-2:], *few]:
        problem = work.as_problem()
        witenum.count(problem)  # Loads the kernel.
        alone, truth = best_of(3, partial(witenum.count, problem, backend="native"))
        in_turns, count = best_of(3, partial(witenum.count, problem))
        assert count == truth
        yield work, f"{alone:.4f}", f"{in_turns:.4f}", f"{in_turns / alone:.2f}"


def squads():
    return Squads(works.CORPUS / "tables/players.csv").as_spec()


def sampling_rows(facebook):
    tankwar = witenum.read_cnf(works.CORPUS / "feature-models/tankwar.dimacs")
    for name, make in [
        ("tankwar's models with 18 true", partial(problems.from_cnf, tankwar, k=18)),
        ("the squads of players.csv", squads),
        ("facebook's 5-cliques", partial(problems.clique, facebook, k=5)),
    ]:
        seconds, sample = best_of(1, lambda make=make: witenum.sample(make(), 1000))
        assert len(set(sample)) == 1000
        yield f"1,000 of {name}", f"{seconds:.2f}"
    seconds, count = best_of(1, lambda: witenum.estimate(squads(), error=0.1))
    assert count.low <= float(jobs()["tables/players.csv"]["squads"].split()[-1]) <= count.high
    yield f"`estimate` of the squads: {count.low:.2e} to {count.high:.2e}", f"{seconds:.2f}"


def triangles_headline(facebook):
    def with_igraph():
        triangles = igraph.Graph(len(facebook), list(facebook.edges)).list_triangles()
        corners = np.fromiter(chain.from_iterable(triangles), np.intp)
        return dict(enumerate(np.bincount(corners, minlength=len(facebook)).tolist()))

    peer, truth = best_of(3, with_igraph)
    ours, counts = best_of(3, lambda: witenum.count_by(problems.clique(facebook, k=3), "element"))
    assert counts == truth == nx.triangles(facebook)
    return Headline("Count each vertex's triangles in facebook", "igraph", ours, peer)


def main():
    if not works.CORPUS:
        print("These need the corpus, which WITENUM_CORPUS names.\n")
        return
    facebook = graph_of("edgelist/facebook_combined.txt")
    print_table(["Count", "Witnesses", "Seconds"], exact_rows())
    print_table(["ecos.dimacs", "witenum, s", "Ganak's count, s", "Ratio"], ecos_rows())
    print_table(["Sampling", "Seconds"], sampling_rows(facebook))
    print_table(["Count", "Listing alone, s", "In turns, s", "Ratio"], overhead_rows(facebook))
