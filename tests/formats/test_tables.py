from itertools import product

import networkx as nx
import pandas as pd
import pytest

import witenum
from witenum import InputError

pytestmark = pytest.mark.usefixtures("any_chunks")

NAMED = {"Ann-Bob", "Bob-Cy", "Ann-Cy"}
NUMBERED = {"1-2", "2-3", "1-3"}


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("Ann,Bob\nBob,Cy\nCy,Ann", NAMED),
        ("Ann,Bob,NA\nBob,Cy,1\nCy,Ann,2", NAMED),
        ("who,whom,times\nAnn,Bob,1\nBob,Cy,1\nCy,Ann,2", NAMED),
        ("Id;Target;Type;Source\n1;Ann;x;Bob\n2;Bob;x;Cy\n3;Cy;x;Ann", NAMED),
        ("Ann;Bob;0,5\nBob;Cy;1,5\nCy;Ann;2,5", NAMED),
        ("Ann Bob 0,5\nBob Cy 1,5\nCy Ann 2,5", NAMED),
        ("sep=;\nfrom;to\nAnn;Bob\n;\nBob;Cy\n\nCy;Ann\n;;", NAMED),
        ("Friends, 2024\n\nfrom,to\nAnn,Bob\nBob,Cy\nfrom,to\nCy,Ann", NAMED),
        ("Exported:,today\nBy:,me\n\nfrom,to\nAnn,Bob\nBob,Cy\nCy,Ann", NAMED),
        ('"Gene A", "Gene B"\n"Ann", "Bob"\n"Bob", "Cy"\n"Cy", "Ann" \n', NAMED),
        (",x,y\n0,Ann,Bob\n1,Bob,Cy\n2,Cy,Ann", NAMED),
        ('"from" "to"\n"1" "Ann" "Bob"\n"2" "Bob" "Cy"\n"3" "Cy" "Ann"', NAMED),
        ("Ann Bob {'a': 1, 'b': 2}\nBob Cy {}\nCy Ann {'a': 1, 'b': 2}", NAMED),
        ("```csv\nAnn,Bob\nBob,Cy\nCy,Ann\n```", NAMED),
        ('# a "graph", of 3\n1\t2\n2 3 # too\n% c\n  3   1  ', NUMBERED),
        ("u v\n1 2\n2 3\n3 1", NUMBERED),
        ("Node 1\tNode 2\tNote\n1\t2\told friends\n2\t3\t\n3\t1\tkin", NUMBERED),
        ("1 2\t1e-5\n2 3\t1\n3 1\t1", NUMBERED),
        ("Table 1\n\n1 2\n2 3\n3 1", NUMBERED),
        (",0,1\n0,1,2\n1,3,2\n2,3,1", NUMBERED),
        ("1 2 5\n2 3 1\n1 3 2", NUMBERED),
        ("1 2\n2 3\n3 1\n3 003", {*NUMBERED, "003-3"}),
        ("a,b\nb,c\nstart,end\nc,d", {"a-b", "b-c", "end-start", "c-d"}),
        ("node1,node2\nnode3,node4", {"node1-node2", "node3-node4"}),
        ("hub 1\nhub 2\n1 2", {"1-hub", "2-hub", "1-2"}),
        ("#go,#rust\n#rust,#c", {"#go-#rust", "#c-#rust"}),
        ("p q 3\nc q 1\ne p 2", {"p-q", "c-q", "e-p"}),
        ('from\tto\nNew York\t"a\tb"\n"x\ny"\tNew York', {"New York-a\tb", "New York-x\ny"}),
        ("Doe, J;Roe, A\nRoe, A;Poe, E", {"Doe, J-Roe, A", "Poe, E-Roe, A"}),
    ],
)
def test_tables_as_they_are_found(graph_in, text, edges):
    seen = graph_in(text)
    assert (seen.edges, seen.warnings) == (edges, "")
    assert set(map(str, seen.names)) == {end for edge in edges for end in edge.split("-")}


def test_names_stay_as_typed(graph_in):
    assert graph_in("from,to\n007,NA\n7,null\n1e3,007").names == ["007", "NA", "7", "null", "1e3"]
    assert graph_in("10 9\n9 100000000000").names == [9, 10, 100000000000]
    assert graph_in(f"1 2\n2 {'9' * 30}").names == ["1", "2", "9" * 30]


def test_loops_and_directions_get_one_note(graph_in, cli, write):
    text = "1 1\n1 2\n2 2\n2 3\n3 4\n2 4\n"
    assert cli("list", "clique", write(text), "-k", 3).out == "2\t3\t4\n"
    seen = graph_in(text + "4 2\n")
    assert len(seen.edges) == 4
    assert seen.notes.endswith("input: dropped 2 loops and merged 1 repeated or reversed edge")


