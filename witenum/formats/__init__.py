"""Reading files. Each format has a module, and none of them knows a problem."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, cast

from witenum.core.inputs import (
    LOST_DIRECTIONS,
    LOST_LOOPS,
    LOST_REPEATS,
    Content,
    FaultTree,
    Formula,
    Kind,
    NamedGraph,
)
from witenum.core.spelling import no_such
from witenum.errors import InputError
from witenum.formats.registry import FORMATS, detect
from witenum_oracles.constraints.ilp.program import Program

if TYPE_CHECKING:
    import networkx as nx

    from witenum.formats.text.source import AnyPath

_SIGNS = {
    Kind.FORMULA: "with a header 'p cnf VARIABLES CLAUSES'",
    Kind.PROGRAM: "in MPS or LP format",
    Kind.FAULT_TREE: "in the Open-PSA format",
}


@dataclass(frozen=True)
class Reading:
    # With what packed it, as in "pace-gr+xz".
    format: str
    content: Content
    # Signs that the file may not be what its author meant; and harmless things that were changed.
    warnings: list[str]
    notes: list[str]
    # How many graphs the file holds, of which `content` is one.
    graphs: int = 1


def read(
    path: AnyPath,
    kind: Kind | Sequence[Kind] | None = None,
    format: str | None = None,
    *,
    columns: Sequence[str | int] | None = None,
    nodes: AnyPath | None = None,
    index: int | None = None,
    name_by: str | None = None,
    encoding: str | None = None,
    directed: bool | None = False,
    edge_keys: bool = False,
    edge_values: bool | str = False,
    edge_list: bool = False,
) -> Reading:
    """Read a file, or standard input for "-", that must hold `kind`, or one of them, if given.

    The last four ask for a graph's arcs, the names or the values of its edge attributes, and each
    edge by itself. `edge_values` may name one attribute; the caller must look at `edge_clashes`.
    """
    # The readers are loaded only now, so that `import witenum` doesn't wait for them.
    from witenum.formats.graphs.vertex_labels import named_by
    from witenum.formats.tables.node_table import with_attributes
    from witenum.formats.text.source import Source

    if format is not None and format not in FORMATS:
        raise InputError(no_such("format", str(format), FORMATS))
    source = Source.open(path, encoding)
    kinds = [kind] if isinstance(kind, Kind) else kind or []
    source.wanted = kinds[0] if kinds else None
    source.columns, source.index = _two_columns(columns), index
    source.directed, source.edge_values = bool(directed), edge_values
    source.edge_keys, source.edge_list = edge_keys or bool(edge_values) or edge_list, edge_list
    chosen = FORMATS[format] if format else detect(source)
    format, found = chosen.name, chosen.holds
    if kinds and found not in kinds:
        needed = " or ".join(each.value for each in kinds)
        hint = ", or ".join(_SIGNS[each] for each in kinds if each in _SIGNS)
        verb = "looks like" if chosen.has_columns else "is"
        raise source.error(
            None,
            f"this {verb} {found.value} ({format}), but {needed} is needed{hint and ', '}{hint}",
        )
    if columns is not None and not chosen.has_columns:
        raise source.error(None, f"only a table has columns to choose, and this is {format}")
    if nodes is not None and found is not Kind.GRAPH:
        raise source.error(None, f"only a graph has a table of nodes, and this is {found.value}")
    if name_by is not None and found is not Kind.GRAPH:
        raise source.error(None, f"only a graph has vertices to name, and this is {found.value}")
    content = chosen.read(source)
    if isinstance(content, NamedGraph):
        if directed and not content.arcs:
            message = f"this graph is undirected ({format}), so it has no arcs to follow"
            raise source.error(None, message)
        content = replace(content, has_loops=source.has_loops, has_repeats=source.has_repeats)
    if index is not None:
        source.chosen_graph(source.graphs)
    if nodes is not None:
        table = Source.open(nodes, encoding)
        table.warnings, table.notes = source.warnings, source.notes
        content = with_attributes(cast(NamedGraph, content), table)
    if name_by is not None:
        content = named_by(source, cast(NamedGraph, content), name_by)
    name = f"{format}+{source.packer}" if source.packer else format
    return Reading(name, content, source.warnings, source.notes, source.graphs)


def read_graph(
    path: AnyPath,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    nodes: AnyPath | None = None,
    *,
    directed: bool | None = None,
    edge_attributes: bool = False,
    name_by: str | None = None,
    encoding: str | None = None,
) -> nx.Graph:
    """A graph file as a networkx graph without loops, its vertices named as in the file.

    The format is told from the content, unless `format` names it. In a table, `columns` are the
    two that hold an edge's ends, by name or by number from 1. `nodes` is the path of a table of
    vertex attributes. What is doubtful in the file gives a `UserWarning`.

    It is a `DiGraph` if `directed`, and then an edge list's rows are arcs. `edge_attributes` keeps
    weights and the like. `name_by` calls the vertices by one of their attributes. `encoding`,
    such as "cp1251", is that of both files. By default it is told from the content.

    >>> print(read_graph("instances/karate.clq"))
    Graph with 34 nodes and 78 edges
    """
    import networkx as nx

    choices: dict[str, Any] = {"columns": columns, "nodes": nodes, "name_by": name_by}
    choices |= {"encoding": encoding, "directed": directed, "edge_values": bool(edge_attributes)}
    named: NamedGraph = _content(read(path, Kind.GRAPH, format, **choices))
    graph = nx.DiGraph() if directed else nx.Graph()
    if directed is None and named.directed:
        setattr(graph, LOST_DIRECTIONS, True)
    if named.has_loops:
        setattr(graph, LOST_LOOPS, True)
    if named.has_repeats:
        setattr(graph, LOST_REPEATS, True)
    graph.add_nodes_from(named.names)
    for key, values in named.attributes.items():
        for name, value in zip(named.names, values, strict=True):
            if value is not None:
                graph.nodes[name][key] = value
    names = named.names
    graph.add_edges_from((names[u], names[v]) for u, v in (named.arcs or named.graph).edges())
    graph.add_edges_from((names[u], names[v], each) for (u, v), each in named.edge_values.items())
    return graph


def read_cnf(path: AnyPath, *, encoding: str | None = None) -> Formula:
    """A DIMACS CNF, group CNF or weighted CNF file, with all that it declares.

    The encoding is told from the content, unless `encoding` names it.
    """
    return cast(Formula, _content(read(path, Kind.FORMULA, encoding=encoding)))


def read_mip(path: AnyPath, format: str | None = None, *, encoding: str | None = None) -> Program:
    """A linear or integer program from an MPS or LP file, for `from_mip`, `mus` and `mcs`.

    The format and the encoding are told from the content, unless `format` and `encoding` name them.
    """
    return cast(Program, _content(read(path, Kind.PROGRAM, format, encoding=encoding)))


def read_fault_tree(path: AnyPath) -> FaultTree:
    return cast(FaultTree, _content(read(path, Kind.FAULT_TREE)))


def _content(reading: Reading) -> Any:
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=3)
    return reading.content


def _two_columns(columns: Sequence[str | int] | None) -> Sequence[str | int] | None:
    if columns is None:
        return None
    pair = [name.strip() for name in columns.split(",")] if isinstance(columns, str) else columns
    if not (
        isinstance(pair, Sequence)
        and len(pair) == 2
        and all(isinstance(column, str | int) and column != "" for column in pair)
    ):
        raise InputError(
            f"the columns must be two names or numbers from 1, as in source,target, not {columns!r}"
        )
    return pair
