"""A header decides. Where nothing does, and two readings differ, there is a warning."""

import networkx as nx
import pandas as pd
import pytest

import witenum
from witenum import InputError, formats
from witenum.core.inputs import Kind


@pytest.fixture
def weights(write, cli):
    """The weights that a table gives the vertices 1 to 3, and what is said despite --quiet."""

    def read(text, flag="--minimize"):
        flags = [flag, write(text, "table"), *["--minimize", "pay"] * (flag == "--nodes")]
        _, out, err = cli("best", "clique", write("1 2\n2 3\n"), "-k", 1, "--quiet", *flags)
        return {int(vertex): float(cost) for cost, vertex in map(str.split, out.splitlines())}, err

    return read


@pytest.mark.parametrize(
    "header", ["cost,id", "pay,Name", "Price,site", "pay,node_id", "# cost,id", "Shops\n\npay,id"]
)
def test_the_header_says_which_column_has_the_elements(weights, header):
    assert weights(f"{header}\n2,1\n3,2\n1,3\n") == ({1: 2, 2: 3, 3: 1}, "")


@pytest.mark.parametrize("header", ["", "id,pay\n", "site,cost\n", ",weight\n"])
def test_the_elements_come_first(weights, header):
    assert weights(f"{header}2,1\n3,2\n1,3\n") == ({2: 1, 3: 2, 1: 3}, "")


@pytest.mark.parametrize("text", ["pay,site\n2,1\n3,2\n1,3\n", "Price list\n2 1\n3 2\n1 3\n"])
def test_a_header_that_doesn_t_say(weights, text):
    read, said = weights(text)
    assert read == {2: 1, 3: 2, 1: 3}
    assert "would fit too" in said


def test_an_element_without_a_weight(weights):
    assert "have no row weigh 0" in weights("1,5\n2,6\n")[1]


@pytest.mark.parametrize("sites", [[2, 0, 3, 1], [2, 0, 3, 9]])
def test_row_numbers_in_a_table_of_vertices(write, sites):
    def pay(name):
        table = write(pd.DataFrame({name: sites, "pay": [10, 20, 35, 90]}).to_csv(), "nodes")
        return dict(witenum.read_graph(write("0 1\n1 2\n2 3\n"), nodes=table).nodes(data="pay"))

    with pytest.warns(UserWarning, match="matched by column 1, but 'site' would fit too"):
        pay("site")
    if 9 in sites:
        with pytest.warns(UserWarning, match="'id' would fit too"):
            pay("id")
    else:
        assert pay("id") == {2: "10", 0: "20", 3: "35", 1: "90"}


@pytest.mark.parametrize(
    ("gap", "numbers", "in_doubt"),
    [
        (";", ["1.200", "900", "5"], True),
        ("\t", ["1.234", "2.345", "3.456"], True),
        (",", ["1.200", "900", "5"], True),
        (",", ["1.200", "900.000", "5.125"], False),
        (",", ["1.125", "900", "5"], False),
        (";", ["1.200", "0.900", "5"], False),
        (";", ["1.2000", "900", "5"], False),
    ],
)
def test_a_point_that_may_mark_thousands(weights, write, gap, numbers, in_doubt):
    rows = [f"{vertex}{gap}{number}\n" for vertex, number in enumerate(numbers, 1)]
    for flag in ("--minimize", "--nodes"):
        read, said = weights("".join([f"id{gap}pay\n", *rows]), flag)
        assert read == dict(enumerate(map(float, numbers), 1))
        assert ("may mark thousands" in said, bool(said)) == (in_doubt, in_doubt)
    edges = write(f"from{gap}to{gap}pay\n" + "".join(f"0{gap}{row}" for row in rows))
    assert len(formats.read(edges, edge_values=True).warnings) == in_doubt
    assert not formats.read(edges).warnings


@pytest.mark.parametrize("columns", [None, ("from", "to")])
@pytest.mark.parametrize("rows", ["a,b,1,5\nb,c,2,0\na,c,3,25\n", "a,b,1,5\nb,c,2\na,c,3,25\n"])
def test_rows_that_are_longer_than_the_header(write, rows, columns):
    with pytest.warns(UserWarning, match=":2: the rows are longer than the header"):
        witenum.read_graph(write(f"from,to,km\n{rows}"), columns=columns, edge_attributes=True)


@pytest.mark.parametrize(
    ("text", "element"),
    [
        ("1,1,0\n0,1,1\n1,0,1\n", "1"),
        ("1 0\n0 1\n", "0"),
        ("s,TRUE,FALSE,TRUE\nt,FALSE,TRUE,TRUE\n", "TRUE"),
        ("a,b,NA,NA\nb,c,d,NA\n", "NA"),
        ("a,b,c\nb,c,#N/A\n", "#N/A"),
        ("1 2 3 4\n4 5 0 0\n", "0"),
    ],
)
def test_a_matrix_or_padding_among_sets(write, cli, text, element):
    said = cli("count", "hitting-set", write(text), "-k", 1, "--quiet").err
    assert f"'{element}'" in said
    assert "a matrix or has padding" in said


def test_a_stray_row_in_a_small_file(write, graph_in):
    assert "'-' is read as a vertex" in graph_in("from,to,km\n-,-,km\n1,2,5\n2,3,6\n").warnings
    [warning] = formats.read(write("Teams\na,b\nb,c\nc,a\n"), Kind.SETS).warnings
    assert "may be a title" in warning


def test_empty_cells_among_sets_are_no_elements(write):
    reading = formats.read(write("a,b,,\nb,,,c\n"), Kind.SETS)
    assert (reading.content, reading.warnings) == ([("a", "b"), ("b", "c")], [])


@pytest.mark.parametrize("name", ["g.lad", "g.txt"])
@pytest.mark.parametrize("graph", [nx.complete_graph(4), nx.path_graph(5), nx.cycle_graph(9000)])
def test_lad_is_refused_by_name(write, name, graph):
    rows = "".join(" ".join(map(str, [len(graph[v]), *graph[v]])) + "\n" for v in graph)
    with pytest.raises(InputError, match="looks like LAD"):
        witenum.read_graph(write(f"{len(graph)}\n{rows}", name))


def test_edges_under_their_count_are_no_lad(graph_in):
    assert graph_in("3\n1 2\n1 3\n1 4\n").edges == {"1-2", "1-3", "1-4"}


@pytest.mark.parametrize("read", [witenum.read_graph, witenum.read_cnf])
@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("features\n\tCar\n\t\toptional\n\t\t\tRadio\n", "UVL"),
        ("namespace Car\n\nfeatures\n  Car {abstract}\n    or\n      A\n      B\n", "UVL"),
        ("<featureModel><struct/></featureModel>", "FeatureIDE"),
    ],
)
def test_models_are_named_for_what_they_are(write, read, text, name):
    with pytest.raises(InputError, match=f"{name}.*'p cnf'"):
        read(write(text))


@pytest.mark.parametrize("header", ["p cnf 2 1\n", "p wcnf 2 1\n3 "])
@pytest.mark.parametrize("lines", ["c p weight 1 0.3 0\nc p weight -1 0.7 0\n", "c weights 1 .5\n"])
def test_weights_of_literals(write, header, lines):
    with pytest.warns(UserWarning, match=":1: the literals' weights are ignored") as caught:
        witenum.read_cnf(write(f"{lines}{header}1 2 0\n"))
    assert len(caught) == 1
