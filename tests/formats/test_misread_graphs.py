"""Files that once became a wrong graph, or were refused though they are sound."""

import math

import networkx as nx
import pandas as pd
import pytest

import witenum
from witenum import InputError

TRIANGLE = {"A-B", "B-C", "A-C"}
NETWORKX = "#script.py\n# GMT Mon May  4 10:00:00 2026\n# \n"


@pytest.mark.usefixtures("any_chunks")
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Oslo New Port {}\nOslo Rome {}\nNew Port Rome {}\n", ":1: .*'Oslo New Port'"),
        ("a b {'w': 1}\nb c {'w': 1}\nNew Port Rome {}\n", ":3: .*'New Port Rome'"),
        ("1 2 {'w': 1}\n2 3 {'w': 1}\n3 4 5 {}\n", ":3: .*'3 4 5'"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", ":1: networkx writes two names"),
        ("a b {}\n b {}\n", ":2: networkx writes two names"),
        (NETWORKX + "Oslo New Port\nNew Port\n", ":4: 'Port' has no line of its own"),
        (NETWORKX + "a 2\nb {}\n", ":4: expected a vertex and its degree"),
        ("0 1 2 3\n1 2\n2 3\n3\n", "--format adjacency-list"),
        ("a -> b\nb -> c\n", "'->' is no vertex.*--columns 1,3"),
        ("v 0 1\nv 1 1\ne 0 1\n", "seems to be a record after its kind"),
        ("(1, 2)\n(2, 3)\n", "seems to be an edge in brackets"),
        ("edge(1,2).\nedge(2,3).\n", "seems to be an edge in brackets"),
        ("- a\n- b\n", "seems to be an item of a list"),
        ('node,to\na,"[b, c]"\nb,[c]\n', "seems to be a vertex and a list of neighbors"),
        ("DL\nN=3\nFORMAT = FULLMATRIX\nDATA:\n0 1 1\n1 0 1\n1 1 0\n", "UCINET DL"),
        ("dl n=3 format=edgelist1\ndata:\n1 2\n2 3\n", "UCINET DL.*--format edge-list"),
        ("NET\nORDER=3\nDATA:\n1 2\n2 3\n", ":2: 'ORDER=3' seems to belong to a format"),
        ('{\n"nodes": [1, 2]\n}', "JSON"),
        ("// made by hand\ndigraph G {\ngraph [a=b]\na -> b\n}", "DOT"),
        ('<graph id="g">\n<node id="a"/>\n</graph>\n', "XML"),
        ("<a> <knows> <b> .\n<b> <knows> <c> .\n", "RDF"),
        ("nodedef>name,label\na,A\nedgedef>node1,node2\na,b\n", "GDF"),
        ("*Tie data\nfrom to\na b\n", "VNA"),
        ("# a\nb\nc\n# b\nc\n", "LGL"),
        ("| a | b |\n|---|---|\n| 1 | 2 |\n", "Markdown"),
        ("*Vertices 5 2\n*Matrix\n1 0 1\n0 1 1\n1 1 1\n", ":5: the matrix has 2 rows"),
    ],
)
def test_refusals(graph_in, text, message):
    with pytest.raises(InputError, match=message):
        graph_in(text)


def test_a_refusal_s_flag_forces_the_reading(graph_in):
    assert graph_in("NET\nORDER=3\nDATA:\n1 2\n2 3\n", columns="1,2").edges == {"1-2", "2-3"}
    assert graph_in("dl n=3\n\n1 2\n2 3\n", format="edge-list").edges == {"1-2", "2-3"}
    assert graph_in("A -> B\nB -> C\nC -> A\n", columns="1,3").edges == TRIANGLE


