"""What networkx, igraph and pandas write by default is read rightly or refused."""

import json
import random
import re
import warnings

import igraph
import networkx as nx
import pytest

from witenum import InputError

PLAIN = ["Oslo", "Rome", "Bern", "Riga", "a", "b", "c", "e", "p", "h", "1", "2", "3", "0"]
AWKWARD = [
    *["New Port", "Gate 7", "7 Oaks", "Doe, J", "1,2-diol", "a;b", "a\tb", "x:", "a|b", "(0, 1)"],
    *[
        '"Hub"',
        'the "Hub" inn',
        "O'Hare",
        "#go",
        "C#",
        "# no",
        "%",
        "*",
        "[x]",
        "{y}",
        "<z>",
        "R&D",
    ],
    *[
        "007",
        "1.5",
        "-1",
        "1e3",
        "NA",
        "nan",
        "None",
        "Łódź",
        "東京",
        "source",
        "pp",
        "graph",
        "DL",
    ],
]


def by_networkx(name):
    return lambda graph, path: getattr(nx, f"write_{name}")(graph, path)


def by_igraph(name):
    def write(graph, path):
        copy = igraph.Graph(len(graph), list(numbered(graph).edges))
        copy.vs["name"] = list(graph)
        if nx.is_weighted(graph):
            copy.es["weight"] = [weight for *_, weight in graph.edges(data="weight")]
        getattr(copy, f"write_{name}")(str(path))

    return write


def by_pandas(table, method="to_csv", **options):
    return lambda graph, path: getattr(table(graph), method)(path, **options)


def as_json(graph, path):
    path.write_text(json.dumps(nx.adjacency_data(graph)))


def numbered(graph):
    return nx.convert_node_labels_to_integers(graph)


def with_an_edge(graph):
    return graph.edge_subgraph(graph.edges)


def with_ids(graph):
    return nx.relabel_nodes(numbered(graph), "n{}".format)


# Each writer, and what of a graph its file holds, or None if its format is refused.
WRITERS = {
    "networkx edgelist": (by_networkx("edgelist"), with_an_edge),
    "networkx adjlist": (by_networkx("adjlist"), nx.Graph),
    "networkx multiline_adjlist": (by_networkx("multiline_adjlist"), nx.Graph),
    "networkx gml": (by_networkx("gml"), nx.Graph),
    "networkx graphml": (by_networkx("graphml"), nx.Graph),
    "networkx gexf": (by_networkx("gexf"), nx.Graph),
    "networkx pajek": (by_networkx("pajek"), nx.Graph),
    "networkx graph6": (by_networkx("graph6"), numbered),
    "networkx sparse6": (by_networkx("sparse6"), None),
    "networkx network_text": (by_networkx("network_text"), None),
    "networkx json": (as_json, None),
    "igraph edgelist": (by_igraph("edgelist"), lambda graph: with_an_edge(numbered(graph))),
    "igraph ncol": (by_igraph("ncol"), with_an_edge),
    "igraph gml": (by_igraph("gml"), numbered),
    "igraph graphml": (by_igraph("graphml"), with_ids),
    "igraph graphmlz": (by_igraph("graphmlz"), with_ids),
    "igraph pajek": (by_igraph("pajek"), nx.Graph),
    **{f"igraph {name}": (by_igraph(name), None) for name in ("adjacency", "dot", "leda", "lgl")},
    "pandas csv": (by_pandas(nx.to_pandas_edgelist), with_an_edge),
    "pandas bare csv": (by_pandas(nx.to_pandas_edgelist, index=False), with_an_edge),
    "pandas tsv": (by_pandas(nx.to_pandas_edgelist, sep="\t"), with_an_edge),
    "pandas json": (by_pandas(nx.to_pandas_edgelist, "to_json"), None),
    "pandas html": (by_pandas(nx.to_pandas_edgelist, "to_html"), None),
    "pandas matrix": (by_pandas(nx.to_pandas_adjacency), None),
}
# Some of their files have two readings that the manual describes, so a warning is all that is owed.
AMBIGUOUS = {
    "networkx edgelist": "skipped as a comment",
    "pandas bare csv": "skipped as a comment",
    "igraph ncol": "skipped as a comment|spaces would fit too|may be an edge|may be part of",
}
# Quotes that are part of a name look just like those that another program puts around it.
NEVER_QUOTE = {"networkx edgelist", "networkx pajek", "igraph ncol"}


def random_graph(rng):
    order = rng.randint(3, 9)
    awkward = rng.sample(AWKWARD, rng.choice([0, 1, 2, order]))
    names = rng.sample(awkward + rng.sample(PLAIN, order - len(awkward)), order)
    graph = nx.gnm_random_graph(order, rng.randint(2, 2 * order), rng)
    if rng.random() < 0.5:
        weights = {edge: rng.choice([1, 2, 0.5, 1e-20]) for edge in graph.edges}
        nx.set_edge_attributes(graph, weights, "weight")
    return nx.relabel_nodes(graph, dict(enumerate(names)))


def check(graph_in, tmp_path, writer, graphs):
    write, kept = WRITERS[writer]
    rng, path, read = random.Random(writer), tmp_path / "written", 0
    for _ in range(graphs):
        graph = random_graph(rng)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                write(graph, path)
            seen = graph_in(path.read_bytes(), "input.lgl" if "lgl" in writer else "input")
        except (InputError, igraph.InternalError):
            continue
        assert kept, path.read_text()
        expected = nx.relabel_nodes(kept(graph), str)
        if writer in NEVER_QUOTE:
            expected = nx.relabel_nodes(expected, {'"Hub"': "Hub"})
        edges = {"-".join(sorted(edge)) for edge in expected.edges}
        right = (set(map(str, seen.names)), seen.edges) == (set(expected), edges)
        excused = writer in AMBIGUOUS and re.search(AMBIGUOUS[writer], seen.warnings)
        assert right or excused, (path.read_bytes(), seen)
        read += right
    # Refusing everything would pass the rest.
    assert not kept or read > graphs / 4


@pytest.mark.parametrize("writer", WRITERS)
def test_some_graphs(graph_in, tmp_path, writer):
    check(graph_in, tmp_path, writer, 10)


@pytest.mark.slow
@pytest.mark.parametrize("writer", WRITERS)
def test_many_graphs(graph_in, tmp_path, writer):
    check(graph_in, tmp_path, writer, 200)
