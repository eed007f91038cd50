"""Edges from files, DataFrames and other libraries, through every verb and the command."""

import datetime
import json
import math
from collections import Counter

import igraph
import networkx as nx
import pandas as pd
import pytest

import witenum
from witenum import InputError, problems

pytestmark = pytest.mark.filterwarnings("error")
PAYMENTS = """id,payer,payee,amount,time
1,a,b,100,2024-01-01 10:00
2,a,b,50,2024-01-05 10:00
3,b,c,90,2024-01-02 00:00
4,c,a,80.5,2024-01-03 09:00
5,c,d,10,2024-01-04 00:00
6,d,a,10,2024-01-03 00:00
7,d,d,3,2024-01-01 00:00
"""
AB, LATE_AB, BC, CA = ("a", "b", 1), ("a", "b", 2), ("b", "c", 3), ("c", "a", 4)


@pytest.fixture
def table(write):
    return write(PAYMENTS, "payments.csv")


def rings(graph, **keywords):
    return problems.cycle(graph, up_to=math.inf, edges=True, directed=True, **keywords)


@pytest.mark.parametrize("dates", [[], ["time"]])
def test_a_frame_s_rows_are_edges_for_every_verb(table, dates):
    problem = rings(pd.read_csv(table, index_col="id", parse_dates=dates), increasing="time")
    first, second = (AB, BC, CA), (LATE_AB, BC, CA)
    assert list(witenum.best(problem, maximize="amount")) == [(first, 270.5), (second, 220.5)]
    assert problem.explain(second) == (BC, CA, LATE_AB)
    assert sorted(witenum.sample(problem, 2)) == [first, second]
    assert +Counter(witenum.count_by(problem, "element")) == Counter(first + second)
    spec = witenum.Spec.of(problem)
    spec.require(~spec[AB], spec["b", "c"])
    assert list(witenum.best(spec, minimize="amount")) == [(second, 220.5)]


def test_a_frame_is_a_graph_for_problems_of_vertices():
    frame = pd.DataFrame({"weight": [1, 2, 4, 8], "from": [7, 8, 9, 9], "to": [8, 9, 7, "x"]})
    assert list(witenum.best(problems.clique(frame, 3), maximize="weight")) == [((7, 8, 9), 7)]
    assert witenum.count(problems.pattern(frame, frame[:2].drop(columns="weight"))) == 3
    assert witenum.count(problems.cut(frame[:0])) == 0


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (pd.DataFrame({"source": [1]}), "two or more columns"),
        (pd.DataFrame({"source": [1, 2], "target": [2, None]}, ["x", "y"]), "row 'y' lacks an end"),
        (pd.DataFrame({"source": ["a"], "weight": [1.5]}), "call them 'source' and 'target'"),
    ],
)
def test_a_frame_that_is_no_graph_is_refused(frame, message):
    with pytest.raises(InputError, match=message):
        problems.cut(frame)


def test_a_frame_s_ends_are_named_or_else_plain_to_see():
    for columns in ["amount", "payee", "payer"], ["time", "to", "from"]:
        frame = pd.DataFrame([[1, 2, 3]], columns=columns)
        assert witenum.find(problems.cut(frame)) == ((3, 2, 0),)
    problems.cut(pd.DataFrame([[1, 2, 3]], columns=["u", "v", "weight"]))
    with pytest.warns(UserWarning, match="taken to go from 'amount' to 'u'") as caught:
        problems.cut(pd.DataFrame([[1, 2, 3]], columns=["amount", "u", "v"]))
    assert caught[0].filename == __file__


def test_other_libraries_keep_their_edges_and_weights():
    ends, weights = [(0, 1), (1, 2), (0, 2), (2, 3)], [1, 2, 4, 8]
    graph = nx.Graph((*pair, {"weight": each}) for pair, each in zip(ends, weights, strict=True))
    theirs = igraph.Graph(ends, edge_attrs={"weight": weights})
    for each in graph, theirs, nx.to_scipy_sparse_array(graph):
        assert [c for _, c in witenum.best(problems.cut(each), minimize="weight")] == [3, 5, 6, 8]
    theirs.add_edge(2, 3, weight=16)
    assert witenum.find(problems.cycle(theirs, 2, edges=True)) == ((2, 3, 3), (2, 3, 4))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_an_edge_is_as_networkx_lists_it(kind):
    graph = kind(["ca", "bc", "ac", "bb", "ab", "ca"])
    for view in graph, graph.subgraph("ac"):
        problem = problems.path(view, 1, edges=True, directed=graph.is_directed())
        assert list(witenum.count_by(problem, "element")) == list(view.edges)