@pytest.mark.usefixtures("any_chunks")
@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        ("# Nodes: 6 Edges: 2\n0\t1\n1\t2\n", 2, ":1: the header declares 6 vertices"),
        ("% sym x\n% 2 3 3\n1 2\n2 9\n4 9", 3, ":2: the header declares 3 vertices"),
        ("lone\na b\nb c\n", 2, ":1: skipped the title 'lone', which may be part"),
        ("5\n1 2\n2 3\n", 2, ":1: skipped the title '5', which may be part"),
        ("3 2\n0 1\n1 2\n", 3, "may be the counts"),
        ("from to\n0 1 5\n1 2 5\n2 0 1\n", 3, "the rows are longer than the header"),
        ("from to\n1 2 5\n2 3 6\n", 2, "the first column is taken for row numbers"),
        ("id,name,age\n1,Ann,30\n2,Bob,40\n", 2, "a vertex and its attribute"),
        ("name,pal1,pal2\na,b,c\nb,a,c\n", 2, "'name' holds vertices too"),
        ("N=5\n1 2\n2 3\n", 2, ":1: skipped the title 'N=5', which may be part"),
        ("a b\n#go a\nb c\n", 2, ":2: '#go a' is skipped as a comment"),
        ("from,to\na,b\n# 1,c\n", 1, ":3: '# 1 c' is skipped as a comment"),
        ("1 2 5\n2 3 1\n3 4 1\n4 5 x\n", 4, ":4: the words after the second"),
        ("0 1 3\n1 2 0\n2 3 1\n3 0 2\n", 4, "may be lists of neighbors"),
        ("0,5,6\n1,6,7\n2,5,7\n", 3, "may number the rows"),
        ("a;b,c\nd;e,f\na;e,f\n", 3, "split at semicolons, but commas would fit too"),
        ("a,0.5\nb,0.25\n", 2, "fractions are read as vertices"),
        ("when,who,whom,times\nMay,a,b,1\nMay,b,c,2\n", 2, "'whom' may hold ends too"),
        ("from to\n7 a b\n9 b c\n", 2, "the rows are longer than the header"),
        ("source,target\nsource,a\na,b\n", 2, "'source' is a vertex too"),
        ("caller,callee\na,b\nb,c\n", 3, "may be a header"),
        ("0,1\na,b\nb,c\nd,e\n", 4, "may be a header"),
        (",2,2\n2,3,2\n1,3,2\n", 1, "may be an edge that lacks an end"),
        ("from,to\n-,-\n1,2\n2,3\n3,4\n4,5\n", 4, "'-' is read as a vertex"),
        ("Ann,b\nb,\x1b[32mAnn\x1b[0m\n", 2, "spelled differently"),
        ("*Vertices 3\n*Matrix\n0 1 1\n", 2, ":2: the matrix has 1 of its 3 rows"),
    ],
)
def test_guesses_are_warnings(graph_in, text, edges, warning):
    seen = graph_in(text)
    assert len(seen.edges) == edges
    assert warning in seen.warnings


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("A B {}\n1 2 {}\n2 3 {}\n", {"A-B", "1-2", "2-3"}),
        ("A B\nB C\n1 2\n2 3\n", {"A-B", "B-C", "1-2", "2-3"}),
        ("Ann Bob {}\na b {}\nb c {}\nc d {}\nd a {}\n", {"Ann-Bob", "a-b", "b-c", "c-d", "a-d"}),
        ("a,1 b;2 {}\nb;2 c,3 {}\n", {"a,1-b;2", "b;2-c,3"}),
        ("A B {'by': \"O'Hare\"}\nB C {}\nC A {}\n", TRIANGLE),
        ("New Port\tOslo\t{}\nOslo\tRome\t{'w': 1}\n", {"New Port-Oslo", "Oslo-Rome"}),
        (
            pd.DataFrame(["AB", "BC", "CA"], columns=["e"])
            .e.str.extract("(?P<from>.)(?P<to>.)")
            .to_string(),
            TRIANGLE,
        ),
        ("*Vertices 2\n*Matrix\n0.0e+00 0.0e+00\n0.0e+00 0.0e+00\n", set()),
        ("*Vertices 5 2\n*Matrix\n1 0 1e-9\n0 1 0\n", {"1-3", "1-5", "2-4"}),
    ],
)
def test_read_rightly_and_quietly(graph_in, text, edges):
    seen = graph_in(text)
    assert (seen.edges, seen.warnings) == (edges, "")


