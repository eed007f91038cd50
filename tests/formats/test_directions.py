"""Directions, edge attributes and chosen names, against what networkx wrote."""

import json
import random
import warnings

import networkx as nx
import pytest

import witenum
from witenum import InputError, formats, problems

WRITERS = {
    "g.edges": nx.write_edgelist,
    "weighted.edges": nx.write_weighted_edgelist,
    "commas.csv": lambda graph, path: nx.write_edgelist(graph, path, delimiter=","),
    "g.multi": nx.write_multiline_adjlist,
    "g.gml": nx.write_gml,
    "g.graphml": nx.write_graphml,
    "g.gexf": nx.write_gexf,
    "g.net": nx.write_pajek,
}
TYPED = "Source,Target,Type,Weight\na,b,Directed,1\nb,c,Directed,2\na,c,Directed,3\n"
MIXED = {
    "csv": "Source,Target,Type\n1,2,Directed\n2,3,Undirected\n",
    "pajek": "*Vertices 3\n*Arcs\n1 2\n*Edgeslist\n2 3\n",
    "graphml": """<graphml><graph edgedefault="undirected">
        <node id="1"/><node id="2"/><node id="3"/>
        <edge source="1" target="2" directed="true"/><edge source="2" target="3"/>
        </graph></graphml>""",
    "gexf": """<gexf><graph defaultedgetype="directed">
        <nodes><node id="1"/><node id="2"/><node id="3"/></nodes>
        <edges><edge source="1" target="2"/><edge source="2" target="3" type="mutual"/></edges>
        </graph></gexf>""",
}


def arcs(graph):
    return {f"{u}>{v}": values for u, v, values in graph.edges(data=True)}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("name", WRITERS)
def test_what_networkx_writes_comes_back(name, kind, tmp_path, any_chunks):
    rng, graph = random.Random(name), kind()
    for _ in range(40):
        graph.add_edge(*(f"v{rng.randrange(9)}" for _ in "uv"), weight=rng.randrange(1, 99) / 8)
    WRITERS[name](graph, tmp_path / name)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    read = witenum.read_graph(tmp_path / name, directed=graph.is_directed(), edge_attributes=True)
    assert type(read) is kind
    assert nx.utils.edges_equal(read.edges(data=True), graph.edges(data=True))
    assert all(read.has_edge(*edge) for edge in graph.edges)
    assert formats.read(tmp_path / name, edge_keys=True).content.edge_keys == ["weight"]
    assert not any(arcs(witenum.read_graph(tmp_path / name)).values())


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.gr", "p sp 3 2\na 2 1 5\na 2 3 7\n"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 2\n2 1 5\n2 3 7\n"),
        ("g.net", "*Vertices 3\n*Matrix\n0 0 0\n5 0 7\n0 0 0\n"),
        ("g.konect", "% asym posweighted\n2 1 5\n2 3 7\n"),
        ("g.txt", "# Directed graph\n2 1 5\n2 3 7\n"),
    ],
)
def test_declared_arcs_and_their_weights(name, text, write, any_chunks):
    path = write(text, name)
    read = witenum.read_graph(path, directed=True, edge_attributes=True)
    assert arcs(read) == {"2>1": {"weight": 5}, "2>3": {"weight": 7}}
    assert formats.read(path).content.directed


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("g.sif", "b pd a c\nc pp a\n", {"b>a": "pd", "b>c": "pd", "c>a": "pp"}),
        ("g.adjlist", "b a c\nc a\na\n", {"b>a": None, "b>c": None, "c>a": None}),
        ("g.csv", "to,interaction,from\na,007,b\nc,8,a\n", {"b>a": "007", "a>c": "8"}),
    ],
)
def test_rows_are_arcs_on_request(name, text, expected, write):
    path = write(text, name)
    read = witenum.read_graph(path, directed=True, edge_attributes=True)
    assert {arc: values.get("interaction") for arc, values in arcs(read).items()} == expected
    assert not formats.read(path).content.directed


@pytest.mark.parametrize("format", MIXED)
def test_an_undirected_edge_among_arcs_goes_both_ways(format, write, any_chunks):
    path = write(MIXED[format])
    with pytest.warns(UserWarning, match="1 undirected edge as an arc each way"):
        assert set(arcs(witenum.read_graph(path, directed=True))) == {"1>2", "2>3", "3>2"}
    assert formats.read(path).content.directed


def test_one_arc_far_down_makes_a_table_directed(write):
    rows = "".join(f"{n},{n + 1},Undirected\n" for n in range(300))
    assert formats.read(write(f"Source,Target,Type\n{rows}0,5,Directed\n")).content.directed


@pytest.mark.parametrize(
    "text",
    [
        "p edge 2 1\ne 1 2\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n",
        "% sym\n1 2\n",
        "*Vertices 2\n*Edges\n1 2\n",
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
        "Source,Target,Type,Label\na,b,Undirected,directed by\n",
        ">>graph6<<A_\n",
    ],
)
def test_an_undirected_file_has_no_arcs(text, write):
    with pytest.raises(InputError, match="is undirected"):
        witenum.read_graph(write(text), directed=True)


