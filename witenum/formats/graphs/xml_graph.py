"""What GraphML and GEXF share: vertices with ids, and typed attributes that are declared first."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.edges import simple_graph
from witenum.formats.text.source import Source, quoted

_TYPES: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(["int", "integer", "long", "short", "byte"], int),
    **dict.fromkeys(["float", "double"], float),
    "boolean": lambda text: text.lower() in ("true", "1"),
}


@dataclass
class Key:
    """An attribute's declaration."""

    name: str
    type: str
    default: Any = None

    def value(self, text: str) -> Any:
        text = text.strip()
        try:
            return _TYPES.get(self.type, str)(text) if text else None
        except ValueError:
            return text


@dataclass
class XmlGraph:
    directed: bool
    # Each vertex's values, by the name of the attribute. networkx declares a key for each type
    # that an attribute's values have, so several keys may share a name.
    vertices: dict[str, dict[str, Any]] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)


def chosen_graph(source: Source, graphs: list[XmlGraph], keys: list[Key]) -> NamedGraph:
    if not graphs:
        raise source.error(None, "there is no <graph> in it")
    chosen = graphs[source.chosen_graph(len(graphs))]
    vertices = chosen.vertices
    if undeclared := [end for end in chosen.ends if end not in vertices]:
        source.warn(None, f"an edge ends at {quoted(undeclared[0])}, which no <node> declares")
        vertices |= {end: {} for end in undeclared}
    index = {name: position for position, name in enumerate(vertices)}
    defaults = dict.fromkeys(key.name for key in keys)
    defaults |= {key.name: key.default for key in keys if key.default is not None}
    columns = {
        name: [values.get(name, default) for values in vertices.values()]
        for name, default in defaults.items()
    }
    attributes = {
        name: column for name, column in columns.items() if column.count(None) < len(column)
    }
    graph = simple_graph(source, len(index), [index[end] for end in chosen.ends])
    return NamedGraph(list(index), graph, attributes, chosen.directed)