@pytest.mark.parametrize("gap", ["\t", " ", ","])
def test_sif(graph_in, gap):
    text = "A\tpp\tB\nB\tpp\tC\tD\nC\tpp\tA\nE\n".replace("\t", gap)
    expected = ("sif", list("ABCDE"), {*TRIANGLE, "B-D"})
    assert graph_in(text.replace("pp", "binds"), "a.sif")[:4] == (*expected, "")
    guessed = graph_in(text)
    assert guessed[:3] == expected
    assert "read as SIF" in guessed.warnings


def test_sif_with_odd_lines(graph_in):
    assert graph_in('"a b"\tinteracts with\tc d\n', "a.sif").edges == {"a b-c d"}
    assert graph_in("source\tkind\ttarget\tby\nA\tpp\tB\tme\n", "a.sif").edges == {"A-B"}
    assert "'b' is a kind of interaction here" in graph_in("a b pp c\nc pp b", "a.sif").warnings
    assert "may be a title" in graph_in("Yeast\n\na pp c\n", "a.sif").warnings
    with pytest.raises(InputError, match=":2: a line of SIF is"):
        graph_in("A pp B\nB C\n", "a.sif")


@pytest.mark.parametrize(
    "form",
    [
        '"SUID","interaction","name","selected","shared name"\n|"7","pp","{0}","false","{0}"\n',
        "SUID,interaction,shared name\n|7,pp,{}\n",
        "name\n|{}\n",
        "|7,pp,{}\n",
    ],
)
def test_cytoscape_s_edge_table_is_refused_without_wrong_advice(graph_in, form):
    header, row = form.split("|")
    text = header + "".join(map(row.format, ["A (pp) B", "B (pp) C", "C (pp) A"]))
    with pytest.raises(InputError, match="Cytoscape's edge table") as caught:
        graph_in(text)
    assert "--columns" not in str(caught.value)


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        (NETWORKX + "A B C\nB C\nC\nD\n", {}),
        (NETWORKX + "A,B,C\nB,C\nC\nD\n", {}),
        (NETWORKX + "A 2\nB {}\nC {'weight': 2}\nB 1\nC {}\nC 0\nD 0\n", {}),
        ("A: B, C\nB: A C\nC:\nD:\n", {}),
        ("# lists\nA B C\nB C\nD\n", {"name": "a.adjlist"}),
        ("A,B,C\nB,C,\nD,,\n", {"format": "adjacency-list"}),
    ],
)
def test_adjacency_lists(graph_in, text, choices):
    assert graph_in(text, **choices)[:4] == ("adjacency-list", list("ABCD"), TRIANGLE, "")


@pytest.mark.parametrize("name", ["a.adj", "a.sif"])
def test_an_edge_list_under_another_name_stays_one(graph_in, name):
    assert graph_in("A B 0.5\nB C 1\nC A 2\n", name).edges == TRIANGLE
    assert graph_in("from,to\nA,B\nB,C\nC,A\n", name).edges == TRIANGLE


def test_gexf(graph_in):
    text = """<gexf xmlns="http://gexf.net/1.3"><graph>
      <attributes class="node"><attribute id="0" title="size" type="integer">
        <default>1</default></attribute></attributes>
      <attributes class="edge"><attribute id="0" title="other" type="string"/></attributes>
      <nodes>
        <node id="a" label="Ann"><attvalues><attvalue for="0" value="5"/></attvalues>
          <nodes><node id="007"/></nodes></node>
        <node id="b"/>
      </nodes>
      <edges><edge source="007" target="b"><attvalues><attvalue for="0" value="x"/></attvalues>
      </edge></edges></graph></gexf>"""
    seen = graph_in(text)
    assert seen[:4] == ("gexf", ["a", "007", "b"], {"007-b"}, "")
    assert seen.attributes == {"label": ["Ann", None, None], "size": [5, 1, 1]}
    assert "changes over time" in graph_in(text.replace('id="b"', 'id="b" end="3"')).warnings


