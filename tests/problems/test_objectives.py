"""The kinds of cost that `best` takes, and what it refuses."""

import math
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import witenum
from witenum import InputError, OracleError, Spec, problems

PAIRS = Spec("abc", k=2)


def costs(problem, **keywords):
    return [("".join(map(str, w)), cost) for w, cost in witenum.best(problem, **keywords)]


def triangle(kind=nx.Graph, weights=(1, 2, 4), more=()):
    graph = kind()
    graph.add_weighted_edges_from([*zip("abc", "bca", weights, strict=True), *more])
    return graph


def test_weights_add_up_exactly():
    weights = {"a": 0.1, "b": np.float32(0.2), "c": Decimal("0.9")}
    assert repr(costs(PAIRS, minimize=weights)) == "[('ab', 0.3), ('ac', 1), ('bc', 1.1)]"
    assert costs(PAIRS, maximize={"a": 10**30, "b": 1}, limit=1) == [("ab", 10**30 + 1)]
    assert costs(PAIRS, maximize={"a": 10**400, "b": 0.25}, limit=1) == [("ab", 10**400)]
    assert dict(costs(PAIRS, minimize={})) == {"ab": 0, "ac": 0, "bc": 0}


def test_within_is_exact_at_its_end():
    for cost in {"a": 1, "b": 0, "c": 1.1}, lambda w: {"ab": 1.0, "bc": 1.1}.get("".join(w), 2):
        assert costs(PAIRS, minimize=cost, within=0.1) == [("ab", 1), ("bc", 1.1)]


def test_a_series_in_and_a_frame_out():
    pd = pytest.importorskip("pandas")
    frame = witenum.best(
        Spec("abc", up_to=2), maximize=pd.Series({"c": 2, "a": -1}), limit=9
    ).to_frame()
    assert (list(frame.columns), frame.cost.tolist()) == ([0, 1, "cost"], [2, 2, 1, 0, 0, -1, -1])
    assert frame.loc[2].tolist() == ["a", "c", 1]
    assert list(witenum.best(Spec("a", k=2), minimize={}).to_frame().columns) == ["cost"]
    with pytest.raises(InputError, match="pick a column"):
        witenum.best(PAIRS, minimize=frame)


def test_a_spec_s_sum_keeps_its_constant_and_a_condition_counts_as_one():
    spec = Spec("abc", k=2)
    assert costs(spec, minimize=10 - spec.sum({"a": 1, "b": 2}), within=0.2) == [
        ("ab", 7),
        ("bc", 8),
    ]
    assert costs(spec, maximize=~spec["a"], within=0) == [("bc", 1)]


@pytest.mark.parametrize("value", [np.int8(3), np.float32(0.5), Fraction(1, 2), True], ids=repr)
def test_a_function_may_return_any_number(value):
    [(_, cost)] = costs(PAIRS, minimize=lambda _: value, limit=1)
    assert cost == value
    assert type(cost) in (int, float)


@pytest.mark.parametrize("value", [None, "1", math.nan, -math.inf, [1]], ids=repr)
def test_a_function_must_return_a_finite_number(value):
    with pytest.raises(InputError, match=r"the cost of \{'.', '.'\} is .*finite number"):
        costs(PAIRS, minimize=lambda _: value)


def test_a_function_s_error_names_the_witness():
    with pytest.raises(OracleError, match=r"the cost failed on \{'a', 'c'\}: KeyError") as caught:
        costs(PAIRS, minimize={("a", "b"): 1, ("b", "c"): 2}.__getitem__)
    assert isinstance(caught.value.__cause__, KeyError)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({}, "no objective of its own"),
        ({"minimize": {}, "maximize": {}}, "not both"),
        ({"minimize": {"a": math.nan}}, "the weight of 'a' is NaN"),
        ({"maximize": {"a": math.inf}}, "finite"),
        ({"minimize": {"a": "1"}}, "must be a number"),
        ({"minimize": {"z": 1}}, "'z' is not in the universe"),
        ({"minimize": [1, 2, 3]}, "for a list"),
        ({"minimize": True}, "a cost is"),
        ({"minimize": "weight"}, "has no graph"),
        ({"minimize": Spec("abc", k=2)["a"]}, "different Specs"),
        ({"minimize": {}, "within": -0.1}, "within must be 0 or more"),
        ({"minimize": {}, "within": "2%"}, "within must be 0 or more"),
        ({"minimize": {}, "guarantee": "each"}, "skew a ranking"),
    ],
)
def test_bad_costs(keywords, message):
    with pytest.raises(InputError, match=message):
        witenum.best(PAIRS, **keywords)