@pytest.mark.parametrize(
    ("text", "vertices", "warning"),
    [
        ("person,friend\na,b\nb,c\nc,a\nc,d", 4, ":1: 'person friend' is taken for a header"),
        ("x,y\na,b\nb,c\nc,a\nc,d", 6, ":1: 'x y' is read as an edge, but may be a header"),
        ("4 5\n1 2\n2 3\n3 4\n4 1\n1 3", 4, ":1: '4 5' is taken for the counts"),
        ("5 4\n1 2\n2 3\n3 4\n4 5", 5, ":1: '5 4' is read as an edge, but may be the counts"),
        ("a likes b\nb likes c", 3, ":1: the words after the second are ignored"),
        ("a\tlikes\tb\nb\tlikes\tc", 3, ":1: the words after the second are ignored"),
        ("1 2\n2 3 1\n3 4", 4, ":2: this line has 3 fields, but most have 2"),
        ("a #b\n#b c", 2, ":1: '#b' is read as a name"),
        ("1,2.0\n2,3.0", 4, "'2.0' and '2' are spelled differently"),
        ("Anna,b\nb,ANNA", 3, "'Anna' and 'ANNA'"),
        ("é,b\nb,e\u0301", 3, "spelled differently"),
        ("1,2\n2,3\n3,4\n4,5\n5,#N/A", 6, "'#N/A' is read as a vertex"),
        ("# Nodes: 3 Edges: 9\n1 2\n2 3", 3, ":1: the header declares 9 edges"),
    ],
)
def test_what_is_doubtful_is_said(graph_in, text, vertices, warning):
    seen = graph_in(text)
    assert len(seen.names) == vertices
    assert warning in seen.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to\n", ":1: there are no edges"),
        ("# nothing\n", "only comments"),
        ("a,b\nb,\nc,d", ":2: an edge needs two ends"),
        (",2\n2,3\n3,4", ":1: an edge needs two ends"),
        ("Source,Weight\na,1\nb,2", "an edge needs two ends"),
        ("from,to\na,b\nDoe, J,c\nc,d", ":3: this row has 3 cells, but the header has 2"),
        ('a,b\n"c,d\ne,f', ":2: a quote on this line isn't closed"),
        ("Rome Oslo\nNew York Oslo\nOslo Bern", ":2: this line has 3 fields"),
        ("0 1 2 3\n1 2\n2 3", ":1: this line has 4 fields"),
        ("1,a,b\n2,b,c\n3,c,a", "--columns 2,3"),
    ],
)
def test_what_would_be_misread_is_refused(graph_in, text, message):
    with pytest.raises(InputError, match=message):
        graph_in(text)


@pytest.mark.parametrize(("order", "separator"), [*product([3, 4, 7], ",;\t "), (210, ",")])
@pytest.mark.parametrize(("header", "index"), [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_an_adjacency_matrix_is_refused(graph_in, order, separator, header, index):
    table = nx.to_pandas_adjacency(nx.cycle_graph(order))
    lettered = (table * 2.5).rename(index="v{}".format, columns="v{}".format)
    for matrix in [lettered] if order > 7 else [table.astype(int), lettered]:
        with pytest.raises(InputError, match="adjacency matrix"):
            graph_in(matrix.to_csv(sep=separator, header=bool(header), index=bool(index)))


def test_columns(graph_in):
    text = "Survey\n\nwhen,Who,whom\nMay,Ann,Bob\nMay,Bob,Cy\nJune,Cy,Ann\n"
    for columns in [("who", "whom"), "Who, whom", ("whom", 2)]:
        assert graph_in(text, columns=columns).edges == NAMED
    assert graph_in("5 1 2\n6 2 3\n7 3 1", columns=(2, 3)).edges == NUMBERED
    assert graph_in("# w a b\n5 1 2\n6 2 3\n7 3 1", columns="a,b").edges == NUMBERED
    assert len(graph_in("person,friend\na,b\nb,c\nc,a\nc,d", columns="1,2").edges) == 5
    for columns, message in [
        ("who,whomm", "did you mean 'whom'"),
        ("1,4", "they are 1 to 3"),
        ("who", "two names or numbers"),
        ("who,2", "two different columns"),
    ]:
        with pytest.raises(InputError, match=message):
            graph_in(text, columns=columns)
    with pytest.raises(InputError, match="only a table has columns"):
        graph_in("p edge 1 0", columns="1,2")


def test_konect(graph_in):
    assert graph_in("% sym unweighted\n% 2 4 4\n1 2\n2 3 1 99\n").names == [1, 2, 3, 4]
    assert graph_in("% bip unweighted\n1 1\n1 2\n2 1\n").edges == {"L1-R1", "L1-R2", "L2-R1"}


@pytest.mark.parametrize(
    "table",
    [
        "id,kind\n1,007\n2,NA\n3,\n4,x",
        "People\n\nkind;Name\n007;1\nNA;2\n;3\nx;4",
        "Key,\nid,kind\n1,007\n2,NA\n3,\n4,x",
    ],
)
def test_nodes(write, table):
    graph = witenum.read_graph(write("1 2\n2 3"), nodes=write(table, "nodes"))
    assert dict(graph.nodes(data="kind")) == {1: "007", 2: "NA", 3: None, 4: "x"}
    assert list(graph.edges) == [(1, 2), (2, 3)]


def test_nodes_on_the_command_line(cli, write):
    edges = write(pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"]}).to_csv())

    def motifs(table):
        flags = ["--nodes", write(table, "nodes"), "--colors", 2, "--motif", "red,blue"]
        return cli("list", "motif", edges, *flags)

    assert motifs("a red\nb red\nc blue").out == "b\tc\n"
    assert "nodes: 1 of the vertices have no row: 'a'" in motifs("b red\nc blue").err
    assert "nodes:3: 'a' has other values on line 1" in motifs("a red\nb red\na blue").err
    assert "no column holds the graph's vertices" in motifs("id,kind\nx,red").err