def test_gml_numbers_as_igraph_writes_them(graph_in):
    values = ["Inf", "-Inf", "1e-20", "2E+3", '"1e5 Inf"', "NaN"]
    nodes = " ".join(f"node [ id {n} w {value} ]" for n, value in enumerate(values))
    [(name, read)] = graph_in(f'Creator "x" Version 1 graph [ {nodes} ]').attributes.items()
    assert (name, read[:-1]) == ("w", [math.inf, -math.inf, 1e-20, 2000, "1e5 Inf"])
    assert math.isnan(read[-1])


def test_graphml_keys_of_one_name_are_merged(graph_in):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: "red", 1: 2.5, 2: "blue"}, "team")
    text = "\n".join(nx.generate_graphml(graph))
    assert text.count('attr.name="team"') == 2
    assert graph_in(text).attributes == {"team": ["red", 2.5, "blue"]}


@pytest.mark.parametrize("root", ["graphml", "gexf"])
def test_xml_is_in_the_encoding_that_it_declares(graph_in, root):
    def text(encoding, name="Łódź"):
        start = f"<?xml version='1.0' encoding='{encoding}'?>"
        return f'{start}<{root}><graph><node id="{name}"/></graph></{root}>'

    for encoding, name in [("ISO-8859-2", "Łódź"), ("Shift_JIS", "東京"), ("ISO-8859-1", "é")]:
        seen = graph_in(text(encoding, name).encode(encoding))
        assert (seen.names, seen.warnings, seen.notes) == ([name], "", "")
    saved_again = graph_in(text("ISO-8859-2").encode())
    assert saved_again.names == ["Łódź"]
    assert "it is valid UTF-8" in saved_again.warnings
    with pytest.raises(InputError, match="unknown encoding"):
        graph_in(text("no-such").encode("ISO-8859-2"))


def test_konect_s_sides_keep_their_declared_vertices(graph_in):
    seen = graph_in("% bip unweighted\n% 2 3 4\n1 1\n3 4\n")
    assert seen.names == ["L1", "L2", "L3", "R1", "R2", "R3", "R4"]
    assert (seen.edges, seen.warnings) == ({"L1-R1", "L3-R4"}, "")


def test_slips_in_a_table_of_nodes(cli, write):
    def motifs(table, motif="red,red"):
        flags = ["--nodes", write(table, "nodes"), "--colors", "team", "--motif", motif]
        return cli("count", "motif", write("Ann Bob\nBob Cyd\n"), *flags).err

    table = "id,team\nAnn,red\nBob,red\nCyd,blue\n"
    assert "warning" not in motifs(table)
    assert "'red' and 'RED' are spelled differently" in motifs(table.replace("blue", "RED"))
    assert "'Cyd' and 'CYD' are spelled differently" in motifs(table.replace("Cyd", "CYD"))
    assert "'team' (did you mean 'TEAM'?)" in motifs(table.replace("team", "TEAM"))
    assert "warning: no vertex has the color 'Red' (did you mean 'red'?)" in motifs(table, "Red")


@pytest.mark.parametrize("gap", [math.nan, pd.NA, pd.NaT])
def test_a_missing_value_is_no_vertex(gap):
    with pytest.raises(InputError, match=r"marks an empty cell; .*dropna"):
        witenum.problems.clique(nx.Graph([("a", "b"), ("b", gap)]), k=2)


def test_another_librarys_graph_is_told_how_to_convert():
    class Network:
        def to_networkx(self): ...

    with pytest.raises(InputError, match=r"not a .*Network; write g.to_networkx\(\)"):
        witenum.problems.clique(Network(), k=3)
