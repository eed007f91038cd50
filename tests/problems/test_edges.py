"""Edges as elements, against networkx and brute force, on seeded graphs with parallel edges."""

import math
import os
import pickle
import random
from collections import Counter
from functools import partial
from itertools import combinations, islice, pairwise, permutations, product

import networkx as nx
import pytest

import witenum
from tests.oracles.kernels import each_way, run_kernels
from witenum import problems
from witenum.engine.switch import switched
from witenum.problems.problem import definition_of
from witenum_oracles.native import route_kernel, routes


def multigraph(rng, order, edges, directed):
    """With loops. Times tie, and some weights are negative."""
    graph = nx.empty_graph(order, nx.MultiDiGraph if directed else nx.MultiGraph)
    nx.set_node_attributes(graph, {v: rng.choice("aab") for v in graph}, "kind")
    for _ in range(edges):
        ends = rng.sample(range(order), 2) if rng.random() < 0.95 else [0, 0]
        values = {"time": rng.randrange(8), "cost": rng.randint(-3, 9), "sign": rng.choice("++-")}
        graph.add_edge(*ends, **values)
    return graph


def canonical(graph, edges):
    return frozenset(e if graph.is_directed() else (*sorted(e[:2]), e[2]) for e in edges)


def rises(graph, edges):
    return all(graph.edges[a]["time"] < graph.edges[b]["time"] for a, b in pairwise(edges))


def some_terminals(rng, graph):
    return [rng.sample(list(graph), rng.randint(1, 3)) for _ in range(2)]


def paths(rng, graph, increasing=None):
    sources, targets = (rng.choice([each, each, None]) for each in some_terminals(rng, graph))
    found = (
        p for s in sources or graph for p in nx.all_simple_edge_paths(graph, s, targets or graph)
    )
    every = {canonical(graph, p) for p in found if p and (not increasing or rises(graph, p))}
    keywords = {"sources": sources, "targets": targets, "increasing": increasing}
    return partial(problems.path, edges=True, **keywords), every


def cycles(rng, graph, increasing=None):
    every = set()
    for ring in nx.simple_cycles(graph):
        steps = [[(u, v, key) for key in graph[u][v]] for u, v in pairwise([*ring, ring[0]])]
        for edges in product(*steps):
            turns = (edges[at:] + edges[:at] for at in range(len(edges)))
            if not increasing or any(rises(graph, turn) for turn in turns):
                every.add(canonical(graph, edges))
    every = {each for each in every if len(each) > 1}
    return partial(problems.cycle, edges=True, increasing=increasing), every


def cuts(rng, graph):
    sources, targets = some_terminals(rng, graph)
    targets = [each for each in targets if each not in sources] or [min({*graph} - {*sources})]
    if not graph.is_directed() and rng.random() < 0.5:
        sources = targets = None
    every = set()
    # A minimal cut is all the edges that leave some set of vertices.
    for near in (set(c) for size in range(len(graph)) for c in combinations(graph, size)):
        leaving = canonical(graph, nx.edge_boundary(graph, near, keys=True))
        if near >= {*sources} and near.isdisjoint(targets) if sources else leaving:
            every.add(leaving)
    every = {each for each in every if not any(other < each for other in every)}
    return partial(problems.cut, sources=sources, targets=targets), every


def labeled_shape(rng, graph):
    shape = multigraph(rng, rng.randint(2, 4), rng.randint(1, 4), graph.is_directed())
    shape.remove_edges_from(list(nx.selfloop_edges(shape)))
    shape.add_edge(0, 1, sign="+")
    shape.remove_nodes_from(list(nx.isolates(shape)))
    for _, data in islice(shape.nodes(data=True), 1, None):
        data.clear() if rng.random() < 0.7 else None
    for *_, data in shape.edges(data=True):
        kept = {"sign": data["sign"]} if len(data) == 1 or rng.random() < 0.5 else {}
        data.clear(), data.update(kept)
    return shape, {"labels": rng.choice([None, "kind"]), "edge_labels": rng.choice([None, "sign"])}


def copies(graph, shape, labels, edge_labels):
    """Each mapping of the vertices, and the edges that may then stand for each of the shape's."""

    def agrees(key, have, wanted):
        return key not in wanted or have[key] == wanted[key]

    for chosen in permutations(graph, len(shape)):
        to = dict(zip(shape, chosen, strict=True))
        if all(agrees(labels, graph.nodes[to[v]], shape.nodes[v]) for v in shape):
            options = []
            for u, v, wanted in shape.edges(data=True):
                twins = graph.get_edge_data(to[u], to[v], default={}).items()
                options.append(
                    [(to[u], to[v], k) for k, d in twins if agrees(edge_labels, d, wanted)]
                )
            yield chosen, options


