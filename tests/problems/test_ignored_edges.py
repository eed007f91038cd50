"""What a graph problem leaves out, or adds to a cost, gets a warning."""

import igraph
import networkx as nx
import pytest

import witenum
from witenum import problems

SQUARE = "from,to,amount\na,b,1\nb,c,2\nc,d,4\nd,a,8\n"


def test_a_pattern_with_a_loop(write, cli):
    looped, path = nx.Graph([(0, 1), (1, 1)]), write("0 1\n1 1\n", "pattern")
    others = igraph.Graph.from_networkx(looped), nx.to_scipy_sparse_array(looped)
    for pattern in (looped, witenum.read_graph(path), *others):
        with pytest.warns(UserWarning, match="the pattern has loops"):
            assert witenum.count(problems.pattern(nx.path_graph(3), pattern)).value == 2
    assert "has loops" in cli("count", "pattern", write(SQUARE), "--pattern", path, "--quiet").err
    assert witenum.count(problems.pattern(looped, nx.path_graph(2))).value == 1


def test_a_pattern_with_attributes_or_parallel_edges(write, cli):
    signed = nx.Graph([(0, 1, {"sign": "+"})])
    for pattern in (signed, igraph.Graph.from_networkx(signed)):
        with pytest.warns(UserWarning, match=r"edge attributes \('sign'\)"):
            problems.pattern(signed, pattern)
    with pytest.warns(UserWarning, match="parallel edges"):
        problems.pattern(signed, nx.MultiGraph([(0, 1), (0, 1)]))
    flags = ["--pattern", write("from,to,sign\nx,y,+\n", "pattern"), "--quiet"]
    assert "('sign')" in cli("count", "pattern", write(SQUARE), *flags).err


@pytest.mark.parametrize("again", ["a,b", "b,a"])
def test_equal_payments(write, cli, again):
    path = write(f"from,to,amount\na,b,500\n{again},500\nb,c,7\n")
    _, out, err = cli("best", "clique", path, "-k", 2, "--maximize", "amount", "--quiet")
    assert out == "500\ta\tb\n7\tb\tc\n"
    assert "count as one" in err
    assert not cli("count", "clique", path, "-k", 2, "--quiet").err
    with pytest.warns(UserWarning, match="count as one"):
        witenum.read_graph(path, edge_attributes=True)
    paid = nx.MultiDiGraph()
    paid.add_edges_from(["ab", again[::2], "bc"], amount=500)
    with pytest.warns(UserWarning, match="counts as one") as caught:
        witenum.best(problems.clique(paid, k=2), maximize="amount")
    assert caught[0].filename == __file__


def test_every_edge_both_ways_is_no_repeat(write):
    path = write("from,to,km\na,b,5\nb,a,5\nb,c,7\nc,b,7\n")
    for directed in (False, True):
        graph = witenum.read_graph(path, directed=directed, edge_attributes=True)
        assert [km for _, km in witenum.best(problems.clique(graph, k=2), minimize="km")] == [5, 7]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("shape", ["cycle", "path", "pattern"])
def test_a_cost_with_edges_that_the_shape_doesn_t_use(write, shape, directed):
    def ranked(text):
        graph = witenum.read_graph(write(text), directed=directed, edge_attributes=True)
        size = nx.cycle_graph(4, nx.DiGraph) if shape == "pattern" else 3 + (shape == "cycle")
        problem = getattr(problems, shape)(graph, size, directed=directed)
        return [cost for _, cost in witenum.best(problem, maximize="amount")]

    assert ranked(SQUARE) == ([12, 9, 6, 3] if shape == "path" else [15])
    with pytest.warns(UserWarning, match="uses only some of them") as caught:
        assert ranked(SQUARE + "a,c,16\n")[0] == (28 if shape == "path" else 31)
    assert len(caught) == 1


def test_that_warning_survives_quiet(write, cli):
    flags = ["-k", 4, "--directed", "--maximize", "amount", "--explain", "--quiet"]
    _, out, err = cli("best", "cycle", write(SQUARE + "b,a,16\n"), *flags)
    assert out == "31\ta\tb\tc\td\n"
    assert err.startswith("warning: the cost of")
