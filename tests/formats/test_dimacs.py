from collections import Counter

import pytest

import witenum
from witenum import problems

pytestmark = pytest.mark.usefixtures("any_chunks")


def weights(path):
    return Counter(map(len, witenum.witnesses(problems.from_cnf(witenum.read_cnf(path), up_to=9))))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p cnf 2 1\n1 2 0\n%\n0\n", {1: 2, 2: 1}),
        ("p cnf 3 2\n1 2\n3 0 -1\n0\n", {1: 2, 2: 1}),
        ("p cnf 4 1\n-1 2 0\n", {0: 1, 1: 3, 2: 4, 3: 3, 4: 1}),
        ("p cnf 3 1\nc ind 1 0\nc ind 2 0\n-1 3 0\n", {0: 1, 1: 2, 2: 1}),
        ("c p show 2 0\np cnf 2 1\np cnf 2 1\n2 0", {1: 1}),
        ("p cnf 1 2\n1 0\n0\n", {}),
    ],
)
def test_formulas(write, text, expected):
    assert weights(write(text)) == expected


def test_a_wrong_header_is_a_warning(write):
    with pytest.warns(UserWarning, match="input:1: the header declares 3 clauses"):
        assert weights(write("p cnf 2 3\n1 0\n-1 2 0\n")) == {2: 1}
    with pytest.warns(UserWarning, match="input:1: the header declares 3 edges"):
        assert len(witenum.read_graph(write("p edge 3 3\ne 1 2\n")).edges) == 1


@pytest.mark.parametrize(
    ("text", "clauses", "warning"),
    [
        ("p cnf 2 3\n1 2\n-1 0\n-2\n", [(1, 2), (-1,), (-2,)], "0 is missing on 2 lines"),
        ("p cnf 2 3\n1\n2\n0\n-1 0\n", [(1,), (2,), (-1,)], "0 is missing on 1 line"),
        ("p cnf 2 4\n1 2\n-1 0\n", [(1, 2, -1)], "declares 4 clauses, but the file has 1"),
        ("p cnf 2 1\n1 2 0\n0\n", [(1, 2)], ":3: ignored a stray 0"),
    ],
)
def test_zeros_are_mended_only_if_the_header_then_holds(write, text, clauses, warning):
    with pytest.warns(UserWarning, match=warning):
        assert witenum.read_cnf(write(text)).clauses == clauses


def test_names_of_variables(write):
    text = "c 1 variable is free\nc 1 a\nc 2$ b c\nc 9 z\nc ind is short\np cnf 3 0\n"
    formula = witenum.read_cnf(write(text))
    assert (formula.names, formula.projection) == ({1: "a", 2: "b c"}, None)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_graphs_keep_isolated_vertices(write, encoding, ending):
    text = "c café\np edge 4 2\nn 1 9\ne 1 2\n\ne\t2 3".replace("\n", ending)
    graph = witenum.read_graph(write(text.encode(encoding)))
    assert (list(graph), list(graph.edges)) == ([1, 2, 3, 4], [(1, 2), (2, 3)])


@pytest.mark.parametrize(
    ("problem", "content", "message"),
    [
        ("clique", "", ": the file is empty"),
        ("clique", b"\x89PNG\0\0", ": this is a binary file"),
        ("clique", "p cnf 1 1\n1 0\n", ": this is a formula"),
        ("clique", "e 1 2\np edge 2 1\n", ":1: an edge comes before the header"),
        ("clique", "p edge 2\n", ":1: a header is"),
        ("clique", "p edge -2 0\n", ":1: the header's numbers can't be negative"),
        ("clique", "p edge 99999999999 0\n", ":1: the header declares 99,999,999,999, past"),
        ("clique", "p edge 2 1\np edge 3 1\n", ":2: this header contradicts"),
        ("clique", "p edge 2 1\ne 0 1\n", ":2: vertex 0 is outside 1 to 2"),
        ("clique", "p edge 2 1\ne 1 3\n", ":2: vertex 3 is outside"),
        ("clique", "p edge 2 1\ne 1\n", ":2: an edge is"),
        ("clique", "p edge 20 1\n\ne 1 1_0\n", ":3: expected a whole number, not '1_0'"),
        ("clique", "p edge 2 1\na 1 2\n", ":2: expected an edge"),
        ("model", "p edge 1 0\n", ": this is a graph"),
        ("model", "p cnf 2 1\n1 y 0\n", ":2: expected a whole number"),
        ("model", "p cnf 2 1\n1 -3 0\n", ":2: variable 3 is past"),
        ("model", "p cnf 2 1\n" + "9" * 5000 + " 0\n", ":2: the number"),
        ("model", "p cnf 2 3\n1 0\n1 2", ":3: the last clause lacks"),
        ("model", "p cnf 2 2\n1 0\n%\n2 0\n", ":4: the '%' on line 3 ends the formula"),
        ("model", "p gcnf 2 1 1\n1 0\n", ":2: expected a group"),
        ("model", "p gcnf 2 1 1\n{2} 1 0\n", ":2: group 2 is past"),
        ("model", "p cnf 2 9\n1 0\n1 -", ":3: the last clause lacks"),
        ("model", "c ind 3 0\np cnf 2 0\n", ":1: variable 3 is past"),
    ],
)
def test_bad_input_is_one_located_line(cli, write, problem, content, message):
    path = write(content)
    status, out, err = cli("count", problem, path, "-k", 1)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith(f"{path}{message}")