EDGES = [("ab", 1), ("bc", 2), ("ac", 4)]


@pytest.mark.parametrize(
    "graph",
    [
        triangle(),
        triangle(weights=("1", " 2.0", "4e0")),
        triangle(more=[("a", "a", "a loop")]),
        triangle(nx.MultiGraph, more=[("b", "a", 1.0)]),
        triangle(nx.DiGraph, more=[("b", "a", 1)]),
    ],
)
@pytest.mark.filterwarnings("ignore:.*counts as one")
def test_an_edge_attribute(graph):
    assert costs(problems.clique(graph, k=2), minimize="weight") == EDGES


@pytest.mark.filterwarnings("ignore:.*uses only some of them")
def test_all_edges_among_a_witness_count_and_so_do_opposite_arcs():
    assert costs(problems.path(triangle(), 3), minimize="weight") == [("abc", 7)]
    arcs = triangle(nx.DiGraph, more=[("b", "a", 8)])
    cycles = problems.cycle(arcs, up_to=3, directed=True)
    assert costs(cycles, minimize="weight") == [("ab", 9), ("abc", 15)]


@pytest.mark.slow
def test_the_attributes_of_igraph_and_scipy():
    igraph, _ = pytest.importorskip("igraph"), pytest.importorskip("scipy")
    graph = igraph.Graph.TupleList(triangle().edges(data="weight"), weights=True)
    graph.vs["age"] = [3, 1, 2]
    assert costs(problems.pattern(graph, nx.path_graph(2)), minimize="weight") == EDGES
    assert costs(problems.clique(graph, k=1), minimize="age") == [("b", 1), ("c", 2), ("a", 3)]
    matrix = nx.to_scipy_sparse_array(triangle())
    assert costs(problems.clique(matrix, k=2), maximize="weight", limit=1) == [("02", 4)]


def with_vertex_values(name, **values):
    graph = triangle()
    nx.set_node_attributes(graph, values, name)
    return graph


@pytest.mark.parametrize(
    ("graph", "name", "message"),
    [
        (triangle(), "wieght", "did you mean 'weight'"),
        (with_vertex_values("weight", a=1, b=1, c=1), "weight", "both the vertices and the edges"),
        (with_vertex_values("age", a=1, b=1), "age", "the vertex 'c' has no 'age'"),
        (with_vertex_values("age", a=1, b=1, c="old"), "age", "vertex 'c': 'old' is not a plain"),
        (triangle(weights=(1, 2, None)), "weight", "from 'a' to 'c' has no 'weight'"),
        (triangle(weights=(1, math.nan, 3)), "weight", "from 'b' to 'c' is NaN"),
        (triangle(nx.MultiGraph, more=[("b", "a", 2)]), "weight", "more than once"),
        (triangle(nx.DiGraph, more=[("b", "a", 2)]), "weight", "more than once"),
    ],
)
def test_bad_attributes(graph, name, message):
    with pytest.raises(InputError, match=message):
        witenum.best(problems.clique(graph, k=2), minimize=name)


def test_a_later_edge_does_not_count():
    graph = triangle()
    graph.remove_edge("a", "c")
    paths = Spec.of(problems.path(graph, 3))
    graph.add_weighted_edges_from([("a", "c", 8), ("a", "z", 16)])
    assert costs(paths, minimize="weight") == [("abc", 3)]


@pytest.mark.slow
def test_a_run_of_pairs_can_be_drawn():
    pytest.importorskip("matplotlib")
    edges = problems.clique(triangle(), k=2)
    figure = witenum.draw(edges, witenum.best(edges, minimize="weight"))
    assert {text.get_text() for text in figure.findobj(lambda each: hasattr(each, "get_text"))} >= {
        *"abc"
    }
