"""Reading files. Each format has a module, and none of them knows a problem."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, cast

from witenum.errors import InputError
from witenum.formats import dimacs_cnf, dimacs_graph, lists
from witenum.formats.source import AnyPath, Source
from witenum.inputs import Content, Formula, Kind, NamedGraph

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Format:
    name: str
    kind: Kind
    recognizes: Callable[[Source], bool]
    read: Callable[[Source], Content]


FORMATS = (
    Format("dimacs-graph", Kind.GRAPH, dimacs_graph.recognizes, dimacs_graph.read),
    Format("dimacs-cnf", Kind.FORMULA, dimacs_cnf.recognizes, dimacs_cnf.read),
    Format("gcnf", Kind.FORMULA, dimacs_cnf.recognizes_groups, dimacs_cnf.read),
    Format("sets", Kind.SETS, lambda _: False, lists.read_sets),
    Format("elements", Kind.ELEMENTS, lambda _: False, lists.read_elements),
)


@dataclass(frozen=True)
class Reading:
    format: str
    content: Content
    # Signs that the file may not be what its author meant; and harmless things that were changed.
    warnings: list[str]
    notes: list[str]


def read(path: AnyPath, kind: Kind | None = None, format: str | None = None) -> Reading:
    """Read a file, or standard input for "-", that must hold `kind` if that is given."""
    source = Source.open(path)
    format = format or {Kind.SETS: "sets", Kind.ELEMENTS: "elements", None: None}.get(kind)
    chosen = _named(format) if format else _recognized(source)
    if kind not in (None, chosen.kind):
        assert kind is not None
        raise source.error(
            None, f"this is {chosen.kind.value} ({chosen.name}), but {kind.value} is needed"
        )
    return Reading(chosen.name, chosen.read(source), source.warnings, source.notes)


def read_graph(path: AnyPath, format: str | None = None) -> nx.Graph:
    """A graph file as a simple, undirected networkx graph, its vertices named as in the file."""
    import networkx as nx

    named = cast(NamedGraph, _content(read(path, Kind.GRAPH, format)))
    graph = nx.Graph()
    graph.add_nodes_from(named.names)
    graph.add_edges_from((named.names[u], named.names[v]) for u, v in named.graph.edges())
    return graph


def read_cnf(path: AnyPath) -> Formula:
    """A DIMACS CNF file, with its declared variables and projection, for `problems.from_cnf`."""
    return cast(Formula, _content(read(path, Kind.FORMULA)))


def _content(reading: Reading) -> Any:
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=3)
    return reading.content


def _named(name: str) -> Format:
    for format in FORMATS:
        if format.name == name:
            return format
    raise InputError(f"there is no format {name!r}; choose from {_names()}")


def _recognized(source: Source) -> Format:
    for format in FORMATS:
        if format.recognizes(source):
            return format
    line = next((number for number, words in source.words() if words[0][0] != "c"), None)
    raise source.error(line, "expected a DIMACS header, 'p edge N M' or 'p cnf N M'")


def _names() -> str:
    return ", ".join(format.name for format in FORMATS)
