"""Around a hub, a kernel finds the same witnesses, and its work grows only as the input does."""

import math
import random
import tracemalloc
from functools import partial

import networkx as nx
import pytest

import witenum
from tests.oracles.kernels import WAYS, run_kernels
from tests.problems.test_table import TABLE, draw
from witenum import problems
from witenum_oracles.native import growth, pattern_kernel

SHAPES = [name for name in TABLE if name.split()[-1] in ("path", "cycle", "pattern")]
SHAPES += ["connected", "motif"]
LEAVES = 100_000
HUB, ODD_LEAF = LEAVES, LEAVES // 2


@pytest.mark.parametrize("name", SHAPES)
def test_small_graphs_whose_vertices_pass_for_hubs(monkeypatch, name):
    # Compiled code would keep the kernel's constants, so it must not run.
    run_kernels(monkeypatch, WAYS["plain"])
    monkeypatch.setattr(growth, "HUB_DEGREE", 0)
    monkeypatch.setattr(growth, "_HUB_TO_MEAN", 1)
    monkeypatch.setattr(pattern_kernel, "_NEIGHBORS_PER_CHOICE", 0)
    for seed in range(6):
        rng = random.Random(seed)
        monkeypatch.setattr(pattern_kernel, "HUB_DEGREE", seed % 5)
        instance, k, expected = draw(name, rng, 7, rng.randint(3, 5))
        held = rng.sample(instance.universe, seed % 2)
        listed = list(witenum.witnesses(instance.make(k=k, containing=held), backend="native"))
        assert len(listed) == len(set(listed))
        assert set(listed) == {each for each in expected if set(held) <= set(each)}


def star(kind=nx.Graph):
    """The hub comes last, where a search from the lowest vertex reaches it from every leaf."""
    graph = nx.empty_graph(LEAVES + 1, kind)
    graph.add_edges_from((leaf, HUB) for leaf in range(LEAVES))
    return graph


def star_with_a_tail():
    graph = star()
    graph.add_edge(ODD_LEAF, "tail")
    return graph


def star_with_an_exit():
    graph = star(nx.DiGraph)
    graph.add_edge(HUB, "exit")
    return graph


def wheel():
    graph = star()
    nx.add_cycle(graph, range(LEAVES))
    return graph


COLORS = dict.fromkeys(range(LEAVES), "a") | {HUB: "b", ODD_LEAF: "c"}
JOBS = {
    "no paths": (star, partial(problems.path, k=4), 0),
    "paths": (star_with_a_tail, partial(problems.path, k=4), LEAVES - 1),
    "directed paths": (star_with_an_exit, partial(problems.path, k=3, directed=True), LEAVES),
    "cycles": (wheel, partial(problems.cycle, k=5), LEAVES),
    "minimal cycles": (wheel, partial(problems.cycle, minimal=True), LEAVES + 1),
    "diamonds": (wheel, lambda graph: problems.pattern(graph, nx.diamond_graph()), LEAVES),
    "connected": (star, partial(problems.connected, k=3), math.comb(LEAVES, 2)),
    "motifs": (star, lambda graph: problems.motif(graph, COLORS, [*"abc"]), LEAVES - 1),
    "maximal cliques": (wheel, partial(problems.clique, maximal=True), LEAVES),
    "minimal covers": (star, partial(problems.vertex_cover, minimal=True), 2),
    "minimal dominating sets": (star, partial(problems.dominating_set, minimal=True), 2),
    "maximal independent sets": (star, partial(problems.independent_set, maximal=True), 2),
}


@pytest.mark.slow
@pytest.mark.parametrize("job", JOBS)
def test_work_is_not_quadratic(job):
    """A pass over the hub for each leaf would take a thousand calls or more."""
    graph, make, count = JOBS[job]
    assert witenum.count(make(graph()), backend="native", max_calls=150) == count


@pytest.mark.slow
def test_empty_sizes_between_two_minimal_covers_are_not_searched():
    problem = problems.vertex_cover(nx.star_graph(1000), minimal=True)
    assert list(witenum.witnesses(problem, max_calls=30)) == [(0,), tuple(range(1, 1001))]


@pytest.mark.slow
def test_memory_is_linear_in_one_wide_set():
    elements = 400_000
    problem = problems.hitting_set([range(elements)], k=1, minimal=True)
    witenum.find(problem)  # Loading Numba is no part of it.
    tracemalloc.start()
    try:
        assert sum(1 for _ in witenum.witnesses(problem)) == elements
        assert tracemalloc.get_traced_memory()[1] < 200 * elements
    finally:
        tracemalloc.stop()
