import networkx as nx
import pytest

import witenum
from witenum import InputError, formats
from witenum.core.inputs import Kind

TRIANGLE = {"1-2", "1-3", "2-3"}


def test_a_banner_with_one_percent_sign_or_none(graph_in):
    for banner in ["%MatrixMarket matrix coordinate pattern symmetric\n", ""]:
        seen = graph_in(f"{banner}4 4 3\n2 1\n3 1\n3 2\n")
        assert seen[:4] == ("matrix-market", [1, 2, 3, 4], TRIANGLE, "")


@pytest.mark.parametrize("name", ["a.graph", "a.metis.gz"])
def test_metis_with_tabs_and_an_isolated_vertex(graph_in, name):
    seen = graph_in("4\t3\n3\t4\n\n1\t4\n1\t3\n", name)
    assert seen[:4] == ("metis", [1, 2, 3, 4], {"1-3", "1-4", "3-4"}, "")


def test_metis_is_told_by_its_content_where_that_is_possible(graph_in):
    assert graph_in("3 2\n2\n1 3\n2\n").format == "metis"
    assert graph_in("1 2\n2 3\n1 3\n", "a.graph").format == "edge-list"
    either = "3 3\n2 3\n1 3\n1 2\n"
    with pytest.raises(InputError, match="--format metis or --format edge-list"):
        graph_in(either)
    assert graph_in(either, format="metis").edges == TRIANGLE
    assert "not every edge is listed once" in graph_in("3 2\n2 3\n1\n2\n", "a.graph").warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4 3\n2 3\n1\n", "only 2 have a line; is the file cut short"),
        ("2 1\n2\n1\n1\n", ":4: the header declares 2 vertices"),
        ("2 1\n1\n0\n", ":3: vertex 0 is outside"),
        ("2 1 1\n2\n1\n", ":2: a weight is missing"),
        ("%%MatrixMarket matrix coordinate\n2 3 1\n1 3\n", ":2: .* this is 2 by 3"),
        ("%%MatrixMarket matrix array real general\n2 2\n", ":1: this is a dense matrix"),
        ("*Vertices 2\n*Edges\n1 3\n", ":3: vertex 3 is outside"),
        ("*Vertices 2\n*Edges\n*Vertices 2\n", ":3: a second network"),
        ("graph [\nedge [ source 1 target 2 ]\n]", "undefined source"),
        ("graph [\nnode ?\n]", ":2: bad GML"),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", ":2: .*hyperedge"),
        ("e 1 2\ne 2 3\n", ":1: an edge comes before the header"),
        ("1 -2 0\n2 3 0\n", "this is a formula"),
    ],
)
def test_refusals(graph_in, text, message):
    with pytest.raises(InputError, match=message):
        graph_in(text, "a.graph")


def test_pajek(graph_in):
    body = "*Arcs :1\n1 2 0.5\n*Edges\n2 3\n*Partition kinds\n*Vertices 3\n1\n2\n1\n"
    assert graph_in(f'*Network n\n*Vertices 3\n1 "a b" 0.1\n2 c\n{body}').edges == {"a b-c", "3-c"}
    seen = graph_in(f"*Vertices 3\n1 x\n2 x\n{body}")
    assert (seen.edges, seen.attributes) == ({"1-2", "2-3"}, {"label": ["x", "x", "3"]})


def test_gml_may_repeat_edges_and_labels(graph_in):
    nodes = 'node [ id 1 label "é" kind 7 ] node [ id 2 label "{}" ]'
    text = f'Creator "me"\ngraph\n[ {nodes} {"edge [ source 1 target 2 ] " * 2}]'
    seen = graph_in(text.format("b"))
    assert (seen.edges, seen.attributes) == ({"b-é"}, {"kind": [7, None]})
    assert graph_in(text.format("é")).edges == {"1-2"}


def test_graphml_with_defaults_and_nested_and_later_graphs(graph_in):
    text = """<graphml xmlns:y="y">
      <key id="k" for="node" attr.name="size" attr.type="int"><default>1</default></key>
      <graph>
        <node id="a"><data key="k">5</data><graph><node id="007"/></graph></node>
        <node id="b"><data key="drawing"><y:node/></data></node>
        <edge source="007" target="b"/>
      </graph>
      <graph><node id="z"/></graph>
    </graphml>"""
    seen = graph_in(text)
    assert (seen.names, seen.edges) == (["a", "007", "b"], {"007-b"})
    assert seen.attributes == {"size": [5, 1, 1]}
    assert "it holds 2 graphs" in seen.warnings
    assert graph_in(text, index=2).names == ["z"]


def test_graph6_and_index(cli, write):
    path = write(b"".join(nx.to_graph6_bytes(nx.complete_graph(n)) for n in (4, 70)))
    with pytest.warns(UserWarning, match="2 graphs, and the first was read"):
        assert witenum.read_graph(path).size() == 6
    assert cli("count", "clique", path, "-k", 2, "--index", 2).out == "2415\n"
    assert "--index must be from 1 to 2" in cli("info", path, "--index", 0).err
    assert "--index must be from 1 to 1" in cli("info", write("1 2"), "--index", 2).err


@pytest.mark.parametrize(
    ("text", "sets"),
    [
        ("# two sets\nNew York, Oslo\n\nRome", [("New York", "Oslo"), ("Rome",)]),
        ('["a", "b c"]\n["007"]', [("a", "b c"), ("007",)]),
        ("1 2\t3 3", [("1", "2", "3")]),
        ("c PACE\np hs 3 2\n1 2\n3", [("1", "2"), ("3",)]),
    ],
)
def test_sets(write, text, sets):
    assert formats.read(write(text), Kind.SETS).content == sets


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        (Kind.SETS, "p cnf 1 1\n1 0", "this is a formula"),
        (Kind.SETS, "{a}\n{}", ":2: this set is empty"),
        (Kind.ELEMENTS, "a\n#b\n a", ":3: 'a' is on line 1 too"),
        (Kind.FORMULA, "1 2\n2 3", "this looks like a graph"),
    ],
)
def test_refusals_of_other_kinds(write, kind, text, message):
    with pytest.raises(InputError, match=message):
        formats.read(write(text), kind)
