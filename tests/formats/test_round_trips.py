"""Whatever is written reads back the same. networkx writes the formats that it knows."""

import csv
import io

import networkx as nx
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from witenum import formats
from witenum.core.inputs import Kind

pytestmark = pytest.mark.usefixtures("any_chunks")
quick = settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])

names = st.text(st.sampled_from("ab0 7,;\t\"é'.-"), min_size=1, max_size=5).filter(
    lambda name: name == name.strip()
)


@st.composite
def graphs(draw):
    """On the vertices 1 to n, with at least one edge."""
    vertices = range(1, draw(st.integers(2, 20)) + 1)
    ends = st.lists(st.sampled_from(vertices), min_size=2, max_size=2, unique=True)
    graph = nx.empty_graph(vertices)
    graph.add_edges_from(draw(st.lists(ends, min_size=1, max_size=30)))
    return graph


def lines(*parts):
    return "".join(f"{line}\n" for part in parts for line in part)


def spaced(items):
    return " ".join(map(str, items))


def pairs(graph, form="{} {}"):
    return (form.format(*edge) for edge in graph.edges)


def binary_dimacs(graph):
    preamble = f"c made here\np edge {len(graph)} {graph.size()}\n"
    rows = [np.packbits([graph.has_edge(u, v) for v in range(1, u + 1)]) for u in graph]
    return f"{len(preamble)}\n{preamble}".encode() + b"".join(map(bytes, rows))


def metis(graph, format, start, form):
    rows = (spaced([*start, *map(form.format, graph[vertex])]) for vertex in graph)
    return lines([f"{len(graph)} {graph.size()} {format}"], rows)


WRITERS = [
    ("dimacs-graph", lambda g: lines([f"p edge {len(g)} {g.size()}"], pairs(g, "e {} {}"))),
    ("dimacs-graph", lambda g: lines([f"p sp {len(g)} {g.size()}"], pairs(g, "a {} {} 7"))),
    ("dimacs-binary", binary_dimacs),
    ("pace-gr", lambda g: lines(["c", f"p novel {len(g)} {g.size()}"], pairs(g))),
    ("metis", lambda g: metis(g, "", [], "{}")),
    ("metis", lambda g: metis(g, "111 2", [9, 8, 7], "{} 5")),
    (
        "matrix-market",
        lambda g: lines(
            ["%%MatrixMarket matrix coordinate real symmetric", f"{len(g)} {len(g)} {g.size()}"],
            pairs(g, "{1} {0} -1.5e3"),
        ),
    ),
    ("konect", lambda g: lines(["% sym x", f"% {g.size()} {len(g)} {len(g)}"], pairs(g))),
    ("pajek", lambda g: lines(nx.generate_pajek(g))),
    (
        "pajek",
        lambda g: lines([f"*Vertices {len(g)}", "*Edgeslist"], (spaced([v, *g[v]]) for v in g)),
    ),
    (
        "pajek",
        lambda g: lines([f"*vertices {len(g)}", "*matrix"], map(spaced, nx.to_numpy_array(g))),
    ),
    ("gml", lambda g: lines(nx.generate_gml(g))),
    ("graphml", lambda g: lines(nx.generate_graphml(g))),
]


def edges_of(graph):
    return {"-".join(sorted(map(str, edge))) for edge in graph.edges}


@pytest.mark.parametrize(("format", "writer"), WRITERS, ids=[name for name, _ in WRITERS])
@quick
@given(graph=graphs())
def test_formats_that_declare_their_vertices(graph_in, format, writer, graph):
    seen = graph_in(writer(graph), "input.graph")
    assert (seen.format, seen.edges, seen.warnings) == (format, edges_of(graph), "")
    assert list(map(str, seen.names)) == list(map(str, graph))


@quick
@given(graph=graphs(), form=st.sampled_from(["{} {}", "{}\t{}", "{},{}", "{};{};0,5", "v{} v{}"]))
def test_edge_lists(graph_in, graph, form):
    edges = graph_in(lines(pairs(graph, form)), "input.edges").edges
    assert {edge.replace("v", "") for edge in edges} == edges_of(graph)


@quick
@given(
    rows=st.lists(st.lists(names, min_size=2, max_size=2, unique=True), min_size=1),
    separator=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_tables_of_any_names(graph_in, rows, separator, quoting):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=quoting).writerows([["from", "to"], *rows])
    assert graph_in(text.getvalue()).edges == edges_of(nx.Graph(rows))


@quick
@given(
    clauses=st.lists(st.lists(st.integers(-9, 9).filter(bool), max_size=4).map(tuple)),
    gap=st.sampled_from([" ", "\n", "\t ", "\nc 0\n"]),
    grouped=st.booleans(),
)
def test_formulas(write, clauses, gap, grouped):
    groups = [number % 3 for number in range(len(clauses))] if grouped else None
    header = f"p gcnf 9 {len(clauses)} 2" if grouped else f"p cnf 9 {len(clauses)}"
    body = (
        (f"{{{groups[n]}}} " if grouped else "") + gap.join(map(str, [*clause, 0]))
        for n, clause in enumerate(clauses)
    )
    reading = formats.read(write(lines([header], body)))
    formula = reading.content
    assert (formula.variables, formula.clauses, formula.groups) == (9, clauses, groups)
    assert not reading.warnings


@quick
@given(
    sets=st.lists(st.lists(st.text("ax01é", min_size=1), min_size=1, unique=True), min_size=1),
    form=st.sampled_from([" ", "\t", ", ", ";"]),
    brackets=st.sampled_from(["{}", "{{{}}}", "[{}]"]),
)
def test_sets(write, sets, form, brackets):
    path = write(lines(brackets.format(form.join(members)) for members in sets))
    assert formats.read(path, Kind.SETS).content == list(map(tuple, sets))


@quick
@given(elements=st.lists(names, min_size=1, unique=True))
def test_elements(write, elements):
    assert formats.read(write(lines(elements)), Kind.ELEMENTS).content == elements