def test_weights_of_metis(write):
    read = witenum.read_graph(write("3 2 1\n2 5\n1 5 3 7\n2 7\n", "g.graph"), edge_attributes=True)
    assert arcs(read) == {"1>2": {"weight": 5}, "2>3": {"weight": 7}}


def test_values_stay_with_their_edges_when_the_first_row_is_dropped(write):
    rows = "".join(f"{n} {n % 3 + 1} {10 * n}\n" for n in range(4, 7))
    rows += "".join(f"{n} {n + 1} {10 * n}\n" for n in (1, 2, 4, 5))
    with pytest.warns(UserWarning, match="taken for the counts"):
        read = witenum.read_graph(write(f"6 7 0\n{rows}"), directed=True, edge_attributes=True)
    assert read.size() == 7
    assert all(weight == 10 * tail for tail, _, weight in read.edges(data="weight"))


@pytest.mark.parametrize(
    ("text", "directed", "message"),
    [
        ("a b 1\nb a 2\n", False, "differ in 'weight'"),
        ("a b {'when': date(1, 2)}\n", False, "aren't plain values"),
        ("head,relation,tail\na,likes,b\n", True, "from 'tail' to 'head'"),
        ("# Undirected graph\n1 2\n", True, "says that it is undirected"),
    ],
)
def test_doubts(text, directed, message, write):
    with pytest.warns(UserWarning, match=message):
        witenum.read_graph(write(text), directed=directed, edge_attributes=True)


def test_only_a_problem_that_could_follow_lost_directions_warns(write):
    path = write(TYPED)
    merged = witenum.read_graph(path)
    with pytest.warns(UserWarning, match="in read_graph and here, say directed=True"):
        assert witenum.count(problems.cycle(merged, k=3)).value == 1
    with pytest.raises(InputError, match=r"read_graph\(path, directed=True\)"):
        problems.cycle(merged, k=3, directed=True)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        problems.clique(merged, k=3)
        problems.cycle(witenum.read_graph(path, directed=False), k=3)


def test_directions_on_the_command_line(cli, write):
    typed, loop = write(TYPED, "typed.csv"), write("x y\ny z\nx z\n", "loop.txt")
    for problem, arcs_only in (
        (["cycle", typed, "-k", "3"], 0),
        (["pattern", typed, "--pattern", loop], 1),
    ):
        status, out, error = cli("count", *problem)
        assert (status, out) == (0, "1\n")
        assert "say --directed to follow them, or --undirected to" in error
        assert cli("count", *problem, "--undirected", "--quiet") == (0, "1\n", "")
        assert cli("count", *problem, "--directed", "--quiet") == (0, f"{arcs_only}\n", "")
        assert cli("count", *problem, "--directed", "--undirected")[0] == 2
    backward = write("c b\nb a\n", "back.txt")
    assert cli("list", "path", backward, "-k", "3", "--directed", "--explain").out == "c\tb\ta\n"
    arrow = write("% asym\n1 2\n", "arrow")
    assert "say --directed to follow them" in cli("count", "pattern", arrow, "--pattern", loop)[2]


def test_labels_that_also_name_a_files_vertices(cli, write):
    def gml(*labels):
        nodes = "".join(f'node [ id {n} label "{label}" ] ' for n, label in enumerate(labels))
        edges = "".join(f"edge [ source 0 target {n} ] " for n in range(1, len(labels)))
        return write(f"graph [ {nodes}{edges}]", "".join(labels))

    out = cli("list", "pattern", gml(*"COHO"), "--pattern", gml(*"OC"), "--labels", "label").out
    assert sorted(out.splitlines()) == ["0\t1", "0\t3"]


def test_vertices_go_by_an_attribute(write):
    edges = write("2 1\n", "edges")
    nodes = write("id,gene,kind,note\n1,TP53,a,x\n2,MDM2,a,\n3,ATM,b,y\n", "nodes")
    read = witenum.read_graph(edges, nodes=nodes, name_by="gene", directed=True)
    assert dict(read.nodes(data="id")) == {"TP53": 1, "MDM2": 2, "ATM": 3}
    assert list(read.edges) == [("MDM2", "TP53")]
    for key, message in (
        ("kind", "2 are called 'a'"),
        ("note", "'2' has no"),
        ("gen", "mean 'gene'"),
    ):
        with pytest.raises(InputError, match=message):
            witenum.read_graph(edges, nodes=nodes, name_by=key)


def test_info_and_names_on_the_command_line(cli, write):
    flags = write(TYPED, "edges"), "--nodes", write("id,gene\na,TP53\nb,MDM2\nc,ATM\n", "nodes")
    facts = json.loads(cli("info", *flags, "--json").out)
    assert facts["directed"] is True
    assert (facts["attributes"], facts["edge_attributes"]) == (["gene"], ["Type", "Weight"])
    lines = cli("info", *flags).out.splitlines()
    assert {"directed: yes", "attributes: 'gene'", "edge_attributes: 'Type', 'Weight'"} <= {*lines}
    named = cli("list", "clique", *flags, "-k", "3", "--name-by", "gene", "--containing", "ATM")
    assert named.out == "TP53\tMDM2\tATM\n"