def patterns(rng, graph):
    shape, keywords = labeled_shape(rng, graph)
    found = (each for _, options in copies(graph, shape, **keywords) for each in product(*options))
    every = {each for each in (canonical(graph, c) for c in found) if len(each) == shape.size()}

    def make(graph, k=None, up_to=None, **rest):
        return problems.pattern(graph, shape, edges=True, **keywords, **rest)

    return make, every


KINDS = {
    "path": (paths, False),
    "directed path": (paths, True),
    "increasing path": (partial(paths, increasing="time"), True),
    "cycle": (cycles, False),
    "directed cycle": (cycles, True),
    "increasing cycle": (partial(cycles, increasing="time"), True),
    "cut": (cuts, False),
    "directed cut": (cuts, True),
    "pattern": (patterns, False),
    "directed pattern": (patterns, True),
}
each_kind = pytest.mark.parametrize("kind", KINDS)
pytestmark = pytest.mark.filterwarnings("ignore:the pattern has")
SEEDS = int(os.environ.get("WITENUM_SEEDS", "6"))


def instance(kind, seed, order, edges):
    """With a random choice of sizes, and of held and excluded edges."""
    rng, (family, directed) = random.Random(f"{kind} {seed}"), KINDS[kind]
    graph = multigraph(rng, order, edges + directed * edges // 2, directed)
    make, every = family(rng, graph)
    one = rng.choice(sorted(map(sorted, every)) or [[]])
    held = {each for each in one if rng.random() < 0.15}
    excluded = {each for each in graph.edges if each not in one and rng.random() < 0.07}
    size = rng.choice([{"k": len(one)}, {"up_to": len(one)}, {"up_to": math.inf}])
    sizes = [size["k"]] if "k" in size else range(min(size["up_to"], 99) + 1)
    problem = make(graph, **size, containing=held, excluding=excluded, directed=directed)
    return graph, problem, {c for c in every if len(c) in sizes and c & (held | excluded) == held}


def assert_lists(problem, expected, **options):
    run = witenum.witnesses(problem, **options)
    assert Counter(map(frozenset, run)) == Counter(expected), options
    assert run.complete


@each_kind
@each_way
def test_the_kernels_list_count_and_rank(kind, way, monkeypatch):
    run_kernels(monkeypatch, 10**12 if way == "plain" else 0, work_a_call=500)
    for seed in range(SEEDS):
        graph, problem, expected = instance(kind, seed, 6, 11)
        assert_lists(problem, expected, order=["size", "any"][seed % 2])
        assert witenum.count(problem).value == len(expected)
        cost = {c: sum(graph.edges[edge]["cost"] for edge in c) for c in expected}
        way, limit = ["minimize", "maximize"][seed % 2], [None, 3, 1][seed % 3]
        with switched(alone="route bands"):
            ranked = list(run := witenum.best(problem, **{way: "cost"}, limit=limit))
        assert run.method == "route bands" or not ranked or kind.endswith(("cut", "pattern"))
        assert [c for _, c in ranked] == sorted(cost.values(), reverse=seed % 2)[:limit]
        assert len(dict(ranked)) == len(ranked)
        assert all(cost[frozenset(witness)] == each for witness, each in ranked)


@each_kind
def test_the_solvers_and_the_plain_check_agree(kind):
    for seed in range(SEEDS // 2):
        _, problem, expected = instance(kind, seed, 5, 6)
        problem = pickle.loads(pickle.dumps(problem))
        assert_lists(problem, expected, backend="sat")
        assert_lists(problem, expected, strategy=["split", "extend"][seed % 2])
        definition = definition_of(problem)
        selection, universe = definition.selection, definition.universe
        having = [s for s in range(1 << len(universe)) if definition.check(s, lambda: None)]
        assert expected == {
            frozenset(universe.witness(s))
            for s in having
            if s.bit_count() in selection.sizes
            if s & (selection.holding | selection.excluded) == selection.holding
            if not (selection.minimal and any(other & s == other != s for other in having))
        }


@pytest.mark.slow
@each_kind
def test_every_back_end_and_strategy(kind):
    for seed in range(SEEDS // 6):
        witenum.testing.check(instance(kind, seed, 4, 5)[1])


@pytest.mark.parametrize("kind", [each for each in KINDS if "path" in each or "cycle" in each])
def test_the_short_cuts_of_large_searches_lose_no_route(kind, monkeypatch):
    run_kernels(monkeypatch, 10**12)
    monkeypatch.setattr(route_kernel, "_IDLE_PER_ARC", 0)
    monkeypatch.setattr(routes, "_MOST_COSTS", 10)
    monkeypatch.setattr(routes, "part_count", lambda *_: 3)
    for seed in range(SEEDS):
        graph, problem, expected = instance(kind, seed, 8, 11)
        assert_lists(problem, expected, order="any")
        costs = sorted(sum(graph.edges[edge]["cost"] for edge in each) for each in expected)
        with switched(alone="route bands"):
            assert [c for _, c in witenum.best(problem, minimize="cost", limit=5)] == costs[:5]


def test_a_route_that_walls_itself_in_is_given_up():
    graph = nx.complete_graph(25)
    graph.add_edges_from([("s", 0), (0, "t")])
    between = problems.path(graph, up_to=math.inf, edges=True, sources=["s"], targets=["t"])
    assert witenum.count(between, max_calls=100).kind == "exact"
    assert list(witenum.witnesses(between, order="any")) == [((0, "s"), (0, "t"))]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("induced", [False, True])
def test_vertices_of_paths_between_terminals(directed, induced):
    for seed in range(SEEDS):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(7, 0.45, seed, directed)
        sources, targets = some_terminals(rng, graph)
        found = [p for s in sources for p in nx.all_simple_paths(graph, s, targets)]
        every = {frozenset(p) for p in found if not induced or graph.subgraph(p).size() < len(p)}
        keywords = {"sources": sources, "targets": targets, "directed": directed}
        problem = problems.path(graph, up_to=7, induced=induced, **keywords)
        assert_lists(problem, every)
        assert_lists(problem, every, backend="sat")
        assert all(list(problem.explain(each)) in found for each in every)


@pytest.mark.slow
@pytest.mark.parametrize("edges", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_color_coding_between_terminals(directed, edges):
    graph = nx.gnp_random_graph(8, 0.4, 3, directed)
    keywords = {"sources": [0, 1], "targets": [1, 5], "directed": directed, "edges": edges}
    problem = problems.path(graph, k=4 - edges, **keywords)
    found = (p for s in (0, 1) for p in nx.all_simple_paths(graph, s, [1, 5]) if len(p) == 4)
    ordered = tuple if directed else lambda pair: tuple(sorted(pair))
    every = {frozenset(map(ordered, pairwise(p)) if edges else p) for p in found}
    assert len(every) >= 3
    assert_lists(problem, every, backend="color-coding")


@pytest.mark.parametrize("directed", [False, True])
@each_way
def test_vertices_of_patterns_with_edge_labels(directed, way, monkeypatch):
    run_kernels(monkeypatch, 10**12 if way == "plain" else 0)
    for seed in range(2 * SEEDS):
        rng, induced = random.Random(seed), seed % 3 == 0
        graph = multigraph(rng, 7, 16 + 8 * directed, directed)
        shape, keywords = labeled_shape(rng, graph)
        keywords["edge_labels"] = "sign"

        def pairs(each):
            return len(
                {(u, v) if directed else frozenset((u, v)) for u, v in each.edges() if u != v}
            )

        every = {
            frozenset(chosen)
            for chosen, options in copies(graph, shape, **keywords)
            if all(options) and (not induced or pairs(graph.subgraph(chosen)) == pairs(shape))
        }
        problem = problems.pattern(graph, shape, induced, directed=directed, **keywords)
        assert_lists(problem, every)
        if way == "plain":
            assert_lists(problem, every, backend="sat")
            universe, check = definition_of(problem).universe, definition_of(problem).check
            candidates = map(frozenset, combinations(graph, len(shape)))
            assert {c for c in candidates if check(universe.subset(c), lambda: None)} == every


def census(graph, sizes, keep=lambda chosen: True):
    counts = Counter()
    for chosen in (c for size in sizes for c in combinations(graph, size)):
        part = graph.subgraph(chosen)
        if keep(chosen) and nx.is_connected(part.to_undirected()):
            ordered = tuple if graph.is_directed() else lambda pair: tuple(sorted(pair))
            counts[
                min(
                    tuple(sorted(ordered(map(order.index, edge)) for edge in part.edges))
                    for order in permutations(chosen)
                )
            ] += 1
    return counts


@pytest.mark.parametrize(("directed", "size"), [(False, 5), (True, 4)])
@each_way
def test_the_census(directed, size, way, monkeypatch):
    run_kernels(monkeypatch, 10**12 if way == "plain" else 0, work_a_call=300)
    graph = nx.gnp_random_graph(9, 0.4, 1, directed)
    connected = partial(problems.connected, graph, directed=directed)
    expected = census(graph, range(1, size + 1))
    assert len(expected) > 15
    with switched(alone="census"):
        assert witenum.count_by(connected(up_to=size), "shape") == expected
    assert witenum.count_by(connected(up_to=size), "shape", strategy="direct") == expected
    assert witenum.count_by(connected(4, excluding=[2]), "shape") == census(
        graph, [4], lambda chosen: 2 not in chosen
    )
    with_2 = census(graph, [4], lambda chosen: 2 in chosen)
    assert witenum.count_by(connected(4, containing=[2]), "shape") == with_2
    spec = witenum.Spec.of(connected(4))
    spec.require(spec[2])
    assert witenum.count_by(spec, "shape") == with_2
    with pytest.raises(witenum.InputError, match="up to 5 vertices, or 4 if directed"):
        witenum.count_by(connected(size + 1), "shape")