def timed_path(*times):
    graph = nx.DiGraph((v, v + 1, {"time": each}) for v, each in enumerate(times))
    return problems.path(graph, len(times), edges=True, directed=True, increasing="time")


@pytest.mark.parametrize(
    "times",
    [
        ("9", "10"),
        (2**60, 2**60 + 1),
        ("2024-01-01T12:00+05:00", "2024-01-01T08:00Z"),
        (datetime.date(2024, 1, 1), "2024-01-01 00:00:01"),
    ],
)
def test_times_are_compared_by_value(times):
    assert witenum.count(timed_path(*times)) == 1
    assert witenum.count(timed_path(*times[::-1])) == 0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: timed_path(1, None), r"edge \(1, 2\) has no 'time'"),
        (lambda: timed_path(1, math.nan), "is nan; it must be a number or an ISO date"),
        (lambda: timed_path("01/02/2024"), "'01/02/2024'; it must be a number or an ISO date"),
        (lambda: timed_path(5, "2024-01-02"), "it must be a number, such as 5"),
        (lambda: timed_path("2024-01-02", "2024-01-03T08:00Z"), "a date without a time zone"),
        (lambda: rings(nx.DiGraph(["ab"]), increasing="time"), "no edge has the attribute 'time'"),
        (lambda: rings(nx.DiGraph(["ab"]), induced=True), "induced=True can't go with edges"),
        (lambda: rings(nx.MultiDiGraph(["ab"] * 2), containing=[("a", "b")]), "no one edge"),
        (lambda: problems.path(nx.path_graph(3), 2, increasing="time"), "needs edges=True"),
        (lambda: problems.path(nx.path_graph(3), 2, targets=[5]), "targets must be vertices"),
        (lambda: problems.cut(nx.path_graph(3), sources=[0]), "needs both sources= and targets="),
        (lambda: problems.cut(nx.path_graph(3), sources=[1], targets=[1]), "both name {1}"),
    ],
)
def test_mistakes_are_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_read_graph_can_t_silently_make_a_bridge_of_two_lines(write):
    with pytest.warns(UserWarning, match="merged the file's repeated edges") as caught:
        problems.cut(witenum.read_graph(write("a b\nb c\nb c\n")))
    assert caught[0].filename == __file__
    assert witenum.count(problems.cut(witenum.read_graph(write("a b\nb a\nb c\nc b\n")))) == 2


@pytest.mark.slow
def test_cycles_of_any_size_in_a_large_graph():
    graph = nx.star_graph(400)
    graph.add_edge(1, 2)
    assert witenum.count_by(problems.cycle(graph, up_to=math.inf, edges=True), "size") == {3: 1}


@pytest.mark.parametrize("make", [problems.cut, problems.path])
@pytest.mark.slow
def test_a_journal_resumes_and_knows_its_terminals(make, tmp_path):
    graph, path = nx.petersen_graph(), tmp_path / "journal"
    keywords = {"up_to": 7, "sources": [0], **({"edges": True} if make is problems.path else {})}
    problem = make(graph, targets=[7], **keywords)
    every = sorted(witenum.witnesses(problem))
    assert len(list(witenum.witnesses(problem, journal=path, limit=5))) == 5 < len(every)
    assert sorted(witenum.witnesses(problem, journal=path)) == every
    with pytest.raises(InputError, match="another problem"):
        list(witenum.witnesses(make(graph, targets=[8], **keywords), journal=path))


def test_the_command_prints_edges_and_takes_them_back(cli, table, write):
    ring = "cycle", table, "--edges", "--directed", "--any-size", "--increasing", "time", "--quiet"
    late = cli("list", *ring, "--containing", "a -> b (row 2)", "--explain").out
    assert late == "b -> c\tc -> a\ta -> b (row 2)\n"
    best = json.loads(cli("best", *ring, "--maximize", "amount", "--limit", 1, "--json").out)
    assert best == {"cost": 270.5, "witness": [["a", "b", 1], ["b", "c"], ["c", "a"]]}
    cut = "cut", table, "--source", "b", "--target", "d", "-k", 2, "--quiet"
    assert cli("list", *cut).out == "c -- d\td -- a\n"
    assert cli("list", *cut, "--excluding", "d -- c").out == ""
    prices = write("c -- d,3\nd -- a,4\n", "prices.csv")
    assert cli("best", *cut, "--minimize", prices).out == "7\tc -- d\td -- a\n"


