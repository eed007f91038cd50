"""`Spec.of`: what filtering adds to a kernel's listing, and what a solver saves where it is taken.

It reads `edgelist/email-Eu-core.txt` under the directory that WITENUM_CORPUS names.
"""

import os
import random
from collections import Counter
from functools import partial
from pathlib import Path

import networkx as nx

import witenum
from benchmarks.measure import best_of, print_table

TEAMS = 20


def listing(problem, **options):
    run = witenum.witnesses(problem, **options)
    return list(run), run.backend


def across_teams(cliques, team_of):
    spec = witenum.Spec.of(cliques)
    for team in range(TEAMS):
        spec.require(spec.count(v for v in team_of if team_of[v] == team) <= 2)
    return listing(spec)


def filtering(graph):
    rng = random.Random(1)
    team_of = {vertex: rng.randrange(TEAMS) for vertex in graph}
    cliques = witenum.problems.clique(graph, k=4)
    plain, (every, _) = best_of(9, partial(listing, cliques))
    seconds, (found, backend) = best_of(9, partial(across_teams, cliques, team_of))
    assert found == [each for each in every if max(Counter(map(team_of.get, each)).values()) <= 2]
    yield "4-cliques", "native", f"{len(every):,}", f"{plain:.3f}", ""
    name = f"with at most two from any of {TEAMS} teams"
    yield name, backend, f"{len(found):,}", f"{seconds:.3f}", f"{seconds / plain:.2f}"


def pruning():
    """Independent 6-sets of a sparse graph on 90 vertices, within a tight budget."""
    rng = random.Random(1)
    graph = nx.gnm_random_graph(90, 150, seed=1)
    spec = witenum.Spec.of(witenum.problems.independent_set(graph, k=6))
    spec.require(spec.sum({vertex: rng.randrange(1, 100) for vertex in graph}) <= 60)
    kernel, (filtered, _) = best_of(1, partial(listing, spec, backend="native"))
    seconds, (found, backend) = best_of(3, partial(listing, spec))
    assert sorted(found) == sorted(filtered)
    yield "cheap independent 6-sets, filtered", "native", f"{len(found):,}", f"{kernel:.3f}", ""
    yield "the same, auto", backend, f"{len(found):,}", f"{seconds:.3f}", f"{seconds / kernel:.2f}"


def main():
    header = ["Problem", "Back end", "Witnesses", "Seconds", "Ratio to the row above"]
    if "WITENUM_CORPUS" in os.environ:
        path = Path(os.environ["WITENUM_CORPUS"], "edgelist", "email-Eu-core.txt")
        print_table(header, filtering(witenum.read_graph(path)))
    else:
        print("Skipped: set WITENUM_CORPUS to a directory that holds edgelist/email-Eu-core.txt.\n")
    print_table(header, pruning())
