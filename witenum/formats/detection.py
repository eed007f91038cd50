"""Telling a file's format, by its content first and its name second."""

from collections.abc import Callable

from witenum.formats import (
    dimacs_binary,
    dimacs_cnf,
    dimacs_graph,
    edge_table,
    gml,
    graph6,
    graphml,
    lists,
    matrix_market,
    metis,
    pajek,
)
from witenum.formats.source import Source
from witenum.inputs import Content, Kind

Sign = tuple[str, Callable[[Source], bool]]

READERS: dict[str, Callable[[Source], Content]] = {
    "dimacs-graph": dimacs_graph.read,
    "dimacs-binary": dimacs_binary.read,
    "pace-gr": dimacs_graph.read,
    "metis": metis.read,
    "matrix-market": matrix_market.read,
    "edge-list": edge_table.read_edge_list,
    "konect": edge_table.read_konect,
    "csv": edge_table.read_csv,
    "tsv": edge_table.read_tsv,
    "gml": gml.read,
    "graphml": graphml.read,
    "pajek": pajek.read,
    "graph6": graph6.read,
    "dimacs-cnf": dimacs_cnf.read,
    "gcnf": dimacs_cnf.read,
    "sets": lists.read_sets,
    "elements": lists.read_elements,
}

# Files that say what they are. The binary one is first, since the others decode the text.
_DECLARED: tuple[Sign, ...] = (
    ("dimacs-binary", dimacs_binary.recognizes),
    ("graphml", graphml.recognizes),
    ("matrix-market", matrix_market.recognizes),
    ("gcnf", dimacs_cnf.recognizes_groups),
    ("dimacs-cnf", dimacs_cnf.recognizes),
    ("sets", lists.recognizes_pace_sets),
    ("dimacs-graph", dimacs_graph.recognizes),
    ("pace-gr", dimacs_graph.recognizes_pace),
    ("pajek", pajek.recognizes),
    ("gml", gml.recognizes),
    ("konect", edge_table.recognizes_konect),
)
_SHAPED: tuple[Sign, ...] = (
    ("graph6", graph6.recognizes),
    ("metis", metis.recognizes),
    ("matrix-market", matrix_market.recognizes_without_banner),
)
_TABLES: tuple[Sign, ...] = (("csv", edge_table.recognizes_csv), ("tsv", edge_table.recognizes_tsv))


def detect(source: Source, kind: Kind | None) -> str:
    """Any text is a list of elements, and nearly any a family of sets, so `kind` has a say."""
    if kind is Kind.ELEMENTS:
        return "elements"
    if kind is Kind.SETS:
        return _first(_DECLARED, source) or "sets"
    shaped = () if source.columns else _SHAPED
    return _first((*_DECLARED, *shaped, *_TABLES), source) or "edge-list"


def _first(signs: tuple[Sign, ...], source: Source) -> str | None:
    return next((name for name, recognizes in signs if recognizes(source)), None)