def test_the_command_takes_a_census_and_matches_signs(cli, write):
    signs = write("source,target,sign\n1,2,+\n2,3,-\n3,4,-\n1,3,+\n1,2,-\n", "signs.csv")
    census = cli("count", "connected", signs, "-k", 3, "--by", "shape", "--directed").out
    assert census == "0 -> 1, 1 -> 2\t2\n0 -> 1, 0 -> 2, 1 -> 2\t1\n"
    shape = write("source,target,sign\nx,y,-\ny,z,-\n", "shape.csv")
    match = "list", "pattern", signs, "--pattern", shape, "--edge-labels", "sign"
    assert sorted(cli(*match).out.splitlines()) == ["1\t2\t3", "2\t3\t4"]
    edges = sorted(cli(*match, "--edges").out.splitlines())
    assert edges == ["2 -- 3\t1 -- 2 (row 5)", "2 -- 3\t3 -- 4"]


@pytest.mark.parametrize(
    ("text", "verdict"),
    [("a b 1\nb c 2\nc a 4\n", "warning"), ("a b 1\nb c 2\nb c 4\n", "more than once")],
)
def test_weights_that_vertices_can_t_tell_apart_name_the_flag(cli, write, text, verdict):
    said = cli("best", "path", write(text), "-k", 3, "--minimize", "weight").err
    assert verdict in said
    assert said.count("--edges") == 1


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight\n3,2,5\n2,1,7\n",
        "3 2 1\n2 7\n1 7 3 5\n2 5\n",
        "p sp 3 4\na 1 2 7\na 2 1 7\na 2 3 5\na 3 2 5\n",
        "%%MatrixMarket matrix coordinate integer symmetric\n3 3 2\n2 1 7\n3 2 5\n",
        "*Vertices 3\n*Edges\n3 2 5\n1 2 7\n",
        "graph [ node [ id 3 ] node [ id 2 ] node [ id 1 ]\n"
        "edge [ source 1 target 2 weight 7 ] edge [ source 2 target 3 weight 5 ] ]",
    ],
    ids=["csv", "metis", "dimacs-graph", "matrix-market", "pajek", "gml"],
)
def test_a_file_s_edges_keep_their_ends_and_weights(cli, write, text, request):
    options = "--format", request.node.callspec.id, "--minimize", "weight", "--json", "--undirected"
    found = map(json.loads, cli("best", "cut", write(text), *options).out.splitlines())
    assert [(each["cost"], sorted(*each["witness"])) for each in found] == [
        (5, [2, 3]),
        (7, [1, 2]),
    ]


def test_a_format_without_a_list_of_edges_names_them_like_the_others(cli, write):
    graph = nx.lollipop_graph(3, 1)
    packed, listed = write(nx.to_graph6_bytes(graph), "g.g6"), write("0 1\n0 2\n1 2\n2 3\n")
    assert cli("list", "cut", packed).out == cli("list", "cut", listed).out
    assert cli("list", "cut", packed, "--containing", "3 -- 2").out == "2 -- 3\n"


def test_edges_that_are_listed_at_both_ends_only_in_part_get_a_warning(cli, write):
    whole = cli("list", "cut", write("a: b\nb: a c\nc: b\n"), "--up-to", 1, "--quiet")
    assert (whole.out, whole.err) == ("a -- b\nb -- c\n", "")
    partly = cli("list", "cut", write("a: b\nb: a c\nc:\n"), "--up-to", 1, "--quiet")
    assert "some edges are there in both directions" in partly.err


@pytest.mark.parametrize("back", [3, 50])
def test_an_edge_whose_two_directions_weigh_differently_gets_a_warning(cli, write, back):
    matrix = write(f"%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 3\n2 1 {back}\n")
    _, out, err = cli("best", "cut", matrix, "--minimize", "weight", "--quiet")
    assert out == "3\t1 -- 2\n"
    assert ("two directions differ in 'weight'" in err) == (back != 3)
